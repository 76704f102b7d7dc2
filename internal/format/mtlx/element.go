package mtlx

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// element keeps the attributes that bear on file names.
type element struct {
	parent          *element
	tag, name       string
	prefix          string // the fileprefix in force
	prefixAt        int    // the offset of that attribute's quote, or 0 if it is not in this document
	isFilename      bool
	hasTokens       bool
	nodedef, node   string
	nodegraph       string
	interfaceName   string
	value, location attribute // location is href or file, whichever the tag has
}

type attribute struct {
	text string
	// offset is that of the opening quote, and 0 if the attribute is absent.
	offset int
}

func (a attribute) isSet() bool { return a.offset > 0 }

func (e *element) set(name, raw string, offset int) {
	switch name {
	case "name":
		e.name = attributeText(raw)
	case "type":
		e.isFilename = attributeText(raw) == "filename"
	case "fileprefix":
		e.prefix, e.prefixAt = attributeText(raw), offset
	case "nodedef":
		e.nodedef = attributeText(raw)
	case "node":
		e.node = attributeText(raw)
	case "nodegraph":
		e.nodegraph = attributeText(raw)
	case "interfacename":
		e.interfaceName = attributeText(raw)
	case "value":
		e.value = attribute{attributeText(raw), offset}
	case "href", "file":
		if name == "href" && e.tag == includeTag || name == "file" && e.tag == implementationTag {
			e.location = attribute{attributeText(raw), offset}
		}
	}
}

// attributeText applies XML's rules: line ends and tabs become spaces, and references become their characters.
// An ampersand that starts no predefined reference stays.
func attributeText(raw string) string {
	if !strings.ContainsAny(raw, "&\t\r\n") {
		return raw
	}
	out := make([]byte, 0, len(raw))
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '&':
			r, size := reference(raw[i:])
			out, i = utf8.AppendRune(out, r), i+size-1
		case strings.HasPrefix(raw[i:], "\r\n"):
		case isSpace(c):
			out = append(out, ' ')
		default:
			out = append(out, c)
		}
	}
	return string(out)
}

func reference(text string) (r rune, size int) {
	end := 1
	for end < len(text) && (text[end] == '#' || isAlphanumeric(text[end])) {
		end++
	}
	if end == 1 || end == len(text) || text[end] != ';' {
		return '&', 1
	}
	name := text[1:end]
	for i, known := range [...]string{"lt", "gt", "amp", "quot", "apos"} {
		if name == known {
			return rune(`<>&"'`[i]), end + 1
		}
	}
	digits, isNumber := strings.CutPrefix(name, "#")
	base := 10
	if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
		digits, base = hex, 16
	}
	if isNumber {
		if code, err := strconv.ParseUint(digits, base, 21); err == nil {
			return rune(code), end + 1
		}
	}
	return '&', 1
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func isAlphanumeric(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }
