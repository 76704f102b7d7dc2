package opens

import (
	"maps"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/compose"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/store"
)

// Select follows the authored variant selections, and those that override them.
func (p *Package) Select(variants map[string]string) (*compose.Selection, error) {
	for _, set := range slices.Sorted(maps.Keys(variants)) {
		const mostNames = 12
		switch names := p.Scene.Variants(set); {
		case len(p.Walk.Blind) > 0: // it may stand in what could not be read
		case len(names) == 0:
			return nil, usage.Errorf("no prim has a variant set named %s", set)
		case !slices.Contains(names, variants[set]):
			return nil, usage.Errorf("the variant set %s has no variant %s; it has %s", set, variants[set], words.List(names, mostNames))
		}
	}
	return p.Scene.Select(p.rootsAsLayers(), variants), nil
}

// Selected returns the needed files that a selection may load.
func (p *Package) Selected(selection *compose.Selection) map[*store.File]bool {
	edges := map[*store.File][]*resolve.Edge{}
	for i := range p.Walk.Edges {
		if edge := &p.Walk.Edges[i]; !edge.Maybe {
			edges[edge.From] = append(edges[edge.From], edge)
		}
	}
	// A layer that is reached by any other way than arcs is not composed here, so all of it counts.
	type visit struct {
		file     *store.File
		composed bool
	}
	selected, seen := map[*store.File]bool{}, map[visit]bool{}
	var pending []visit
	for _, root := range p.Roots {
		pending = append(pending, visit{root, true})
	}
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[v] {
			continue
		}
		seen[v], selected[v.file] = true, true
		if v.file.Original != nil {
			selected[v.file.Original] = true
		}
		var loaded map[arcPath]bool
		if v.composed && len(edges[v.file]) > 0 {
			loaded = p.loadedPaths(v.file, selection)
		}
		for _, edge := range edges[v.file] {
			if kind := edge.Ref.Kind; loaded == nil || loaded[arcPath{v.file, kind, edge.Ref.Path}] {
				pending = append(pending, visit{edge.To, v.composed && (isArc(kind) || kind == resolve.ArchiveRoot)})
			}
		}
	}
	return selected
}

// loadedPaths returns nil where all of a file's paths count. The walk keeps one site of each path, so it reads them all.
func (p *Package) loadedPaths(file *store.File, selection *compose.Selection) map[arcPath]bool {
	if p.Outline(file, false) == nil || !p.Scene.Holds(file) {
		return nil
	}
	layer := p.Reread(file, asset.Options{})
	if layer == nil {
		return nil
	}
	loaded := map[arcPath]bool{}
	for i := range layer.Refs {
		if ref := &layer.Refs[i]; selection.Loads(file, ref) {
			loaded[arcPath{file, ref.Kind, ref.Path}] = true
		}
	}
	return loaded
}
