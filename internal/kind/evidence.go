package kind

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// Folder is as much of a folder as it takes to tell what it is. A catalogue's is listed only as far as it is asked.
type Folder interface {
	// Has reports whether a file, link or folder has this name.
	Has(name string) bool
	// Names returns what lies directly in a folder, but nothing through a link.
	Names(folder string) []string
	// File returns a file that may be read, or nil.
	File(name string) *store.File
}

// Evidence is what is known of something that may be a package.
type Evidence struct {
	Folder
	// Zip is the archive's file name, if it is one. HasLayers says that it holds USD files.
	Zip       string
	HasLayers bool
	// Named is set if the user named it, rather than a catalogue around it.
	Named bool
}

// fit is how well some evidence fits a kind.
type fit int

const (
	unlike fit = iota
	likely
	sure
)

// Of returns the kind that the evidence leaves no doubt of, or nil.
func Of(e Evidence) Kind { return first(e, sure) }

// Guess returns the kind to judge something as that should be a package, and holds no other.
func Guess(e Evidence) Kind {
	for _, least := range []fit{sure, likely} {
		if k := first(e, least); k != nil {
			return k
		}
	}
	return SimReady
}

func first(e Evidence, least fit) Kind {
	for _, k := range kinds {
		if k.fit(e) >= least {
			return k
		}
	}
	return nil
}

// UnlistedZip is the evidence of a zip that cannot be listed: its name.
func UnlistedZip(zip *store.File) Evidence { return Evidence{Folder: nothing{}, Zip: zip.Name} }

type nothing struct{}

func (nothing) Has(string) bool         { return false }
func (nothing) Names(string) []string   { return nil }
func (nothing) File(string) *store.File { return nil }

// Evidence returns what the package's files show. In a zip, it looks into a folder that wraps them all.
func (p *Package) Evidence() Evidence {
	if p.Zip == nil {
		return Evidence{Folder: listed{p.Tree, "."}}
	}
	e := Evidence{Folder: listed{p.Tree, "."}, Zip: p.Zip.Name}
	if wrapper := wrapperOf(p.Tree); wrapper != "" && !isOwnFolder(wrapper) {
		e.Folder = listed{p.Tree, wrapper}
	}
	e.HasLayers = slices.ContainsFunc(p.Tree.Files, func(f *store.File) bool { return format.Of(f.Name) == format.USD })
	return e
}

// listed is a folder of a tree.
type listed struct {
	tree *store.Tree
	top  string
}

func (l listed) Has(name string) bool {
	_, found := l.tree.Find(path.Join(l.top, name))
	return found
}

func (l listed) File(name string) *store.File { return l.tree.File(path.Join(l.top, name)) }

func (l listed) Names(folder string) (names []string) {
	folder = path.Join(l.top, folder)
	for _, file := range l.tree.Below(folder) {
		name, _, _ := strings.Cut(strings.TrimPrefix(file.Name, folder+"/"), "/")
		names = append(names, name)
	}
	return slices.Compact(names)
}
