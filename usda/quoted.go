package usda

import (
	"bytes"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// isPlainByte marks the bytes that mean nothing special between any delimiters.
var isPlainByte = func() (table [256]bool) {
	for c := ' '; c <= '~'; c++ {
		table[c] = c != '"' && c != '\'' && c != '@' && c != '\\' && c != '>'
	}
	return table
}()

// plainEnd returns the offset of the first byte from n on that is not plain, and that byte: 0 at the end.
func (s *scanner) plainEnd(n int) (int, byte) {
	for {
		ahead := s.ahead()
		for ; n < len(ahead); n++ {
			if !isPlainByte[ahead[n]] {
				return n, ahead[n]
			}
		}
		if !s.fill(n + 1) {
			return n, 0
		}
	}
}

// plainInside returns what stands between the delimiter that starts text and the closing one, if all of it is plain
// and it is not empty. Otherwise it returns nil.
func plainInside(text []byte, closing byte) []byte {
	for n, c := range text[1:] {
		if !isPlainByte[c] {
			if c == closing && n > 0 {
				return text[1 : 1+n]
			}
			break
		}
	}
	return nil
}

// delimited finds the end of the string, asset path or prim path that comes next. Its delimiters are width bytes
// long, and the closing one is made of the byte closing. The inside is returned as UTF-8, with its escapes.
func (s *scanner) delimited(closing byte, width int, what string) (inside []byte, size int) {
	isString := closing == '"' || closing == '\''
	wide := false
	for n := width; ; {
		var c byte
		switch n, c = s.plainEnd(n); {
		case c == closing && (width == 1 || s.repeats(closing, n, width)):
			// Up to two more @ belong to the path, as its last characters.
			for extra := 0; extra < 2 && width == 3 && !isString && s.at(n+width) == '@'; extra++ {
				n++
			}
			if !s.ok() {
				return nil, 0
			}
			if inside = s.buf[s.pos+width : s.pos+n]; wide {
				inside = textenc.Repair(inside)
			}
			return inside, n + width
		case c == '\\' && isString && (s.at(n+1) == '\\' || s.at(n+1) == closing):
			n += 2
		case c == '\\' && !isString && width == 3 && s.repeats('@', n+1, 3):
			n += 4
		case c >= utf8.RuneSelf:
			_, size := s.wideRune(n)
			n, wide = n+size, true
		case c == 0 && !s.fill(n+1), (c == '\n' || c == '\r') && (!isString || width == 1):
			s.failf("this %s has no closing %s", what, bytes.Repeat([]byte{closing}, width))
			return nil, 0
		case c == '\r' && s.returnEndsLine:
			s.countBareReturn(n)
			n++
		default:
			n++
		}
	}
}

func (s *scanner) repeats(c byte, offset, count int) bool {
	for i := range count {
		if s.at(offset+i) != c {
			return false
		}
	}
	return true
}

func (s *scanner) delimiterWidth(c byte) int {
	if s.at(1) == c && s.at(2) == c {
		return 3
	}
	return 1
}

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// quoted returns the value of the string that must come next, and its size in the file.
func (s *scanner) quoted(what string) (text []byte, size int) {
	quote := s.peek()
	if !isQuote(quote) {
		s.expected(what + " in quotes")
		return nil, 0
	}
	if text = plainInside(s.ahead(), quote); text != nil {
		return text, len(text) + 2
	}
	text, size = s.delimited(quote, s.delimiterWidth(quote), "string")
	if bytes.IndexByte(text, '\\') >= 0 {
		s.scratch = usdlayer.Unescape(s.scratch[:0], text)
		text = s.scratch
	}
	return text, size
}

// assetPath returns the path between the @ signs that must come next, and its size in the file.
func (s *scanner) assetPath() (path []byte, size int) {
	if s.peek() != '@' {
		s.expected("an asset path such as @./file.usd@")
		return nil, 0
	}
	if end, c := s.plainEnd(1); c == '@' && end > 1 {
		return s.ahead()[1:end], end + 1
	}
	width := s.delimiterWidth('@')
	path, size = s.delimited('@', width, "asset path")
	if width == 3 {
		path = bytes.ReplaceAll(path, []byte(`\@@@`), []byte("@@@"))
	}
	return s.checkedAssetPath(path), size
}

func (s *scanner) checkedAssetPath(text []byte) []byte {
	path, fault := usdlayer.CheckAssetPath(text)
	if fault != "" {
		s.failf("%s", fault)
	}
	return path
}
