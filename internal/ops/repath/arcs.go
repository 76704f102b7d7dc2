package repath

import (
	"path"

	"github.com/usdreach/usdreach/internal/store"
)

// Arcs remembers what references and payloads become. A layer deletes or reorders one by any path that OpenUSD
// anchors to the same text, and that path must go on matching.
type Arcs map[arc]string

type arc struct {
	tree *store.Tree
	// anchored is the path from the tree's top, or as written if it is absolute, a URL or left to the search.
	anchored string
	searched bool
}

func arcsOf(tree *store.Tree, folder, written string) []arc {
	switch written = Slashed(written); {
	case IsForeign(written):
		return []arc{{tree, written, true}}
	case IsAnchored(written):
		return []arc{{tree, path.Join(folder, written), false}}
	}
	return []arc{{tree, path.Join(folder, written), false}, {tree, written, true}}
}

// Note records that a path in a folder of a tree now stands for name.
func (a Arcs) Note(tree *store.Tree, folder, written, name string) {
	for _, key := range arcsOf(tree, folder, written) {
		a[key] = name
	}
}

// Find returns the name that was noted for the arc which a path cancels.
func (a Arcs) Find(tree *store.Tree, folder, written string) (name string, ok bool) {
	for _, key := range arcsOf(tree, folder, written) {
		if name, ok := a[key]; ok {
			return name, true
		}
	}
	return "", false
}
