package usdlayer

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Unescape appends the inside of a quoted string to dst, with its C-style escapes resolved.
func Unescape(dst, text []byte) []byte {
	for {
		plain, rest, found := bytes.Cut(text, []byte{'\\'})
		dst = append(dst, plain...)
		if !found || len(rest) == 0 {
			return dst
		}
		c, size := rest[0], 1
		if i := strings.IndexByte("abfnrtv", c); i >= 0 {
			c = "\a\b\f\n\r\t\v"[i]
		} else if c == 'x' {
			c, size = leadingCode(rest[1:], 16, 2)
			size++
		} else if '0' <= c && c <= '7' {
			c, size = leadingCode(rest, 8, 3)
		}
		dst, text = append(dst, c), rest[size:]
	}
}

func leadingCode(text []byte, base, maxDigits int) (code byte, size int) {
	for ; size < min(len(text), maxDigits); size++ {
		digit := strings.IndexRune("0123456789abcdef"[:base], unicode.ToLower(rune(text[size])))
		if digit < 0 {
			break
		}
		code = code*byte(base) + byte(digit)
	}
	return code, size
}

// CheckAssetPath returns the path that OpenUSD makes of text, which ends at a NUL, or a message that says why it
// refuses it.
func CheckAssetPath(text []byte) (path []byte, fault string) {
	for i := 0; i < len(text); {
		if c := text[i]; ' ' <= c && c <= '~' {
			i++
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		switch {
		case r == 0:
			return text[:i], ""
		case r == utf8.RuneError && size == 1:
			return nil, fmt.Sprintf("the asset path %s is not valid UTF-8", Quote(text))
		case unicode.IsControl(r):
			return nil, fmt.Sprintf("the asset path %s holds the control character %U", Quote(text), r)
		}
		i += size
	}
	return text, ""
}

// Quote makes text from a file fit for a message: short, and with no raw control characters.
func Quote(text []byte) string {
	const longest = 80
	if len(text) <= longest {
		return strconv.Quote(string(text))
	}
	end := longest
	for end > longest-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(string(text[:end]) + "...")
}
