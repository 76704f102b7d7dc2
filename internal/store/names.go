package store

import (
	"slices"
	"sort"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
)

// Name is the name of a file, link or folder, beside its words.Fold key.
type Name struct {
	Key, Name string
	IsFolder  bool
}

// Names returns every name whose key starts with prefix, sorted by key.
func (t *Tree) Names(prefix string) []Name {
	return withPrefix(t.folded(), prefix, func(n Name) string { return n.Key })
}

// fewNames is how many names are quicker to look through than to index.
const fewNames = 256

// NamesBetween returns every name whose key starts with prefix and ends with suffix, sorted by key.
func (t *Tree) NamesBetween(prefix, suffix string) (found []Name) {
	candidates := t.Names(prefix)
	if len(candidates) > fewNames {
		sorted := t.byEnd()
		start, _ := slices.BinarySearchFunc(sorted, suffix, func(n Name, s string) int { return words.CompareEnds(n.Key, s) })
		count := sort.Search(len(sorted)-start, func(i int) bool { return !strings.HasSuffix(sorted[start+i].Key, suffix) })
		if count < len(candidates) {
			candidates = sorted[start : start+count]
		}
	}
	for _, name := range candidates {
		if strings.HasPrefix(name.Key, prefix) && strings.HasSuffix(name.Key, suffix) {
			found = append(found, name)
		}
	}
	slices.SortFunc(found, compareNames)
	return found
}

func (t *Tree) sortByEnd() []Name {
	return slices.SortedFunc(slices.Values(t.folded()), func(a, b Name) int { return words.CompareEnds(a.Key, b.Key) })
}

func (t *Tree) foldNames() []Name {
	names := make([]Name, 0, len(t.Files)+len(t.Links)+len(t.folders))
	for _, f := range t.Files {
		names = append(names, Name{words.Fold(f.Name), f.Name, false})
	}
	others := make([]Name, 0, len(t.Links)+len(t.folders))
	for _, l := range t.Links {
		others = append(others, Name{words.Fold(l.Name), l.Name, false})
	}
	for folder := range t.folders {
		others = append(others, Name{words.Fold(folder), folder, true})
	}
	// The files are mostly in order already, which a sort of all names together would not see.
	slices.SortFunc(names, compareNames)
	slices.SortFunc(others, compareNames)
	return merge(names, others)
}

// merge adds sorted names to sorted names that have room for them, from the end.
func merge(names, others []Name) []Name {
	i, j := len(names)-1, len(others)-1
	names = names[:len(names)+len(others)]
	for j >= 0 {
		if i >= 0 && compareNames(names[i], others[j]) > 0 {
			names[i+j+1] = names[i]
			i--
		} else {
			names[i+j+1] = others[j]
			j--
		}
	}
	return names
}

func compareNames(a, b Name) int {
	if order := strings.Compare(a.Key, b.Key); order != 0 {
		return order
	}
	return strings.Compare(a.Name, b.Name)
}

func withPrefix[T any](sorted []T, prefix string, key func(T) string) []T {
	start, _ := slices.BinarySearchFunc(sorted, prefix, func(item T, p string) int { return strings.Compare(key(item), p) })
	sorted = sorted[start:]
	end, _ := slices.BinarySearchFunc(sorted, prefix, func(item T, p string) int {
		if strings.HasPrefix(key(item), p) {
			return -1
		}
		return 1
	})
	return sorted[:end]
}
