// Package store presents a folder of any Backend, a zip or a usdz as one indexed, read-only tree. A tree is listed
// once, so resolving a path is a look-up, and nothing outside it is ever opened unless the caller asks to follow links.
package store

import (
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"sync"
)

// Tree is the files of a folder or an archive. It is safe for concurrent use.
type Tree struct {
	// Files holds the regular and special files, sorted by name. Git's own .git is left out.
	Files []*File
	// Links holds the symbolic links, sorted by name.
	Links []*Link
	// GitFolders names each .git that was left out, sorted. It may be a file, as in a submodule.
	GitFolders []string
	// Faults lists what is wrong with the folder or archive itself.
	Faults []Fault
	// Archive is the usdz that the tree lies in, or nil for a package's own tree.
	Archive *File
	// Remote is set where the bytes come over a network, so that none should be read without need.
	Remote bool
	// First is the name of a usdz's first entry.
	First string
	// Order holds the names of a usdz's files as they stand in it.
	Order []string
	// FolderEntries holds the entries of a usdz that stand for folders, as written.
	FolderEntries []string

	index   fileIndex
	links   map[string]*Link
	folders map[string]bool
	// taken holds the names of an archive's files while it is listed.
	taken  map[string]bool
	folded func() []Name
	// byEnd holds the same names, sorted from the end of their keys.
	byEnd  func() []Name
	spool  *spool
	watch  func(name string, below bool)
	closer io.Closer
	// borrowed is set where the spool is another tree's.
	borrowed bool
}

func newTree() *Tree {
	t := &Tree{links: map[string]*Link{}, folders: map[string]bool{".": true}, spool: &spool{}}
	t.folded, t.byEnd = sync.OnceValue(t.foldNames), sync.OnceValue(t.sortByEnd)
	return t
}

// derived returns an empty tree that is valid until t is closed.
func (t *Tree) derived() *Tree {
	other := newTree()
	other.spool, other.borrowed, other.Remote = t.spool, true, t.Remote
	return other
}

func (t *Tree) addFile(f *File) {
	f.Tree, f.Path = t, t.PathOf(f.Name)
	t.Files = append(t.Files, f)
	if slash := strings.LastIndexByte(f.Name, '/'); slash > 0 {
		t.addFolder(f.Name[:slash])
	}
}

func (t *Tree) addLink(l *Link) {
	t.Links = append(t.Links, l)
	t.links[l.Name] = l
	t.addFolder(path.Dir(l.Name))
}

func (t *Tree) addFolder(name string) {
	for ; !t.folders[name]; name = path.Dir(name) {
		t.folders[name] = true
	}
}

func (t *Tree) finish() *Tree {
	slices.SortFunc(t.Files, func(a, b *File) int { return strings.Compare(a.Name, b.Name) })
	for i, f := range t.Files {
		f.Index = i
	}
	t.index, t.taken = indexFiles(t.Files), nil
	t.GitFolders = slices.Sorted(slices.Values(t.GitFolders))
	slices.SortFunc(t.Links, func(a, b *Link) int { return strings.Compare(a.Name, b.Name) })
	for _, l := range t.Links {
		l.State = t.follow(l.Name).state
	}
	return t
}

// PathOf spells a name in this tree as the package's reports do: a.usdz[b.usdz[c.png]].
func (t *Tree) PathOf(name string) string {
	for ; t.Archive != nil; t = t.Archive.Tree {
		name = t.Archive.Name + "[" + name + "]"
	}
	return name
}

// File returns the file with exactly this name, following no link, or nil.
func (t *Tree) File(name string) *File { return t.index.find(t.Files, name) }

// HasFolder reports whether a folder has exactly this name. The top is ".".
func (t *Tree) HasFolder(name string) bool { return t.folders[name] }

// EmptyFolders returns the folders that hold nothing at all.
func (t *Tree) EmptyFolders() (empty []string) {
	holds := map[string]bool{".": true}
	for _, name := range t.folded() {
		holds[path.Dir(name.Name)] = true
	}
	for _, name := range t.folded() {
		if name.IsFolder && !holds[name.Name] {
			empty = append(empty, name.Name)
		}
	}
	return empty
}

// Below returns the files under a folder, at any depth.
func (t *Tree) Below(folder string) []*File {
	if folder == "." {
		return t.Files
	}
	return withPrefix(t.Files, folder+"/", func(f *File) string { return f.Name })
}

// Close releases the folder or archive that the tree was opened on.
func (t *Tree) Close() error {
	switch {
	case t.borrowed:
		return nil
	case t.closer == nil:
		return t.spool.close()
	}
	return errors.Join(t.spool.close(), t.closer.Close())
}
