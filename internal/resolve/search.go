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

// search is a request, with the places that its format tries. A URL or an absolute path has none.
type search struct {
	request
	// path is written with slashes. arguments is what followed it for its file format.
	path, arguments string
	places          []place
	// besideRoot is set when the root layer's folder is tried last.
	besideRoot, backslash bool
	// escapes is set once the path has climbed out of a place.
	escapes bool
}

// hit is a file, a folder, a broken link or, with none of those, the inside of an unreadable usdz.
type hit struct {
	store.Match
	tree *store.Tree
	// in is the place that held it. spelled is the path to it from the top of that tree, with any markers kept.
	in      place
	spelled string
	// archives holds the usdz files that the path runs through.
	archives []*store.File
	// inexact is set when the case or Unicode form differs.
	inexact bool
	doubt   Doubt
}

// Whether a search takes names that differ in case.
const exactly, loosely = false, true

func newSearch(r request) search {
	s := search{request: r}
	if r.rules.InLayer {
		s.arguments = argumentsOf(r.written)
		s.written = strings.TrimSuffix(r.written, s.arguments)
	}
	s.path, s.backslash = slashed(s.written)
	order := r.rules.Bare
	switch scheme := Scheme(s.path); {
	// Without a slash after it, as in rig:skin.png, a colon may be part of a name.
	case strings.HasPrefix(s.path, "//"), scheme != "" && strings.HasPrefix(s.path[len(scheme):], ":/"):
		order = nil
	case strings.HasPrefix(s.path, "/"):
		order = r.rules.Rooted
	case isAnchored(s.path):
		order = r.rules.Anchored
	case r.from.content.SearchesWider:
		order = r.rules.WiderBare
	}
	for _, where := range order {
		s.addPlace(where)
	}
	return s
}

func (s *search) addPlace(where format.Place) {
	tree := s.from.file.Tree
	switch where {
	case format.Own:
		s.places = append(s.places, place{tree, s.from.folder})
	case format.Includers:
		for _, folder := range s.from.includer.folders() {
			s.places = append(s.places, place{tree, folder})
		}
	case format.ArchiveStart:
		if root := RootLayer(tree); root != nil {
			s.places = append(s.places, place{tree, path.Dir(root.Name)})
		}
	case format.BesideArchive:
		if tree.Archive != nil {
			s.places = append(s.places, place{tree.Archive.Tree, path.Dir(tree.Archive.Name)})
		}
	case format.Top:
		s.places = append(s.places, place{tree, "."})
	case format.BesideRoot:
		s.besideRoot = true
	}
}

// Scheme returns a URL's scheme, or a drive's letter.
func Scheme(name string) string {
	for i, c := range []byte(name) {
		switch {
		case c == ':':
			return name[:i]
		case c|0x20 >= 'a' && c|0x20 <= 'z':
		case i > 0 && (c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'):
		default:
			return ""
		}
	}
	return ""
}

// run returns the hits of the first place that has any.
func (s *search) run(places []place, loose bool) []hit {
	var doubtful []hit
	for _, p := range places {
		found := s.find(p, s.path, loose)
		if len(found) == 0 && s.rules.Archives != nil && !isAnchored(s.path) {
			found = s.findArchive(p)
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

func (s *search) findArchive(in place) []hit {
	for _, name := range s.rules.Archives(s.path) {
		if m, ok := in.tree.Find(path.Join(in.folder, name)); ok && m.File != nil {
			return []hit{{Match: m, tree: in.tree, in: in}}
		}
	}
	return nil
}

func (s *search) find(p place, name string, loose bool) []hit {
	outer, inner := splitEntry(name)
	found := s.findIn(p, outer, loose, inner == "")
	if inner != "" {
		return s.findEntries(found, inner, loose)
	}
	if whole := packageOf(name); len(found) == 0 && whole != "" && s.rules.InLayer {
		found = slices.DeleteFunc(s.findIn(p, whole, loose, false), func(h hit) bool { return h.File == nil })
		for i := range found {
			found[i].spelled += name[len(whole):]
		}
	}
	return found
}

func (s *search) findEntries(archives []hit, name string, loose bool) (inside []hit) {
	for _, h := range archives {
		if h.File == nil {
			if h.Folder == "" {
				inside = append(inside, h)
			}
			continue
		}
		archive := []*store.File{h.File}
		entries, err := h.File.Entries()
		if err != nil {
			inside = append(inside, hit{archives: archive, in: h.in})
			continue
		}
		deeper := s.find(place{entries, "."}, name, loose)
		if len(deeper) == 0 && loose {
			// The entry is missing, but the archive is plainly wanted.
			deeper = []hit{{doubt: entryMissing}}
		}
		for _, entry := range deeper {
			if _, nested := splitEntry(entry.spelled); nested == "" {
				entry.spelled = strings.ReplaceAll(strings.ReplaceAll(entry.spelled, "[", `\[`), "]", `\]`)
			}
			entry.archives, entry.inexact = append(archive, entry.archives...), entry.inexact || h.inexact
			entry.in, entry.spelled = h.in, h.spelled+"["+entry.spelled+"]"
			inside = append(inside, entry)
		}
	}
	return inside
}

// findIn looks up a path that names no entry.
func (s *search) findIn(p place, name string, loose, last bool) []hit {
	full := join(p.folder, name)
	if store.Escapes(full) {
		s.escapes = true
		return nil
	}
	if s.ref.Kind == asset.ClipTemplate && last {
		return s.findClips(p, name)
	}
	if m, ok := p.tree.Find(full); ok {
		return []hit{{Match: m, tree: p.tree, in: p, spelled: m.Name}}
	}
	if pieces := s.split(name); pieces != nil {
		return pieces.find(p)
	}
	var found []hit
	if loose {
		for _, m := range p.tree.FindFolded(full) {
			found = append(found, hit{Match: m, tree: p.tree, in: p, spelled: m.Name, inexact: true})
		}
	}
	return found
}
