package mdl

import (
	"strconv"
	"strings"
)

// unquote decodes a string literal or a quoted name. An escape that MDL lacks keeps its backslash, so that a
// Windows path shows as one.
func unquote(quoted string) string {
	text := quoted[1 : len(quoted)-1]
	if !strings.Contains(text, `\`) {
		return text
	}
	var out strings.Builder
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if out.WriteString(plain); !escaped {
			return out.String()
		}
		r, size := escape(rest)
		out.WriteRune(r)
		text = rest[size:]
	}
}

// escape decodes what follows a backslash.
func escape(text string) (r rune, size int) {
	if text == "" {
		return '\\', 0
	}
	if i := strings.IndexByte(`abfnrtv\'"`, text[0]); i >= 0 {
		return rune("\a\b\f\n\r\t\v\\'\""[i]), 1
	}
	const hex = "0123456789abcdefABCDEF"
	start, least, most, base, digits := 1, 1, 2, 16, hex
	switch text[0] {
	case 'x':
	case 'u':
		least, most = 4, 4
	case 'U':
		least, most = 8, 8
	default:
		start, most, base, digits = 0, 3, 8, hex[:8]
	}
	for size = start; size < min(len(text), start+most) && strings.IndexByte(digits, text[size]) >= 0; {
		size++
	}
	if size-start < least {
		return '\\', 0
	}
	code, _ := strconv.ParseUint(text[start:size], base, 32)
	return rune(code), size
}
