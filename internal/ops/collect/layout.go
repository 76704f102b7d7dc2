package collect

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
)

const externalFolder = "external"

// layout gives each name its place in the package. What lies below home stays where it is.
//
// The rest is grouped by the branch that it leaves home's ancestors by. A group keeps its inner shape, so that tiles,
// clips and the paths among its files go on working, and moves to external/ under the name of the deepest folder that
// holds all of it. The folders above that, such as a user's name, are thus not published.
type layout struct {
	home   string
	groups map[branch]*group
	// taken holds, folded, what home itself has below external/.
	taken map[string]bool
}

// branch is a subfolder of one of home's ancestors or, without a name, the files in that ancestor itself.
type branch struct{ ancestor, name string }

type group struct {
	folder, place string
	holdsModules  bool
}

func newLayout(home string) *layout {
	return &layout{home: home, groups: map[branch]*group{}, taken: map[string]bool{}}
}

func (l *layout) branchOf(folder string) branch {
	for ancestor := path.Dir(l.home); ; ancestor = path.Dir(ancestor) {
		if rest, below := cutFolder(folder, ancestor); below {
			name, _, _ := strings.Cut(rest, "/")
			return branch{ancestor, name}
		}
	}
}

// add makes room for a file, or for a name in any other folder that must keep its shape.
func (l *layout) add(name string) {
	folder := path.Dir(name)
	if rest, below := cutFolder(name, l.home); below {
		if first, rest, isFolder := strings.Cut(words.Fold(rest), "/"); first == externalFolder && isFolder {
			second, _, _ := strings.Cut(rest, "/")
			l.taken[second] = true
		} else if first == externalFolder {
			l.taken[""] = true
		}
		return
	}
	key := l.branchOf(folder)
	if l.groups[key] == nil {
		l.groups[key] = &group{folder: folder}
	}
	g := l.groups[key]
	for _, below := cutFolder(folder, g.folder); !below; _, below = cutFolder(folder, g.folder) {
		g.folder = path.Dir(g.folder)
	}
	g.holdsModules = g.holdsModules || format.Of(name) == format.MDL
}

// settle names the groups, once all is added.
func (l *layout) settle() {
	top := externalFolder
	if l.taken[""] { // a file has the name
		top += "_files"
	}
	keys := slices.SortedFunc(maps.Keys(l.groups), func(a, b branch) int {
		if a.ancestor != b.ancestor {
			return len(b.ancestor) - len(a.ancestor)
		}
		return strings.Compare(a.name, b.name)
	})
	for _, key := range keys {
		g, base := l.groups[key], "parent"
		if key.name != "." {
			base = plainName(path.Base(g.folder), g.holdsModules)
		}
		name := base
		for n := 2; l.taken[words.Fold(name)]; n++ {
			name = fmt.Sprint(base, "_", n)
		}
		l.taken[words.Fold(name)], g.place = true, top+"/"+name
	}
}

// plainName drops the colon of a drive and the dot that hides a folder. An MDL import needs an identifier.
func plainName(name string, forModules bool) string {
	name = strings.Map(func(r rune) rune {
		if forModules && (r|0x20 < 'a' || r|0x20 > 'z') && (r < '0' || r > '9') {
			return '_'
		}
		return r
	}, strings.Trim(name, ".:"))
	if name == "" {
		return "files"
	}
	return name
}

// folder returns the place of a folder, if it has one.
func (l *layout) folder(name string) (place string, ok bool) {
	if rest, below := cutFolder(name, l.home); below {
		return rest, true
	}
	if g := l.groups[l.branchOf(name)]; g != nil {
		if rest, below := cutFolder(name, g.folder); below {
			return path.Join(g.place, rest), true
		}
	}
	return "", false
}

// place returns that of a file or a pattern.
func (l *layout) place(name string) (place string, ok bool) {
	if name == l.home {
		return ".", true
	}
	folder, ok := l.folder(path.Dir(name))
	return path.Join(folder, path.Base(name)), ok
}
