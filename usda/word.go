package usda

import (
	"unicode"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/textenc"
)

var isWordByte = func() (table [256]bool) {
	for _, c := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_" {
		table[c] = true
	}
	return table
}()

func isDigit(c byte) bool { return c-'0' < 10 }

// startsName follows Unicode's XID_Start. The last range is newer than Go's tables.
func startsName(r rune) bool {
	return r == '_' || unicode.In(r, unicode.L, unicode.Nl, unicode.Other_ID_Start) || 0x2ebf0 <= r && r <= 0x2ee5d
}

// continuesName follows Unicode's XID_Continue. The single characters are newer than Go's tables.
func continuesName(r rune) bool {
	return startsName(r) || unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue) ||
		r == 0x200c || r == 0x200d || r == 0x30fb || r == 0xff65
}

// wideRune decodes the character beyond ASCII that stands offset bytes ahead.
func (s *scanner) wideRune(offset int) (r rune, size int) {
	s.fill(offset + utf8.UTFMax)
	if !s.ok() {
		return utf8.RuneError, 1
	}
	text := s.buf[s.pos+offset:]
	if r, size = utf8.DecodeRune(text); size == 1 {
		s.savedAs(textenc.Legacy)
		r, _ = utf8.DecodeRune(textenc.Repair(text[:1]))
	}
	s.wideEnd = max(s.wideEnd, s.pos+offset+size)
	return r, size
}

// wordEnd returns where the name that starts offset bytes ahead ends: at offset itself if there is none.
func (s *scanner) wordEnd(offset int) int {
	if isDigit(s.at(offset)) {
		return offset
	}
	for n := offset; ; {
		ahead := s.ahead()
		for n < len(ahead) && isWordByte[ahead[n]] {
			n++
		}
		if c := s.at(n); c >= utf8.RuneSelf {
			r, size := s.wideRune(n)
			if !continuesName(r) || n == offset && !startsName(r) {
				return n
			}
			n += size
		} else if !isWordByte[c] {
			return n
		}
	}
}

// token returns the next n bytes, which have been looked at. After a fault it is empty.
func (s *scanner) token(n int) []byte { return s.buf[s.pos:min(s.pos+n, len(s.buf))] }

// word returns the name or keyword that comes next, if any.
func (s *scanner) word() []byte {
	ahead := s.ahead()
	for n, c := range ahead {
		if !isWordByte[c] {
			if c < utf8.RuneSelf && !isDigit(ahead[0]) {
				return ahead[:n]
			}
			break
		}
	}
	return s.token(s.wordEnd(0))
}

// nextWord consumes word and the space after it, and returns the word that follows.
func (s *scanner) nextWord(word []byte, what string) []byte {
	s.skip(len(word))
	s.space(what)
	return s.word()
}

func (s *scanner) acceptWord(keyword string) bool {
	if s.peek() != keyword[0] || string(s.word()) != keyword {
		return false
	}
	s.skip(len(keyword))
	return true
}

func (s *scanner) acceptAnyWord(keywords ...string) bool {
	for _, keyword := range keywords {
		if s.acceptWord(keyword) {
			return true
		}
	}
	return false
}

// identifier returns the name of a type or field that comes next, if any: words, none reserved, joined by "::".
func (s *scanner) identifier() []byte { return s.identifierFrom(s.word()) }

// identifierFrom is identifier for a caller that already has the first word.
func (s *scanner) identifierFrom(word []byte) []byte {
	if ahead := s.ahead(); len(word) < len(ahead) && ahead[len(word)] != ':' && !isReserved(word) {
		return word
	}
	size := 0
	for start := 0; ; start = size + len("::") {
		end := s.wordEnd(start)
		if end == start || !s.ok() || isReserved(s.token(end)[start:]) {
			break
		}
		size = end
		if s.at(end) != ':' || s.at(end+1) != ':' {
			break
		}
	}
	return s.token(size)
}

// propertyName returns the name that comes next, if any: words joined by colons.
func (s *scanner) propertyName() []byte {
	ahead, start := s.ahead(), 0
	for n, c := range ahead {
		if isWordByte[c] {
			continue
		}
		if c >= utf8.RuneSelf || n == start || isDigit(ahead[start]) {
			break
		}
		if c != ':' {
			return ahead[:n]
		}
		start = n + 1
	}
	size := s.wordEnd(0)
	for size > 0 && s.at(size) == ':' {
		end := s.wordEnd(size + 1)
		if end == size+1 {
			break
		}
		size = end
	}
	return s.token(size)
}

func isReserved(word []byte) bool {
	switch string(word) {
	case "add", "AnimationBlock", "append", "bezier", "class", "config", "connect", "curve", "custom", "customData",
		"def", "default", "delete", "dictionary", "displayUnit", "doc", "held", "hermite", "inherits", "kind",
		"linear", "loop", "nameChildren", "None", "none", "offset", "oscillate", "over", "payload", "permission",
		"post", "pre", "prefixSubstitutions", "prepend", "properties", "references", "rel", "relocates", "reorder",
		"repeat", "reset", "rootPrims", "scale", "sloped", "specializes", "spline", "subLayers",
		"suffixSubstitutions", "symmetryArguments", "symmetryFunction", "timeSamples", "uniform", "variants",
		"variantSet", "variantSets", "varying":
		return true
	}
	return false
}

// nameSize returns the length of the name at the start of text.
func nameSize(text []byte) int {
	if len(text) == 0 || isDigit(text[0]) {
		return 0
	}
	if text[0] >= utf8.RuneSelf {
		if r, _ := utf8.DecodeRune(text); !startsName(r) {
			return 0
		}
	}
	return nameTailSize(text, 0, 0)
}

// nameTailSize returns how many bytes at the start of text may continue a name, or are one of two further signs.
func nameTailSize(text []byte, sign1, sign2 byte) (n int) {
	for n < len(text) && isWordByte[text[n]] {
		n++
	}
	for n < len(text) {
		if c := text[n]; isWordByte[c] || c != 0 && (c == sign1 || c == sign2) {
			n++
		} else if c < utf8.RuneSelf {
			break
		} else if r, size := utf8.DecodeRune(text[n:]); continuesName(r) {
			n += size
		} else {
			break
		}
	}
	return n
}

// variantNameSize returns the length of the variant name at the start of text.
func variantNameSize(text []byte) int {
	if len(text) > 0 && text[0] == '.' {
		return 1 + nameTailSize(text[1:], '|', '-')
	}
	return nameTailSize(text, '|', '-')
}
