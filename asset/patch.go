package asset

import (
	"io"
	"sort"
)

// Cancelled is the kind of a reference or payload that a layer deletes or reorders. It is no dependency, but it acts
// on the same path in a weaker layer, so a rewriter offers it too.
const Cancelled Kind = "cancelled"

// Replace tells a rewriter what to write for a path: the path itself, to leave it. Both are file paths, as Ref.File
// gives them; the rewriter spells the new one for its place. It may be asked about a path once or many times.
type Replace func(kind Kind, path string) string

// Splice puts Text in place of the bytes from offset From up to, but not including, To.
type Splice struct {
	From, To int64
	Text     []byte
}

// Patch is the changes to one file, in the file's order and without overlaps. It is small even if the file is not.
type Patch []Splice

// Size returns the size of the patched file, given the original's.
func (p Patch) Size(original int64) int64 {
	for _, e := range p {
		original += int64(len(e.Text)) - (e.To - e.From)
	}
	return original
}

// Apply returns the patched file, which reads from the original as it is itself read.
func (p Patch) Apply(original io.ReaderAt, size int64) *io.SectionReader {
	view := &patched{original: original, edits: append(p[:len(p):len(p)], Splice{From: size, To: size})}
	var shift int64
	for _, e := range view.edits {
		shift += int64(len(e.Text)) - (e.To - e.From)
		view.ends = append(view.ends, e.To+shift)
	}
	return io.NewSectionReader(view, 0, size+shift)
}

type patched struct {
	original io.ReaderAt
	edits    Patch
	// ends holds where each edit's text ends in the patched file.
	ends []int64
}

func (v *patched) ReadAt(p []byte, offset int64) (n int, err error) {
	for i := sort.Search(len(v.ends), func(i int) bool { return v.ends[i] > offset }); n < len(p); i++ {
		if i == len(v.edits) {
			return n, io.EOF
		}
		e := v.edits[i]
		textStart := v.ends[i] - int64(len(e.Text))
		if before := textStart - (offset + int64(n)); before > 0 {
			part := p[n:][:min(before, int64(len(p)-n))]
			got, err := v.original.ReadAt(part, e.From-before)
			if n += got; got < len(part) {
				return n, err
			}
		}
		if n < len(p) {
			n += copy(p[n:], e.Text[offset+int64(n)-textStart:])
		}
	}
	return n, nil
}
