package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// place is a folder that a path is tried in.
type place struct {
	tree   *store.Tree
	folder string
}

// search is a request, with the places that its format tries.
type search struct {
	request
	path   string
	places []place
	// besideRoot is set when the root layer's folder is tried last.
	besideRoot bool
	// escapes is set once the path has climbed out of a place.
	escapes bool
}

// hit is a file, a folder, a broken link or, with none of those, the inside of an unreadable usdz.
type hit struct {
	store.Match
	tree *store.Tree
	// archives holds the usdz files that the path runs through.
	archives []*store.File
	// inexact is set when the case or Unicode form differs.
	inexact bool
	doubt   Doubt
}

// Whether a search takes names that differ in case.
const exactly, loosely = false, true

func newSearch(r request, name string) *search {
	tree := r.from.file.Tree
	s := &search{request: r, path: name, places: []place{{tree, r.from.folder()}}}
	switch {
	case isMDL(r.kind):
		s.addSearchRoots()
	case r.from.includer.isSet():
		for _, folder := range r.from.includer.folders() {
			s.places = append(s.places, place{tree, folder})
		}
	case isUSD(r.kind) && !isAnchored(name):
		s.besideRoot = true
		if tree.Archive != nil {
			if root := RootLayer(tree); root != nil {
				s.places = append(s.places, place{tree, path.Dir(root.Name)})
			}
		}
	}
	return s
}

// run returns the hits of the first place that has any.
func (s *search) run(places []place, loose bool) []hit {
	var doubtful []hit
	for _, p := range places {
		found := s.find(p, s.path, loose)
		if len(found) == 0 && s.kind == asset.MDLImport && !isAnchored(s.path) {
			found = moduleArchive(p, s.path)
		}
		// Doubtful hits do not end a search, and wait for the loose pass, which finds them again.
		if slices.ContainsFunc(found, func(h hit) bool { return h.doubt == Certain && (loose || !h.inexact) }) {
			return found
		}
		if loose {
			doubtful = append(doubtful, found...)
		}
	}
	return doubtful
}

func (s *search) find(p place, name string, loose bool) []hit {
	outer, inner := splitEntry(name)
	found := s.findIn(p, outer, loose, inner == "")
	if inner == "" {
		return found
	}
	var inside []hit
	for _, h := range found {
		if h.File == nil {
			if h.Folder == "" {
				inside = append(inside, h)
			}
			continue
		}
		archive := []*store.File{h.File}
		entries, err := h.File.Entries()
		if err != nil {
			inside = append(inside, hit{archives: archive})
			continue
		}
		deeper := s.find(place{entries, "."}, inner, loose)
		if len(deeper) == 0 && loose {
			// The entry is missing, but the archive is plainly wanted.
			deeper = []hit{{doubt: entryMissing}}
		}
		for _, entry := range deeper {
			entry.archives, entry.inexact = append(archive, entry.archives...), entry.inexact || h.inexact
			inside = append(inside, entry)
		}
	}
	return inside
}

// findIn looks up a path that names no entry.
func (s *search) findIn(p place, name string, loose, last bool) []hit {
	full := path.Join(p.folder, name)
	if store.Escapes(full) {
		s.escapes = true
		return nil
	}
	if s.kind == asset.ClipTemplate && last {
		return s.findClips(p, name)
	}
	if m, ok := p.tree.Find(full); ok {
		return []hit{{Match: m, tree: p.tree}}
	}
	if pieces := s.split(name); pieces != nil {
		return pieces.find(p)
	}
	var found []hit
	if loose {
		for _, m := range p.tree.FindFolded(full) {
			found = append(found, hit{Match: m, tree: p.tree, inexact: true})
		}
	}
	return found
}

// splitEntry parts a.usdz[b.usdz[c.png]] into a.usdz and b.usdz[c.png].
func splitEntry(name string) (outer, inner string) {
	if !strings.HasSuffix(name, "]") {
		return name, ""
	}
	for i := range len(name) - 2 {
		if name[i] == '[' && format.IsUsdz(name[max(0, i-len(".usdz")):i]) {
			return name[:i], name[i+1 : len(name)-1]
		}
	}
	return name, ""
}
