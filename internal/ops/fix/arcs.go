package fix

import (
	"context"
	"path"
	"path/filepath"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/format/rewrite"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/store"
)

// followArcs changes each deleted or reordered path with the arc that it cancels, and reports whether that is news.
func (m *mender) followArcs(ctx context.Context, result *audit.Result) (changed bool, err error) {
	var layers []*file
	for _, current := range result.Files {
		if current.Status != audit.Unreachable && current.Status != audit.Companion && format.Of(current.Name) == format.USD && !format.IsUsdz(current.Name) {
			if f := m.fileFor(current.File); !f.scanned {
				f.scanned, layers = true, append(layers, f)
			}
		}
	}
	if err := m.run.Pool.Each(ctx, len(layers), func(i int) { layers[i].cancels = rewrite.Cancelled(layers[i].File) }); err != nil {
		return false, err
	}
	arcs, causes := repath.Arcs{}, map[string][]func(string){}
	for _, f := range m.files {
		for key, c := range f.changes {
			if repath.Cancellable(key.Kind) && c.Obstacle == "" {
				name := nameOf(c.folder, c.New)
				arcs.Note(f.Tree, c.folder, c.Old, name)
				causes[name] = append(causes[name], func(why string) { f.block(c, why) })
			}
		}
	}
	for _, f := range m.files {
		for _, old := range f.cancels {
			key, folder := rewrite.Path{Kind: asset.Cancelled, File: old}, path.Dir(f.Name)
			name, follows := arcs.Find(f.Tree, folder, old)
			if !follows { // an absolute path cancels a relative one, until the folder is moved
				name, follows = m.inside(f.File, old)
				follows = follows && f.Tree.File(name) != nil
			}
			switch c := f.changes[key]; {
			case follows && f.failure != "":
				for _, block := range causes[name] {
					block(f.Path + " deletes it, and cannot be changed to match")
					changed = true
				}
			case follows && pathTo(folder, name) != old:
				if now := pathTo(folder, name); c == nil || c.New != now {
					f.changes[key] = &change{Change: Change{File: f.Path, Ref: asset.Ref{Kind: key.Kind, Path: old}, Old: old, New: now, Reason: Cancelled, Sure: true}}
					f.stale, changed = true, true
				}
			case c != nil:
				delete(f.changes, key)
				f.stale, changed = true, true
			}
		}
	}
	return changed, nil
}

func staysAsWritten(name string) bool { return repath.IsForeign(name) || expr.IsExpression(name) }

func nameOf(folder, written string) string {
	if staysAsWritten(written) {
		return written
	}
	return path.Join(folder, written)
}

func pathTo(folder, name string) string {
	if staysAsWritten(name) {
		return name
	}
	return resolve.Relative(folder, name)
}

// inside returns the name in the package that an absolute path leads to.
func (m *mender) inside(from *store.File, written string) (name string, ok bool) {
	if dir := m.original.Place.Dir; dir != "" && from.Tree.Archive == nil && filepath.IsAbs(written) {
		if name, err := filepath.Rel(examine.Absolute(dir), written); err == nil && filepath.IsLocal(name) {
			return filepath.ToSlash(name), true
		}
	}
	return "", false
}
