package resolve

import (
	"bytes"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

// segments indexes a package's files, links and folders by the last segment of each name, folded. Its parts are
// built when first asked for. It is safe for concurrent use.
type segments struct {
	tree *store.Tree
	// keys holds the folded names.
	keys       func() map[string][]string
	sorted     func() []string
	extensions func() map[string]bool
	// hidesNames is true where a link to a folder lets a path reach files under other names than these.
	hidesNames func() bool
}

func newSegments(tree *store.Tree) *segments {
	x := &segments{tree: tree}
	x.keys = sync.OnceValue(func() map[string][]string {
		keys := map[string][]string{}
		for _, name := range tree.Names("") {
			keys[path.Base(name.Key)] = append(keys[path.Base(name.Key)], name.Key)
		}
		return keys
	})
	x.sorted = sync.OnceValue(func() (sorted []string) {
		for key := range x.keys() {
			sorted = append(sorted, key)
		}
		slices.Sort(sorted)
		return sorted
	})
	x.extensions = sync.OnceValue(func() map[string]bool {
		extensions := map[string]bool{}
		for _, file := range tree.Files {
			extensions[format.Extension(file.Name)] = true
		}
		return extensions
	})
	x.hidesNames = sync.OnceValue(func() bool {
		return slices.ContainsFunc(tree.Links, func(l *store.Link) bool { m, _ := tree.Find(l.Name); return m.File == nil })
	})
	return x
}

const markerStarts, markerEnds = "<[{#\x00", ">]}#\x00"

// mayHold reports whether a search could succeed in any folder at all.
func (x *segments) mayHold(s *search) bool {
	key := names.Key(s.path)
	return x.tree.Partial() || key == "" || strings.ContainsAny(s.path, markerStarts) || x.keys()[key] != nil || x.mayArchive(s)
}

func (x *segments) mayArchive(s *search) bool {
	return s.rules.Archives != nil && slices.ContainsFunc(s.rules.Archives(s.path), func(name string) bool { return x.keys()[names.Key(name)] != nil })
}

// foldersFor returns, folded, every folder in which a search could succeed. It returns false where any could.
func (x *segments) foldersFor(s *search) (folders []string, known bool) {
	name, _ := splitEntry(path.Clean(strings.TrimPrefix(s.path, "/")))
	if x.tree.Partial() || x.hidesNames() || name == "." || store.Escapes(name) || packageOf(name) != "" || x.mayArchive(s) {
		return nil, false
	}
	key := names.Key(name)
	matching := x.keys()[key]
	if first := strings.IndexAny(key, markerStarts); first >= 0 {
		before, after := key[:first], key[max(first, strings.LastIndexAny(key, markerEnds)+1):]
		at, _ := slices.BinarySearch(x.sorted(), before)
		for matching = nil; at < len(x.sorted()) && strings.HasPrefix(x.sorted()[at], before); at++ {
			if other := x.sorted()[at]; strings.HasSuffix(other, after) {
				matching = append(matching, x.keys()[other]...)
			}
		}
	}
	for _, folder := range matching {
		for range strings.Count(name, "/") + 1 {
			folder = path.Dir(folder)
		}
		folders = append(folders, folder)
	}
	slices.Sort(folders)
	return slices.Compact(folders), true
}

// mentions returns what tells one reader which strings to keep: the first of each that may name a file or folder.
func (x *segments) mentions() func(text []byte) bool {
	var kept map[string]bool
	return func(text []byte) bool {
		if !x.holdsFileName(text) && !x.endsInSegment(text) || kept[string(text)] {
			return false
		}
		if kept == nil {
			kept = map[string]bool{}
		}
		kept[string(text)] = true
		return true
	}
}

// holdsFileName looks for the extension of a picture, or of any file of the package.
func (x *segments) holdsFileName(text []byte) bool {
	for {
		dot := bytes.IndexByte(text, '.')
		if dot < 0 {
			return false
		}
		end := dot + 1
		for end < len(text) && end-dot < 16 && (text[end]|0x20 >= 'a' && text[end]|0x20 <= 'z' || text[end] >= '0' && text[end] <= '9' || text[end] == '_' || text[end] == '-') {
			end++
		}
		if ext := string(text[dot:end]); len(ext) > 1 && (format.IsPicture(ext) || x.extensions()[format.Extension(ext)]) {
			return true
		}
		text = text[end:]
	}
}

// endsInSegment accepts a path to a folder, or to a file less its extension, but not a prim's.
func (x *segments) endsInSegment(text []byte) bool {
	if len(text) > maxPatternLength || bytes.IndexByte(text, '/') < 0 && bytes.IndexByte(text, '\\') < 0 || text[0] == '/' && text[len(text)-1] != '/' {
		return false
	}
	key := names.Key(string(bytes.TrimRight(text, `/\`)))
	stem, _, _ := strings.Cut(key, ".")
	at, _ := slices.BinarySearch(x.sorted(), stem+".")
	return x.keys()[key] != nil || at < len(x.sorted()) && strings.HasPrefix(x.sorted()[at], stem+".")
}
