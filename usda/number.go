package usda

import (
	"math"
	"strconv"
)

// number returns the number that comes next, if any.
func (s *scanner) number() []byte {
	if token := plainNumber(s.ahead()); token != nil {
		return token
	}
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

// plainNumber returns the number at the start of text if it is like -12.5 and ends there, and otherwise nil.
func plainNumber(text []byte) []byte {
	sawDigit, sawDot := false, false
	for n, c := range text {
		switch {
		case isDigit(c):
			sawDigit = true
		case c == '.' && !sawDot:
			sawDot = true
		case c == '-' && n == 0:
		case sawDigit && c|0x20 != 'e':
			return text[:n]
		default:
			return nil
		}
	}
	return nil
}

// skipPlainTuple consumes a tuple that is spelled like (1, -2.5, 3), and reports whether there was one.
func (s *scanner) skipPlainTuple(width int) bool {
	text, at := s.ahead(), 1
	for i := 1; len(text) > at && text[0] == '('; i++ {
		size := len(plainNumber(text[at:]))
		switch at += size; {
		case size == 0:
			return false
		case i == width && text[at] == ')':
			s.pos += at + 1
			return true
		case i == width || text[at] != ',' || at+1 == len(text) || text[at+1] != ' ':
			return false
		}
		at += len(", ")
	}
	return false
}

func (s *scanner) digitsEnd(n int) int {
	for {
		ahead := s.ahead()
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
