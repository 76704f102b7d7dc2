package resolve

import (
	"bytes"
	"context"
	"io"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// NameInFile is the kind of the edge from a file without a reader to one whose name occurs in it.
const NameInFile asset.Kind = "name-in-file"

// readOpaque doubts every file whose name occurs in the bytes of a file that has no reader.
func (g *Graph) readOpaque(ctx context.Context, n *node) {
	n.body = &body{faults: []rule.Finding{{
		Rule: rule.NotInspected, File: n.file.Path,
		Message: "may name other files, but usdreach does not read the format ." + format.Extension(n.file.Name),
		Hint:    "Check its dependencies in the tool that made it, or convert it to USD.",
	}}}
	r, err := n.file.Open()
	var named []*store.File
	if err == nil {
		defer store.CloseReader(r)
		g.pool.Bytes.Add(n.file.Size)
		named, err = g.namesIn(n.file.Tree).inBytes().scan(g.pool.Reader(ctx, r))
	}
	if err != nil {
		n.fail(rule.Unreadable(n.file.Path, err))
	}
	for _, file := range named {
		n.links = append(n.links, link{
			use{ref: asset.Ref{Kind: NameInFile, Path: path.Base(file.Name)}, count: 1},
			outcome{targets: []target{{route: routeTo(file), doubt: NameInBytes}}},
		})
	}
}

// byteIndex finds any number of names in one pass: it stops only at dots, and goes on only where an extension follows.
type byteIndex struct {
	// files is keyed by each spelling of a name, with ASCII letters in lower case.
	files map[string][]*store.File
	// lengths holds, by the last bytes from a name's dot on, the lengths of the spellings that end so.
	lengths      map[string][]int
	longestEnd   int
	longest      int
	dotless      []string
	startsAnyEnd [256]bool
}

func newByteIndex(byName map[string][]*store.File) *byteIndex {
	index := &byteIndex{files: map[string][]*store.File{}, lengths: map[string][]int{}}
	tiles := regexp.MustCompile(udimTile)
	for key, files := range byName {
		for _, file := range files {
			name := path.Base(file.Name)
			spellings := []string{key, name, url.PathEscape(name), tiles.ReplaceAllLiteralString(name, "<udim>")}
			for i, spelling := range spellings {
				spellings[i] = string(lowerAll([]byte(spelling)))
			}
			slices.Sort(spellings)
			for _, spelling := range slices.Compact(spellings) {
				index.add(spelling, file)
			}
		}
	}
	return index
}

func (b *byteIndex) add(spelling string, file *store.File) {
	end := path.Ext(spelling)
	switch {
	case len(end) < 2 && b.files[spelling] == nil:
		b.dotless = append(b.dotless, spelling)
	case len(end) >= 2 && !slices.Contains(b.lengths[end], len(spelling)):
		b.lengths[end] = append(b.lengths[end], len(spelling))
		b.longestEnd, b.startsAnyEnd[end[1]] = max(b.longestEnd, len(end)), true
	}
	b.files[spelling], b.longest = append(b.files[spelling], file), max(b.longest, len(spelling))
}

func (b *byteIndex) scan(r io.Reader) ([]*store.File, error) {
	found := map[string]bool{}
	window := make([]byte, b.longest+256<<10)
	for kept := 0; ; {
		n, err := io.ReadFull(r, window[kept:])
		lowerAll(window[kept : kept+n])
		b.scanWindow(window[:kept+n], found)
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			break
		}
		if err != nil {
			return nil, err
		}
		kept = copy(window, window[len(window)-b.longest:])
	}
	named := map[*store.File]bool{}
	for spelling := range found {
		for _, file := range b.files[spelling] {
			named[file] = true
		}
	}
	return slices.SortedFunc(maps.Keys(named), func(a, b *store.File) int { return strings.Compare(a.Name, b.Name) }), nil
}

func (b *byteIndex) scanWindow(window []byte, found map[string]bool) {
	for _, name := range b.dotless {
		if !found[name] && bytes.Contains(window, []byte(name)) {
			found[name] = true
		}
	}
	for dot := 0; dot+1 < len(window); dot++ {
		if window[dot] != '.' || !b.startsAnyEnd[window[dot+1]] {
			continue
		}
		for end := dot + 2; end <= min(dot+b.longestEnd, len(window)); end++ {
			for _, length := range b.lengths[string(window[dot:end])] {
				if length <= end && b.files[string(window[end-length:end])] != nil {
					found[string(window[end-length:end])] = true
				}
			}
		}
	}
}

func lowerAll(text []byte) []byte {
	for i, c := range text {
		text[i] = lower(c)
	}
	return text
}
