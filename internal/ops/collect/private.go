package collect

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/resolve"
)

// guard keeps a layer from having a private file collected, and so published. It goes by where a file really lies,
// whatever links lead there.
type guard struct {
	*gatherer
	// trusted holds the roots' folders, and real all folders by their names in the tree.
	trusted []string
	real    map[string]string
}

func (g *gatherer) newGuard() *guard {
	guard := &guard{gatherer: g, real: map[string]string{}}
	for _, root := range g.roots {
		guard.trusted = append(guard.trusted, guard.realFolder(path.Dir(root)))
	}
	return guard
}

func realName(name string) string {
	if real, err := filepath.EvalSymlinks(pathOf(name)); err == nil {
		return nameOf(real)
	}
	return name
}

func (g *guard) realFolder(name string) string {
	if g.real[name] == "" {
		if parent := g.real[path.Dir(name)]; parent != "" && !g.disk.links[name] && g.disk.listed[path.Dir(name)].entries != nil {
			g.real[name] = path.Join(parent, path.Base(name))
		} else {
			g.real[name] = realName(name)
		}
	}
	return g.real[name]
}

// isLinked reports whether a name below home is a link, or lies behind one.
func (g *guard) isLinked(name string) bool {
	for ; name != g.home && name != "."; name = path.Dir(name) {
		if g.disk.links[name] {
			return true
		}
	}
	return false
}

// objection says why a file may not be taken, or returns "".
func (g *guard) objection(name string) string {
	real := path.Join(g.realFolder(path.Dir(name)), path.Base(name))
	if g.disk.links[name] && !g.run.FollowSymlinks {
		real = realName(name)
	}
	if slices.Contains(g.roots, name) {
		return ""
	}
	why := ""
	for _, folder := range g.trusted {
		way, inside := strings.CutPrefix(resolve.Relative(folder, real), "./")
		hidden := slices.ContainsFunc(strings.Split(way, "/"), func(part string) bool { return part != ".." && strings.HasPrefix(part, ".") })
		switch known := isAsset(real); {
		case inside && (known || !hidden), known && !hidden:
			return ""
		case hidden:
			why = "is hidden, or lies in a hidden folder"
		default:
			why = "lies outside the roots' folders, and is of no known asset type"
		}
	}
	if g.allows(name) || g.allows(real) {
		return ""
	}
	return why
}

// allows matches a glob with a slash against the whole path, and any other against the file's name.
func (g *guard) allows(name string) bool {
	return slices.ContainsFunc(g.Allow, func(glob string) bool {
		if glob = filepath.ToSlash(glob); !strings.Contains(glob, "/") {
			return doublestar.MatchUnvalidated(glob, path.Base(name))
		}
		if !strings.HasPrefix(glob, "**/") {
			glob = nameOf(examine.Absolute(glob))
		}
		_, below := cutFolder(name, glob)
		return below || doublestar.MatchUnvalidated(glob, name)
	})
}

// isAsset reports whether a file's type is one that scenes load, and that holds no secrets as a rule.
func isAsset(name string) bool {
	switch format.Extension(name) {
	case "abc", "bgeo", "bin", "cube", "drc", "hlsl", "mdle", "mdr", "metal", "oso", "ply", "psd", "sbsar", "spz", "stl", "xlf":
		return true
	}
	return format.Of(name) != format.Leaf || format.NamesNothing(name)
}
