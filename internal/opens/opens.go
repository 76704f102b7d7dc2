// Package opens judges whether a package whose files are all there also opens: its arcs and clips, the tokens in its
// paths, and its names on other systems.
package opens

import (
	"context"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/compose"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Package is a walked package, with its layer stacks. It is not safe for concurrent use.
type Package struct {
	Walk *resolve.Walk
	// Roots holds those that someone would open.
	Roots []*store.File
	Scene *compose.Scene
	// Mendable holds the paths whose findings have a Fix, once they are judged.
	Mendable []Mendable

	ctx     context.Context
	pool    *work.Pool
	layers  map[*store.File]*asset.Layer
	targets map[arcPath][]*store.File
	// rootLayers holds the root layer of each usdz that is opened as a layer.
	rootLayers map[*store.File]*store.File
}

// Mendable is a path of a file, and what to write in its place.
type Mendable struct {
	From *store.File
	Ref  *asset.Ref
	rule.Fix
}

// arcPath is the path of a sublayer, reference or payload in a layer.
type arcPath struct {
	from *store.File
	kind asset.Kind
	path string
}

// New opens the layer stacks of a walk. With guessed, every layer was taken for a root, though a sublayer or a clip
// need not make sense alone: then those that others name do not count.
func New(ctx context.Context, pool *work.Pool, walk *resolve.Walk, roots []*store.File, guessed bool) *Package {
	p := &Package{
		Walk: walk, ctx: ctx, pool: pool, rootLayers: map[*store.File]*store.File{},
		layers: make(map[*store.File]*asset.Layer, len(walk.Layers)), targets: make(map[arcPath][]*store.File, len(walk.Layers)),
	}
	for _, layer := range walk.Layers {
		p.layers[layer.File] = layer.Layer
	}
	p.indexArcs()
	p.Scene = compose.New(ctx, p)
	namedByArc := map[*store.File]bool{}
	for i := 0; guessed && i < len(walk.Edges); i++ {
		edge := &walk.Edges[i]
		namedByArc[edge.To] = namedByArc[edge.To] || isArc(edge.Ref.Kind)
	}
	for _, root := range roots {
		if _, named := namedByArc[root]; !named {
			p.addRoot(root)
		}
	}
	// Of a circle that nothing outside it names, the first stands for all.
	for _, root := range roots {
		if namedByArc[root] && !p.Scene.Holds(p.LayerOf(root)) {
			p.addRoot(root)
		}
	}
	return p
}

func (p *Package) addRoot(root *store.File) {
	p.Roots = append(p.Roots, root)
	p.Scene.Add(p.LayerOf(root))
}

func isArc(kind asset.Kind) bool {
	return kind == asset.Sublayer || kind == asset.Reference || kind == asset.Payload
}

func (p *Package) indexArcs() {
	for i := range p.Walk.Edges {
		if edge := &p.Walk.Edges[i]; edge.Ref.Kind == resolve.ArchiveRoot {
			p.rootLayers[edge.From] = edge.To
		}
	}
	for i := range p.Walk.Edges {
		edge := &p.Walk.Edges[i]
		if edge.Maybe || !isArc(edge.Ref.Kind) || tokenIn(edge) != "" || p.leadsThrough(i) {
			continue
		}
		key, to := arcPath{edge.From, edge.Ref.Kind, edge.Ref.Path}, p.LayerOf(edge.To)
		if known := p.targets[key]; !slices.Contains(known, to) {
			p.targets[key] = append(known, to)
		}
	}
}

// leadsThrough reports whether an edge only keeps a file that the path needs on its way: the usdz that holds an entry,
// or the file behind a link.
func (p *Package) leadsThrough(index int) bool {
	edge := &p.Walk.Edges[index]
	if index > 0 && p.Walk.Edges[index-1].Ref == edge.Ref && p.Walk.Edges[index-1].To.Original == edge.To {
		return true
	}
	name, _, _ := strings.Cut(edge.Ref.Path, formatArguments)
	return strings.HasSuffix(name, "]") && !strings.HasSuffix(edge.To.Path, name[len(strings.TrimRight(name, "]")):])
}

const formatArguments = ":SDF_FORMAT_ARGS:"

// LayerOf returns the root layer of a usdz, and any other file as it is.
func (p *Package) LayerOf(file *store.File) *store.File {
	for p.rootLayers[file] != nil {
		file = p.rootLayers[file]
	}
	return file
}

func (p *Package) rootsAsLayers() []*store.File {
	layers := make([]*store.File, len(p.Roots))
	for i, root := range p.Roots {
		layers[i] = p.LayerOf(root)
	}
	return layers
}

// Targets implements compose.Source.
func (p *Package) Targets(layer *store.File, kind asset.Kind, path string) []*store.File {
	return p.targets[arcPath{layer, kind, path}]
}

// Outline implements compose.Source.
func (p *Package) Outline(file *store.File, whole bool) *asset.Outline {
	layer := p.layers[file]
	if whole {
		layer = p.Reread(file, asset.Options{Prims: format.AllPrims})
	}
	if layer == nil {
		return nil
	}
	return layer.Outline
}

// Reread reads a needed layer again, for more than the walk keeps. It returns nil for any other file, and if that fails.
func (p *Package) Reread(file *store.File, opts asset.Options) *asset.Layer {
	if p.layers[file] == nil {
		return nil
	}
	content, err := format.Read(p.ctx, &p.pool.Meter, file, format.USD, format.Options{Options: opts})
	if err != nil {
		return nil
	}
	return &content.Layer
}

// Judge returns the faults of the needed layers. It fails only when the context ends.
func (p *Package) Judge() ([]rule.Finding, error) {
	findings, err := p.Scene.Judge(p.pool, p.rootsAsLayers())
	return slices.Concat(findings, p.judgeEdges(), p.judgeClips(), p.judgeCrates(), p.judgeArchives()), err
}

// At returns a finding about a path that a file holds.
func At(broken *rule.Rule, file *store.File, ref *asset.Ref, message, hint string) rule.Finding {
	return rule.Finding{
		Rule: broken, File: file.Path, Line: ref.Line, Column: ref.Column, Site: ref.Site, Target: ref.Path, Message: message, Hint: hint,
	}
}
