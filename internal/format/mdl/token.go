package mdl

import "strings"

type tokenKind int

const (
	endOfFile tokenKind = iota
	identifier
	quotedName // 'old oak'
	stringLiteral
	number
	punctuation
	malformed // its text says what is wrong
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

// tokenizer splits MDL text. A copy of it looks ahead.
type tokenizer struct {
	text   string
	offset int
}

func (t tokenizer) peek() token { return t.next() }

func (t *tokenizer) accept(text string) bool {
	ahead := *t
	found := ahead.next().text == text
	if found {
		*t = ahead
	}
	return found
}

func (t *tokenizer) next() token {
	for t.offset < len(t.text) {
		rest := t.text[t.offset:]
		switch c := rest[0]; {
		case c == ' ', '\t' <= c && c <= '\r':
			t.offset++
		case c == '/' && strings.HasPrefix(rest, "//"):
			t.offset += lineLength(rest)
		case c == '/' && strings.HasPrefix(rest, "/*"):
			size := commentLength(rest)
			if size == 0 {
				return token{malformed, "a comment is not closed", t.offset}
			}
			t.offset += size
		default:
			return t.scan(rest)
		}
	}
	return token{endOfFile, "", t.offset}
}

func (t *tokenizer) scan(rest string) token {
	kind, size := punctuation, 1
	switch c := rest[0]; {
	case isLetter(c):
		for kind = identifier; size < len(rest) && (isLetter(rest[size]) || isDigit(rest[size])); {
			size++
		}
	case isDigit(c):
		for kind = number; size < len(rest) && (isLetter(rest[size]) || isDigit(rest[size]) || rest[size] == '.'); {
			size++
		}
	case c == '"', c == '\'':
		if kind, size = stringLiteral, quotedLength(rest); size == 0 {
			return token{malformed, "a quote is not closed", t.offset}
		}
		if c == '\'' {
			kind = quotedName
		}
	case (c == ':' || c == '.') && len(rest) > 1 && rest[1] == c:
		size = 2
	case c < ' ', c > '~', c == '#', c == '$', c == '@', c == '\\', c == '`':
		return token{malformed, "a character that MDL allows only in strings and comments", t.offset}
	}
	t.offset += size
	return token{kind, rest[:size], t.offset - size}
}

func isLetter(c byte) bool { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func lineLength(text string) int {
	size := 0
	for size < len(text) && text[size] != '\n' && text[size] != '\r' {
		size++
	}
	return size
}

// commentLength measures a block comment, which may hold others. It is 0 if the comment is not closed.
func commentLength(text string) int {
	for i, depth := 0, 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "/*":
			depth, i = depth+1, i+1
		case "*/":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// quotedLength measures quoted text, which may span lines. It is 0 if the quote is not closed.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return 0
}
