package resolve

import (
	"maps"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
)

// fewRootFolders is how many are quicker to try one by one than to index a search path for.
const fewRootFolders = 8

// bareIndex keeps a layer that thousands of roots share from trying each of its search paths beside each of them.
type bareIndex struct {
	visits int
	// byFolder holds the paths that a folded folder may have, and anywhere those that any may.
	byFolder map[string][]*use
	anywhere []*use
	// unfailed holds the paths that each root folder since the index was made may have had.
	unfailed []*use
}

// bareUses returns those of a node's search paths that could give something new beside a root: its own files, or
// a first failure. A path fails in the same way beside any folder that lacks it.
func (w *walker) bareUses(n *node, rootFolder string) []*use {
	if len(n.bare) == 0 {
		return nil
	}
	x := w.bare[n]
	if x == nil {
		x = &bareIndex{}
		w.bare[n] = x
	}
	if x.visits++; x.visits <= fewRootFolders {
		return n.bare
	}
	if x.byFolder == nil {
		w.indexBare(n, x)
	}
	held := x.byFolder[words.Fold(rootFolder)]
	uses := slices.Concat(held, x.anywhere)
	x.unfailed = slices.DeleteFunc(x.unfailed, func(u *use) bool {
		_, isHeld := slices.BinarySearchFunc(held, u, byOrder)
		if !isHeld {
			uses = append(uses, u)
		}
		return !isHeld
	})
	slices.SortFunc(uses, byOrder)
	return uses
}

func byOrder(a, b *use) int { return int(a.order - b.order) }

func (w *walker) indexBare(n *node, x *bareIndex) {
	x.byFolder = map[string][]*use{}
	for _, u := range n.bare {
		folders, known := w.segments.foldersFor(new(newSearch(n.request(*u))))
		if !known || w.opts.Redirect != nil {
			x.anywhere = append(x.anywhere, u)
			continue
		}
		for _, folder := range folders {
			x.byFolder[folder] = append(x.byFolder[folder], u)
		}
		x.unfailed = append(x.unfailed, u)
	}
}

// Shadowed returns an edge to each file that a search path would find in any of its places, or at the package's
// top, where people start their tools. Consumers differ in which they try first.
func (w *Walk) Shadowed() (edges []Edge) {
	rootFolders, byKey := slices.Sorted(maps.Keys(w.rootFolders)), map[string][]string{}
	for _, folder := range rootFolders {
		byKey[words.Fold(folder)] = append(byKey[words.Fold(folder)], folder)
	}
	type attempt struct {
		place
		kind asset.Kind
		path string
	}
	tried := map[attempt]bool{}
	isNew := func(s *search, p place) bool {
		was := tried[attempt{p, s.ref.Kind, s.path}]
		tried[attempt{p, s.ref.Kind, s.path}] = true
		return !was
	}
	for _, s := range w.searches {
		places := slices.Clone(s.places)
		if s.besideRoot && isNew(s, place{}) {
			folders := rootFolders
			if len(folders) > fewRootFolders {
				if keys, known := w.segments.foldersFor(s); known {
					folders = nil
					for _, key := range keys {
						folders = append(folders, byKey[key]...)
					}
				}
			}
			for _, folder := range append(slices.Clip(folders), ".") {
				places = append(places, place{w.segments.tree, folder})
			}
		}
		for _, p := range places {
			if !isNew(s, p) {
				continue
			}
			for _, h := range s.find(p, s.path, loosely) {
				if h.File != nil {
					edges = append(edges, Edge{From: s.holder.file, To: h.File, Ref: s.ref, Maybe: true})
				}
			}
		}
	}
	return edges
}
