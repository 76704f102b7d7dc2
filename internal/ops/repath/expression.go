package repath

import (
	"strings"

	"github.com/usdreach/usdreach/internal/resolve/expr"
)

// Respell changes the quoted strings of an expression that can give the path old, so that they give path instead. It
// changes only text before a string's first variable, and fails if the two paths differ further on.
func Respell(expression, old, path string) (respelled string, ok bool) {
	var out strings.Builder
	for rest := expression; ; {
		open := strings.IndexAny(rest, `"'`)
		if open < 0 {
			return out.String() + rest, ok
		}
		out.WriteString(rest[:open+1])
		s := scanString(rest[open+1:], rest[open])
		head, fits := strings.CutSuffix(path, Slashed(strings.TrimPrefix(old, s.pieces[0])))
		if rest = rest[open+1:]; fits && s.gives(old) {
			out.WriteString(strings.NewReplacer(`\`, `\\`, `"`, `\"`, `'`, `\'`, "`", "\\`", "$", `\$`).Replace(head))
			out.WriteString(strings.ReplaceAll(rest[s.headEnd:s.end], `\\`, "/"))
			ok = true
		} else {
			out.WriteString(rest[:s.end])
		}
		rest = rest[s.end:]
	}
}

// quoted is a string in an expression.
type quoted struct {
	// pieces is its text, split at its variables.
	pieces []string
	// headEnd is the offset at which the first piece ends, and end the one after the closing quote.
	headEnd, end int
}

func scanString(text string, quote byte) (s quoted) {
	var piece []byte
	endPiece := func() {
		if s.pieces == nil {
			s.headEnd = s.end
		}
		s.pieces, piece = append(s.pieces, string(piece)), nil
	}
	for ; s.end < len(text) && text[s.end] != quote; s.end++ {
		if closing := strings.IndexByte(text[s.end:], '}'); strings.HasPrefix(text[s.end:], "${") && closing > 0 {
			endPiece()
			s.end += closing
			continue
		}
		if text[s.end] == '\\' && s.end+1 < len(text) {
			s.end++
		}
		piece = append(piece, text[s.end])
	}
	endPiece()
	s.end = min(len(text), s.end+1)
	return s
}

// gives reports whether some values of its variables make a path of the string. One that is all variable is no path.
func (s quoted) gives(path string) bool {
	rest, fits := strings.CutPrefix(path, s.pieces[0])
	last := len(s.pieces) - 1
	if last == 0 || !fits {
		return fits && rest == ""
	}
	for _, piece := range s.pieces[1:last] {
		if _, rest, fits = strings.Cut(rest, piece); !fits {
			return false
		}
	}
	return strings.HasSuffix(rest, s.pieces[last]) && strings.Trim(strings.Join(s.pieces, ""), expr.Wildcard) != ""
}
