package compose

import (
	"strings"
	"unicode"
)

// The paths here are those of prims, absolute and without variants. The layer itself has "".

// within reports whether path is prim, or lies below it.
func within(path, prim string) bool {
	return strings.HasPrefix(path, prim) && (len(path) == len(prim) || path[len(prim)] == '/')
}

func related(a, b string) bool { return within(a, b) || within(b, a) }

// moved translates a path across an arc. One outside the arc's prim, as a global class is, stays as it is.
func moved(path, from, to string) string {
	if !within(path, from) {
		return path
	}
	return to + path[len(from):]
}

// IsPrimPath reports whether text is the absolute path of a prim.
func IsPrimPath(text string) bool {
	for i := 1; i < len(text); i++ {
		// Characters beyond ASCII get the benefit of the doubt.
		c := text[i]
		mayStart := c|0x20-'a' < 26 || c == '_' || c > unicode.MaxASCII
		if !mayStart && (text[i-1] == '/' || c != '/' && c-'0' > 9) {
			return false
		}
	}
	return strings.HasPrefix(text, "/") && !strings.HasSuffix(text, "/")
}

// defaultPath returns the path that a defaultPrim stands for, or "" if it is none.
func defaultPath(defaultPrim string) string {
	if path := "/" + strings.TrimPrefix(defaultPrim, "/"); IsPrimPath(path) {
		return path
	}
	return ""
}
