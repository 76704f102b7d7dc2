package collect

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/format/rewrite"
	"github.com/usdreach/usdreach/internal/ops/fix"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Moved is the reason for a change that only follows a file to its new place.
const Moved = "moved"

// changes is what changes in one file.
type changes struct {
	paths   map[rewrite.Path]*fix.Change
	recodes bool
}

func (p *planner) changesTo(file *store.File) *changes {
	if p.changes[file] == nil {
		p.changes[file] = &changes{paths: map[rewrite.Path]*fix.Change{}}
	}
	return p.changes[file]
}

// placeIn returns where a name of a file's own tree is in the package. Nothing moves within a usdz.
func (p *planner) placeIn(tree *store.Tree, name string) (string, bool) {
	if tree != p.tree {
		return name, true
	}
	outer := outerOf(name)
	place, ok := p.layout.place(outer)
	return place + name[len(outer):], ok
}

func (p *planner) folderIn(tree *store.Tree, folder string) (string, bool) {
	if tree != p.tree {
		return folder, true
	}
	return p.layout.folder(folder)
}

// newPath returns a file's Path in the package.
func (p *planner) newPath(file *store.File) string {
	outer := file.Outermost()
	place, _ := p.layout.place(outer.Name)
	return place + file.Path[len(outer.Name):]
}

// respell finds the paths that must change, and what to.
func (p *planner) respell(context.Context) error {
	for i := range p.walk.Uses {
		u := &p.walk.Uses[i]
		if !p.taken[u.From.Outermost()] || !p.leadsToTaken(u) && p.folderOf(u) == "" {
			continue
		}
		if value := p.newValue(u); value != u.Value {
			p.change(u, value)
		}
	}
	for _, f := range p.walk.Faults {
		if f.Kind == resolve.Misencoded && format.Of(f.File.Name) == format.USD {
			p.changesTo(f.File).recodes = true
		}
	}
	return nil
}

// newValue returns what a path must be in the package. One that still works stays, unless it is a layer's search path.
func (p *planner) newValue(u *resolve.Use) string {
	rules, tree := format.SearchFor(u.Ref.Kind), u.From.Tree
	value, arguments := u.Value, ""
	if rules.InLayer {
		value, arguments = repath.CutArguments(value)
	}
	target, placed := p.placeIn(tree, u.Spelled)
	if !placed || tree != p.tree && u.Targets[0].File.Outermost() != u.From.Outermost() {
		return u.Value // the audit of the package tells whether it still works
	}
	own, _ := p.folderIn(tree, u.Folder)
	base, hasBase := p.folderIn(tree, u.Base)
	if rules.InLayer || !hasBase {
		base = own
	}
	switch {
	case (repath.IsAnchored(value) || !rules.InLayer && hasBase) && path.Join(base, value) == target:
		return u.Value
	case rules.Rooted != nil: // a search root is the consumer's to set
		base = own
	}
	if target == base {
		return "./"
	}
	return resolve.Relative(base, target) + arguments
}

func (p *planner) change(u *resolve.Use, value string) {
	key, all := rewrite.Path{Kind: u.Ref.Kind, File: u.Value}, p.changesTo(u.From).paths
	isExpression := format.SearchFor(u.Ref.Kind).InLayer && expr.IsExpression(u.Ref.Path)
	if isExpression {
		key.File = u.Ref.Path
	}
	c := all[key]
	if isExpression {
		current := key.File
		if c != nil {
			current = c.New
		}
		// Another value may have made the change. Where no string can take it, the audit of the package will tell.
		_, isDone := repath.Respell(current, value, value)
		respelled, ok := repath.Respell(current, u.Value, value)
		if !ok || c != nil && isDone {
			return
		}
		value = respelled
	} else if c != nil {
		return
	}
	if c == nil {
		c = &fix.Change{File: p.newPath(u.From), Ref: *u.Ref, Old: key.File, Reason: Moved, Sure: true}
		all[key] = c
	}
	local, _ := repath.CutArguments(p.localize(u.From, u.Ref.Kind, u.Value))
	c.New, c.Sure = value, c.Sure && !p.found[sought{u.From.Name, u.Ref.Kind, local}].guessed
}

// rewrite makes the patches.
func (p *planner) rewrite(ctx context.Context) error {
	arcs := p.movedArcs()
	files := slices.Collect(maps.Keys(p.changes))
	if len(arcs) > 0 || len(p.layout.groups) > 0 {
		for _, layer := range p.walk.Layers {
			if p.changes[layer.File] == nil && p.taken[layer.File.Outermost()] {
				files = append(files, layer.File)
			}
		}
	}
	type outcome struct {
		patch     asset.Patch
		unmade    []rewrite.Path
		cancelled map[string]string
		err       error
	}
	outcomes := make([]outcome, len(files))
	if err := p.run.Pool.Each(ctx, len(files), func(i int) {
		o := &outcomes[i]
		o.cancelled = map[string]string{}
		changes := &rewrite.Changes{Cancelled: func(old string) string {
			now := p.newCancelled(files[i], old, arcs)
			if now != old {
				o.cancelled[old] = now
			}
			return now
		}}
		for _, c := range cmp.Or(p.changes[files[i]], &noChanges).paths {
			changes.Add(&c.Ref, c.Old, c.New)
		}
		o.patch, o.unmade, o.err = rewrite.File(files[i], changes)
	}); err != nil {
		return err
	}
	patches := map[*store.File]asset.Patch{}
	for i, o := range outcomes {
		file, made := files[i], cmp.Or(p.changes[files[i]], &noChanges)
		if o.err != nil {
			p.refuse(rule.Finding{File: file.Path}, rule.PathEscapes, "cannot be given its new paths: "+rule.Cause(o.err), "Correct it, or its paths, by hand.")
		}
		for _, key := range o.unmade {
			c := made.paths[key]
			p.refuse(placeOf(file, &c.Ref), rule.PathEscapes, c.Ref.Path+" must become "+c.New+", which its format has no way to spell there",
				"Move the file that it names below the root's folder, and correct the path.")
		}
		if o.patch != nil {
			patches[file] = o.patch
		}
		p.record(file, made, o.cancelled)
	}
	var failed map[*store.File]error
	p.patches, failed = rewrite.Lift(patches)
	for file, err := range failed {
		p.refuse(rule.Finding{File: file.Path}, rule.ArchiveInvalid, "cannot be given its new paths: "+err.Error(), "Unpack it, and collect its root layer.")
	}
	return nil
}

var noChanges changes

func (p *planner) record(file *store.File, made *changes, cancelled map[string]string) {
	for _, c := range made.paths {
		p.Changes = append(p.Changes, *c)
	}
	for old, now := range cancelled {
		ref := asset.Ref{Kind: asset.Cancelled, Path: old}
		p.Changes = append(p.Changes, fix.Change{File: p.newPath(file), Ref: ref, Old: old, New: now, Reason: fix.Cancelled, Sure: true})
	}
	if made.recodes {
		p.Changes = append(p.Changes, fix.Change{File: p.newPath(file), New: "UTF-8", Reason: rule.Encoding.ID, Sure: true})
	}
}

// movedArcs notes the new place of every reference and payload, once any path or file has moved.
func (p *planner) movedArcs() repath.Arcs {
	arcs := repath.Arcs{}
	if len(p.changes) == 0 && len(p.layout.groups) == 0 {
		return arcs
	}
	for i := range p.walk.Uses {
		if u := &p.walk.Uses[i]; repath.Cancellable(u.Ref.Kind) && p.taken[u.From.Outermost()] && p.leadsToTaken(u) {
			if target, placed := p.placeIn(u.From.Tree, u.Spelled); placed {
				_, arguments := repath.CutArguments(u.Value)
				arcs.Note(u.From.Tree, u.Folder, p.anchorable(u.From, u.Ref.Kind, u.Value), target+arguments)
			}
		}
	}
	return arcs
}

// anchorable makes an absolute path relative, since the two cancel each other.
func (p *planner) anchorable(from *store.File, kind asset.Kind, written string) string {
	if from.Tree != p.tree {
		return written
	}
	return p.localize(from, kind, written)
}

func (p *planner) newCancelled(file *store.File, old string, arcs repath.Arcs) string {
	folder := path.Dir(file.Name)
	target, ok := arcs.Find(file.Tree, folder, p.anchorable(file, asset.Reference, old))
	own, _ := p.folderIn(file.Tree, folder)
	if !ok || repath.IsAnchored(old) && path.Join(own, old) == target {
		return old
	}
	return resolve.Relative(own, target)
}
