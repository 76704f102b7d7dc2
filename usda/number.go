package usda

import (
	"math"
	"strconv"
)

// number returns the number that comes next, if any.
func (s *scanner) number() []byte {
	start := 0
	if s.peek() == '-' {
		start = 1
	}
	if c := s.at(start); c == 'i' || c == 'n' {
		if token := s.token(s.wordEnd(start)); string(token) == "inf" || string(token) == "-inf" || string(token) == "nan" {
			return token
		}
		return nil
	}
	n := s.digitsEnd(start)
	digits := n - start
	if s.at(n) == '.' {
		n = s.digitsEnd(n + 1)
		digits = n - start - 1
	}
	if digits == 0 {
		return nil
	}
	if s.at(n)|0x20 == 'e' {
		n++
		if c := s.at(n); c == '-' || c == '+' {
			n++
		}
		if !isDigit(s.at(n)) {
			s.failf("a number's exponent has no digits")
		}
		n = s.digitsEnd(n)
	}
	return s.token(n)
}

func (s *scanner) digitsEnd(n int) int {
	for {
		ahead := s.buf[s.pos:]
		for n < len(ahead) && isDigit(ahead[n]) {
			n++
		}
		if n < len(ahead) || !s.fill(n+1) {
			return n
		}
	}
}

// expectNumber consumes a number, and returns its text.
func (s *scanner) expectNumber() []byte {
	token := s.number()
	if len(token) == 0 {
		s.expected("a number")
	}
	s.skip(len(token))
	return token
}

// toFloat returns the value of a number. One that is too large is infinite, as it is for OpenUSD.
func toFloat(number []byte) float64 {
	value, _ := strconv.ParseFloat(string(number), 64)
	return value
}

// toInteger returns the value of a number that fits an int64. OpenUSD drops any fraction.
func toInteger(number []byte) int64 {
	if value, err := strconv.ParseInt(string(number), 10, 64); err == nil {
		return value
	}
	return int64(toFloat(number))
}

// fits reports whether a number lies in the range of an integer type. At the very ends of the 64-bit ranges, where
// a float64 is too coarse, it gives the benefit of the doubt.
func fits(number []byte, kind valueKind) bool {
	if len(number) <= 2 && len(number) > 0 && isDigit(number[0]) {
		return true
	}
	value := math.Trunc(toFloat(number))
	switch kind {
	case kindUChar:
		return 0 <= value && value <= math.MaxUint8
	case kindInt:
		return math.MinInt32 <= value && value <= math.MaxInt32
	case kindUInt:
		return 0 <= value && value <= math.MaxUint32
	case kindInt64:
		return math.MinInt64 <= value && value <= math.MaxInt64
	default:
		return 0 <= value && value <= math.MaxUint64
	}
}
