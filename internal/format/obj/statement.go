package obj

import (
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const spaces = " \t\n\f\v\x00"

// statement is a keyword and its arguments, with a cursor. Continued lines are joined by line feeds.
type statement struct {
	text, keyword string
	line, cursor  int
}

func newStatement(text []byte, line int) statement {
	s := statement{text: string(textenc.Repair(text)), line: line}
	s.skipSpace()
	s.keyword = s.word()
	s.skipWord()
	return s
}

func isSpace(c byte) bool { return c <= ' ' && strings.IndexByte(spaces, c) >= 0 }

func (s *statement) skipSpace() {
	s.cursor = len(s.text) - len(strings.TrimLeft(s.text[s.cursor:], spaces))
}

func (s *statement) word() string {
	end := s.cursor
	for end < len(s.text) && !isSpace(s.text[end]) {
		end++
	}
	return s.text[s.cursor:end]
}

func (s *statement) skipWord() {
	s.cursor += len(s.word())
	s.skipSpace()
}

// remainder returns the text from the cursor on, as one line and without a comment.
func (s *statement) remainder() string {
	lines := strings.Split(cutComment(s.text[s.cursor:]), "\n")
	for i := range lines {
		lines[i] = strings.Trim(lines[i], spaces)
	}
	return strings.Trim(strings.Join(lines, " "), spaces)
}

// cutComment takes # for a comment only where it stands alone at the start or follows a whole file name, because names such
// as "Material #25.png" are common.
func cutComment(text string) string {
	s := statement{text: text}
	for afterName := false; s.cursor < len(text); s.skipWord() {
		word := s.word()
		if word == "#" && s.cursor == 0 || strings.HasPrefix(word, "#") && afterName {
			return text[:s.cursor]
		}
		afterName = afterName || hasExtension(word)
	}
	return text
}

func hasExtension(word string) bool {
	dot := strings.LastIndexByte(word, '.')
	extension := strings.TrimSuffix(word[dot+1:], `"`)
	return dot >= 0 && strings.Trim(extension, "0123456789") != "" && !strings.ContainsAny(extension, `/\`)
}

func (f *File) add(kind asset.Kind, site string, s statement, path string) error {
	if path == "" {
		return nil
	}
	if f.refBytes += len(s.text) + len(site); f.refBytes > MaxRefBytes || len(f.Refs) >= MaxRefs {
		return f.pastLimit(s.line, "more than %d file names, or %d MiB of them", MaxRefs, MaxRefBytes>>20)
	}
	line, column := textenc.NewLocator([]byte(s.text)).At(s.cursor)
	f.Refs = append(f.Refs, asset.Ref{Kind: kind, Path: path, Site: site, Line: s.line + line - 1, Column: column})
	return nil
}

func (f *File) pastLimit(line int, format string, args ...any) error {
	f.Refs = nil
	return &asset.Error{Line: line, Column: 1, Limit: true, Message: fmt.Sprintf(format, args...)}
}
