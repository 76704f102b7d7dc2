package catalogue

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/store"
)

// folder is a folder of a catalogue. It is listed only as far as it is asked about, and never through a link.
type folder struct {
	examine.Place
	run *examine.Run
	// name counts from the catalogue's top.
	name     string
	listings map[string]listing
}

type listing struct {
	entries []store.Entry
	err     error
}

func newFolder(r *examine.Run, place examine.Place, name string) *folder {
	return &folder{Place: place, run: r, name: name, listings: map[string]listing{}}
}

func (f *folder) evidence() kind.Evidence { return kind.Evidence{Folder: f, Named: f.name == "."} }

func (f *folder) list(name string) listing {
	l, listed := f.listings[name]
	if listed {
		return l
	}
	if name != "." {
		if entry, ok := f.entry(name); !ok || !entry.Mode.IsDir() || entry.Target != "" {
			return l
		}
	}
	l.entries, l.err = f.List(path.Join(f.Name, name))
	l.entries = slices.SortedFunc(slices.Values(l.entries), func(a, b store.Entry) int { return strings.Compare(a.Name, b.Name) })
	f.listings[name] = l
	return l
}

func (f *folder) entry(name string) (store.Entry, bool) {
	entries := f.list(path.Dir(name)).entries
	if i, ok := slices.BinarySearchFunc(entries, path.Base(name), func(e store.Entry, base string) int { return strings.Compare(e.Name, base) }); ok {
		return entries[i], true
	}
	return store.Entry{}, false
}

func (f *folder) Has(name string) bool {
	_, ok := f.entry(name)
	return ok
}

func (f *folder) Names(name string) (names []string) {
	for _, entry := range f.list(name).entries {
		names = append(names, entry.Name)
	}
	return names
}

func (f *folder) File(name string) *store.File {
	if entry, ok := f.entry(name); ok && f.mayRead(entry) {
		if file, err := f.stat(name); err == nil {
			return file
		}
	}
	return nil
}

// mayRead is false for a link, which could lead anywhere, unless the user asked to follow them.
func (f *folder) mayRead(entry store.Entry) bool {
	if entry.Target != "" {
		return f.run.FollowSymlinks
	}
	return entry.Mode.IsRegular()
}

func (f *folder) stat(name string) (*store.File, error) {
	return store.FileAt(f.Backend, path.Join(f.Name, name))
}

func (f *folder) leadsToFolder(link store.Entry) bool {
	file, err := f.stat(link.Name)
	return err == nil && file.Mode.IsDir()
}
