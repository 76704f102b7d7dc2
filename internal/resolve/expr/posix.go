package expr

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// noAtom marks a place where a repeat has nothing to apply to.
const noAtom = -1

// fromPOSIX respells a pattern for Go as OpenUSD reads it on Linux: POSIX extended syntax, line by line, with
// the GNU classes. It refuses back-references and the anchors \< and \>, which Go lacks, rather than guess.
func fromPOSIX(posix string) (pattern string, ok bool) {
	out := []byte("(?m)")
	var groups []int
	atom, repeated := noAtom, false
	for rest := beforeNUL(posix); rest != ""; {
		piece, size := nextPiece(rest)
		c, start := rest[0], len(out)
		isRepeat := strings.IndexByte("*+?{", c) >= 0
		switch {
		case size == 0, isRepeat && atom == noAtom:
			return "", false
		case isRepeat && repeated:
			// POSIX reads a+? as (a+)?, which Go would take for a lazy repeat.
			out = append(slices.Insert(out, atom, '('), ')')
		case isRepeat:
		case c == '(':
			groups, atom = append(groups, start), noAtom
		case c == ')' && len(groups) == 0:
			piece, atom = `\)`, start
		case c == ')':
			groups, atom = groups[:len(groups)-1], groups[len(groups)-1]
		case c == '|', slices.Contains([]string{"^", "$", `\b`, `\B`, `\A`, `\z`}, piece):
			atom = noAtom
		default:
			atom = start
		}
		out, rest, repeated = append(out, piece...), rest[size:], isRepeat
	}
	return string(out), posix != ""
}

// nextPiece translates one atom or operator, and returns its size in rest, which is 0 if it is invalid.
func nextPiece(rest string) (piece string, size int) {
	switch rest[0] {
	case '\\':
		return escapePiece(rest)
	case '[':
		return bracketPiece(rest)
	case '{':
		bounds, _, closed := strings.Cut(rest[1:], "}")
		least, most, isRange := strings.Cut(bounds, ",")
		if !closed || bounds == "" || strings.Trim(least+most, "0123456789") != "" {
			return "", 0
		}
		piece = "{" + plainNumber(least)
		if isRange {
			piece += ","
		}
		if most != "" {
			piece += plainNumber(most)
		}
		return piece + "}", len(bounds) + 2
	}
	r, size := utf8.DecodeRuneInString(rest)
	return string(r), size
}

// plainNumber drops leading zeros, with which Go would read a count as literal text.
func plainNumber(digits string) string {
	if digits = strings.TrimLeft(digits, "0"); digits == "" {
		return "0"
	}
	return digits
}

func escapePiece(rest string) (piece string, size int) {
	c, width := utf8.DecodeRuneInString(rest[1:])
	switch {
	case width == 0, strings.ContainsRune("123456789<>", c):
		return "", 0
	case c == '`':
		return `\A`, 2
	case c == '\'':
		return `\z`, 2
	case strings.ContainsRune("wWsSbB", c):
		return rest[:2], 2
	}
	return regexp.QuoteMeta(string(c)), 1 + width
}

// bracketPiece translates [...], in which a backslash is an ordinary character.
func bracketPiece(rest string) (piece string, size int) {
	out, first := []byte{'['}, 1
	negated := strings.HasPrefix(rest, "[^")
	if negated {
		// No negated class matches a line end. The range keeps a leading hyphen from joining it.
		out, first = append(out, "^\n-\n"...), 2
	}
	for i := first; i < len(rest); i++ {
		switch c := rest[i]; {
		case c == ']' && i > first:
			return string(append(out, ']')), i + 1
		case strings.HasPrefix(rest[i:], "[:"):
			name, _, closed := strings.Cut(rest[i:], ":]")
			if !closed {
				return "", 0
			}
			out, i = append(out, name+":]"...), i+len(name)+1
		case strings.HasPrefix(rest[i:], "[."), strings.HasPrefix(rest[i:], "[="):
			return "", 0
		case c == '\\', c == '[', c == ']':
			out = append(out, '\\', c)
		default:
			out = append(out, c)
		}
	}
	return "", 0
}
