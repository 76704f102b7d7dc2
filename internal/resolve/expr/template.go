package expr

import "strings"

// template is a quoted string: literal text and ${NAME} substitutions.
type template struct {
	parts       []part
	badVariable bool
}

type part struct {
	text       string
	isVariable bool
}

func (t *template) Capture(tokens []string) error {
	rest := tokens[0][1 : len(tokens[0])-1]
	for rest != "" {
		var literal string
		if literal, rest = cutLiteral(rest); literal != "" {
			t.parts = append(t.parts, part{text: literal})
			continue
		}
		name, after, closed := strings.Cut(rest[len("${"):], "}")
		t.badVariable = t.badVariable || !closed || !isIdentifier(name)
		t.parts, rest = append(t.parts, part{text: name, isVariable: true}), after
	}
	return nil
}

// cutLiteral decodes text up to the first substitution.
func cutLiteral(text string) (literal, rest string) {
	var out []byte
	for text != "" && !strings.HasPrefix(text, "${") {
		c := text[0]
		if text = text[1:]; c == '\\' && text != "" {
			c, text = cutEscape(text)
		}
		out = append(out, c)
	}
	return string(out), text
}

// cutEscape decodes what follows a backslash. An unknown escape stands for its own character.
func cutEscape(text string) (c byte, rest string) {
	switch i := strings.IndexByte("abfnrtv", text[0]); {
	case i >= 0:
		return "\a\b\f\n\r\t\v"[i], text[1:]
	case text[0] == 'x':
		return cutNumber(text[1:], "0123456789abcdef", 2)
	case '0' <= text[0] && text[0] <= '7':
		return cutNumber(text, "01234567", 3)
	}
	return text[0], text[1:]
}

func cutNumber(text, digits string, most int) (n byte, rest string) {
	for ; most > 0 && text != ""; most-- {
		digit := strings.Index(digits, strings.ToLower(text[:1]))
		if digit < 0 {
			break
		}
		n, text = n*byte(len(digits))+byte(digit), text[1:]
	}
	return n, text
}

func isIdentifier(name string) bool {
	for i, c := range name {
		isLetter := c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		if !isLetter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return name != ""
}
