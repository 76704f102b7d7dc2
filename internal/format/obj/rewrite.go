package obj

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// RewriteOBJ returns the patch that replaces a mesh's libraries. It offers all that follows mtllib as one name, and
// if that stays, each of the names in it. A name that is continued over lines stays as it is.
func RewriteOBJ(r io.ReaderAt, size int64, replace asset.Replace) (asset.Patch, error) {
	return rewrite(r, size, ReadOBJ, func(old string) string {
		if path := replace(asset.OBJLibrary, old); path != old {
			return path
		}
		names, changed := SplitLibraries(old), false
		for i, name := range names {
			path := replace(asset.OBJLibrary, name)
			names[i], changed = strings.ReplaceAll(path, " ", `\ `), changed || path != name
		}
		if !changed {
			return old
		}
		return strings.Join(names, " ")
	})
}

// RewriteMTL is RewriteOBJ for a library's textures.
func RewriteMTL(r io.ReaderAt, size int64, replace asset.Replace) (asset.Patch, error) {
	return rewrite(r, size, ReadMTL, func(old string) string { return replace(asset.MTLTexture, old) })
}

func rewrite(r io.ReaderAt, size int64, read func(io.Reader) (*File, error), replace func(string) string) (asset.Patch, error) {
	file, err := read(io.NewSectionReader(r, 0, size))
	if err != nil {
		return nil, err
	}
	var changed []asset.Ref
	for _, ref := range file.Refs {
		if ref.Target = replace(ref.Path); ref.Target != ref.Path && !strings.ContainsAny(ref.Target, "\r\n") {
			changed = append(changed, ref)
		}
	}
	if changed == nil {
		return nil, nil
	}
	head := make([]byte, textenc.SniffLen)
	n, _ := r.ReadAt(head, 0) // it has just been read, and is again below
	mark, err := textenc.MarkLength(textenc.Sniff(head[:n]))
	if err != nil {
		return nil, err
	}
	var patch asset.Patch
	lines := lineFinder{r: bufio.NewReaderSize(io.NewSectionReader(r, mark, size-mark), bufferSize), line: 1, offset: mark}
	for _, ref := range changed {
		text, err := lines.find(ref.Line)
		if err != nil {
			return nil, err
		}
		if from, to, ok := spanOf(text, ref); ok {
			patch = append(patch, asset.Splice{From: lines.offset + int64(from), To: lines.offset + int64(to), Text: []byte(ref.Target)})
		}
	}
	return patch, nil
}

// spanOf finds a path, less any quotes, in the raw text that starts with its line. A stray byte is one character.
func spanOf(text []byte, ref asset.Ref) (from, to int, ok bool) {
	skip := func(at, characters int) int {
		for range characters {
			_, size := utf8.DecodeRune(text[at:])
			at += size
		}
		return at
	}
	from = skip(0, ref.Column-1)
	for _, from := range []int{from, skip(from, 1)} {
		if to := skip(from, utf8.RuneCountInString(ref.Path)); slices.Equal(textenc.Repair(text[from:to]), []byte(ref.Path)) {
			return from, to, true
		}
	}
	return 0, 0, false
}

// lineFinder moves forward to the starts of lines, which may end in LF, CRLF or CR.
type lineFinder struct {
	r      *bufio.Reader
	line   int
	offset int64
}

// find returns the text from the start of a line on, at least as much as a statement can hold.
func (l *lineFinder) find(line int) ([]byte, error) {
	for l.line < line {
		c, err := l.r.ReadByte()
		if err != nil {
			return nil, err
		}
		if l.offset++; c == '\n' {
			l.line++
		} else if c == '\r' {
			if next, _ := l.r.Peek(1); string(next) != "\n" {
				l.line++
			}
		}
	}
	text, err := l.r.Peek(MaxStatementBytes)
	if err == io.EOF {
		err = nil
	}
	return text, err
}
