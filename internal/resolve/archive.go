package resolve

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// ArchiveRoot is the kind of the edge from a usdz to its root layer.
const ArchiveRoot asset.Kind = "usdz-root"

func (n *node) openArchive() {
	entries, err := n.file.Entries()
	switch {
	case err != nil && n.file.IsPointer():
		n.failAsPointer()
	case err != nil:
		n.fail(err)
	case len(entries.Faults) > 0:
		n.report(BadArchive, &Detail{Entries: entries})
	}
	n.entries = entries
}

// linkRootLayer is for a usdz that is opened as a layer. One that only holds pictures for others needs none.
func (n *node) linkRootLayer() {
	if n.entries == nil {
		return
	}
	root := RootLayer(n.entries)
	if root == nil || root.Name != n.entries.First {
		n.report(NoRootLayer, &Detail{Entries: n.entries})
	}
	if root != nil {
		n.links = append(n.links, link{use{ref: &asset.Ref{Kind: ArchiveRoot, Path: root.Name}, count: 1}, outcome{targets: []target{{route: routeTo(root)}}}})
	}
}

// RootLayer returns a usdz's first entry or, where that is no layer, its first layer. It may be nil.
func RootLayer(entries *store.Tree) *store.File {
	for _, name := range entries.Order {
		if IsLayer(name) {
			return entries.File(name)
		}
	}
	return nil
}

// IsLayer reports whether a name is that of a USD file, and not of the ._name that macOS leaves beside one.
func IsLayer(name string) bool {
	return format.Of(name) == format.USD && !strings.HasPrefix(path.Base(name), "._")
}

// splitEntry parts a.usdz[b.usdz[c.png]] into a.usdz and b.usdz[c.png].
func splitEntry(name string) (outer, inner string) {
	if !strings.HasSuffix(name, "]") {
		return name, ""
	}
	for i := range len(name) - 2 {
		if name[i] == '[' && format.IsUsdz(name[max(0, i-len(".usdz")):i]) {
			return name[:i], name[i+1 : len(name)-1]
		}
	}
	return name, ""
}

// packageOf returns chair.glb for chair.glb[oak.png], by which a plug-in's file format names a part of its file.
// It is "" for any other path.
func packageOf(name string) string {
	folder := name[:strings.LastIndexByte(name[:strings.IndexByte(name+"[", '[')], '/')+1]
	base, _, _ := strings.Cut(name[len(folder):], "[")
	if !strings.HasSuffix(name, "]") || path.Ext(base) == "" || format.NamesNothing(base) || format.Of(base) == format.USD {
		return ""
	}
	return folder + base
}

// slashed returns a path with forward slashes. Brackets in an entry's name are escaped, not parted by backslashes.
func slashed(written string) (name string, hadBackslash bool) {
	if !strings.Contains(written, `\`) {
		return written, false
	}
	if outer, inner := splitEntry(written); inner != "" {
		written = outer + "[" + strings.NewReplacer(`\[`, "[", `\]`, "]").Replace(inner) + "]"
	}
	return strings.ReplaceAll(written, `\`, "/"), strings.Contains(written, `\`)
}
