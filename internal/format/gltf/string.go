package gltf

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const unicodeEscapeSize = len(`\u0000`)

// scanString checks the string that starts here, and leaves its first keep bytes, decoded, in s.text.
func (s *scanner) scanString(keep int) error {
	s.skip(1)
	s.text = s.text[:0]
	for {
		plain := plainPrefix(s.unread)
		s.keep(s.unread[:plain], keep)
		s.skip(plain)
		switch c := s.peek(); {
		case c == '"':
			s.skip(1)
			return nil
		case c == '\\':
			r, err := s.scanEscape()
			if err != nil {
				return err
			}
			var encoded [utf8.UTFMax]byte
			s.keep(utf8.AppendRune(encoded[:0], r), keep)
		case c >= utf8.RuneSelf:
			_, size := utf8.DecodeRune(s.need(utf8.UTFMax))
			s.sawLegacy = s.sawLegacy || size == 1
			s.keep(s.unread[:size], keep)
			s.skip(size)
			s.at.column -= size - 1
		case c < ' ':
			return s.unexpected("the end of the string")
		}
	}
}

func plainPrefix(text []byte) int {
	for i, c := range text {
		if c-' ' >= utf8.RuneSelf-' ' || c == '"' || c == '\\' {
			return i
		}
	}
	return len(text)
}

func (s *scanner) keep(text []byte, most int) {
	s.text = append(s.text, text[:min(len(text), most-len(s.text))]...)
}

func (s *scanner) scanEscape() (rune, error) {
	if r, ok := unicodeEscape(s.need(unicodeEscapeSize)); ok {
		s.skip(unicodeEscapeSize)
		if low, ok := unicodeEscape(s.need(unicodeEscapeSize)); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
			s.skip(unicodeEscapeSize)
			return utf16.DecodeRune(r, low), nil
		}
		return r, nil
	}
	s.skip(1)
	i := strings.IndexRune(`"\/bfnrt`, rune(s.peek()))
	if i < 0 {
		return 0, s.unexpected("a JSON escape after the backslash")
	}
	s.skip(1)
	return rune("\"\\/\b\f\n\r\t"[i]), nil
}

func unicodeEscape(text []byte) (rune, bool) {
	if len(text) < unicodeEscapeSize || text[0] != '\\' || text[1] != 'u' {
		return 0, false
	}
	n, err := strconv.ParseUint(string(text[2:unicodeEscapeSize]), 16, 16)
	return rune(n), err == nil
}
