package store

import (
	"path"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/base/words"
)

// A folder is listed a level at a time while it stays within these bounds, whatever the focus.
const (
	freeEntries = 50_000
	freeFolders = 5_000
	// maxRounds ends a chain of layers that each lead into one more folder, by listing everything.
	maxRounds = 8
)

// Focus keeps one layer in a vast folder, such as a home directory, from having all of that listed. Deep folders
// are skipped, and a look-up that enters one is noted. The caller works on the tree, and then on a new one for as
// long as Widen says so. The zero value is ready to use; a nil Focus lists everything.
type Focus struct {
	mu sync.Mutex
	// The sets hold folded names. along is listed by itself, and below with all that it holds.
	along, below, skipped map[string]bool
	missed                bool
	rounds                int
}

// Widen reports whether a look-up entered a folder that was skipped, so that its answer may be wrong.
func (f *Focus) Widen() bool {
	if f == nil || !f.missed {
		return false
	}
	f.missed, f.skipped, f.rounds = false, nil, f.rounds+1
	return true
}

// skips decides on one folder of a level that is past the bounds.
func (f *Focus) skips(folder string) bool {
	if f == nil || f.rounds >= maxRounds {
		return false
	}
	key := words.Fold(folder)
	if f.along[key] || f.below["."] {
		return false
	}
	for above := key; above != "."; above = path.Dir(above) {
		if f.below[above] {
			return false
		}
	}
	put(&f.skipped, key)
	return true
}

// note records a look-up of name, which may be a folder itself, or a search at any depth below it.
func (f *Focus) note(name string, below bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	key := words.Fold(name)
	for above := key; above != "." && above != "/"; above = path.Dir(above) {
		put(&f.along, above)
		f.missed = f.missed || f.skipped[above]
	}
	if below && !f.below[key] {
		put(&f.below, key)
		for skipped := range f.skipped {
			f.missed = f.missed || key == "." || strings.HasPrefix(skipped, key+"/")
		}
	}
}

// Watch marks the tree as Partial, and has watch told of each name that is looked up in it, and of each folder that
// is searched below. It must be called before the tree is shared; watch is called concurrently.
func (t *Tree) Watch(watch func(name string, below bool)) { t.watch = watch }

// Partial reports whether some files that are there may not be in the tree.
func (t *Tree) Partial() bool { return t.watch != nil }

// Search says that files are sought at any depth below a folder, which a Partial tree needs to know.
func (t *Tree) Search(folder string) {
	if t.watch != nil {
		t.watch(folder, true)
	}
}

func (t *Tree) note(name string) {
	if t.watch != nil {
		t.watch(name, false)
	}
}

func put(set *map[string]bool, key string) {
	if *set == nil {
		*set = map[string]bool{}
	}
	(*set)[key] = true
}
