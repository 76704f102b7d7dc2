// Package obj finds the files that Wavefront OBJ meshes and their MTL material libraries name.
//
// Both formats hold one statement a line, a keyword and its arguments; a backslash at the end continues it.
// Neither has a structure to check, so statements that name no file are passed over unread.
package obj

import (
	"bytes"
	"io"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

const (
	// MaxStatementBytes bounds a statement that names files. Other lines may have any length.
	MaxStatementBytes = 32 << 10
	// MaxRefs bounds the statements that name files. Large libraries have a few thousand.
	MaxRefs = 250_000
	// MaxRefBytes bounds their paths and sites together.
	MaxRefBytes = 64 << 20
)

// File is what a reader found. Each Ref's Line and Column point at the start of the name.
type File struct {
	Refs []asset.Ref
	// Encoding is set for UTF-16 and UTF-32, which loaders of these byte formats cannot read.
	Encoding string

	refBytes int
}

// ReadOBJ returns one Ref for each mtllib statement, whose Path is all that follows the keyword: see
// SplitLibraries. Passing a limit is an *asset.Error, and gives no Refs; errors of r are returned as they are.
func ReadOBJ(r io.Reader) (*File, error) {
	file := &File{}
	return file, file.eachStatement(r, isLibraryKeyword, func(s statement) error {
		return file.add(asset.OBJLibrary, "mtllib", s, s.remainder())
	})
}

func isLibraryKeyword(word []byte) bool { return isWord(word, "mtllib") }

func isWord(word []byte, keyword string) bool {
	return len(word) == len(keyword) && bytes.EqualFold(word, []byte(keyword))
}

// SplitLibraries reads what follows mtllib as several names. Spaces part them, unless a backslash precedes the
// space or double quotes enclose it.
func SplitLibraries(remainder string) []string {
	var names []string
	var name []byte
	quoted := false
	for i := 0; i <= len(remainder); i++ {
		switch {
		case i == len(remainder), !quoted && isSpace(remainder[i]):
			if len(name) > 0 {
				names, name = append(names, string(name)), name[:0]
			}
		case strings.HasPrefix(remainder[i:], `\ `):
			name, i = append(name, ' '), i+1
		case remainder[i] == '"':
			quoted = !quoted
		default:
			name = append(name, remainder[i])
		}
	}
	return names
}
