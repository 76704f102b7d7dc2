// Package resolve resolves the paths that files hold against a package's file list, and walks from its roots.
//
// It works in two steps. Loading reads each file once, in parallel, and resolves every path whose meaning does
// not depend on how the file was reached. Walking is sequential, so that its order never varies, and resolves
// the rest: expressions, and search paths that may lie beside the root layer.
package resolve

import (
	"context"
	"fmt"
	"path"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// MaxRoutes bounds the ways in which one file is read: through different links, or for different includers.
// Links that point at their own folder would otherwise make them endless.
const MaxRoutes = 4096

// ArchiveRoot is the kind of the edge from a usdz to its root layer.
const ArchiveRoot asset.Kind = "usdz-root"

// Options adjusts resolution.
type Options struct {
	// Variables override every layer's expressionVariables.
	Variables map[string]string
	// RuntimeModules are globs for further search paths that the runtime supplies.
	RuntimeModules []string
}

// Graph holds what has been read of one package. It is not safe for concurrent use.
type Graph struct {
	tree        *store.Tree
	pool        *work.Pool
	opts        Options
	names       *names
	nodes       map[route]*node
	routes      map[*store.File]int
	expressions map[string]parsedExpression
	// unloaded holds the nodes that were named but are not yet read.
	unloaded []*node
}

// New returns a graph over tree that has read nothing yet.
func New(tree *store.Tree, pool *work.Pool, opts Options) *Graph {
	return &Graph{
		tree: tree, pool: pool, opts: opts, names: indexNames(tree),
		nodes: make(map[route]*node, len(tree.Files)), routes: map[*store.File]int{}, expressions: map[string]parsedExpression{},
	}
}

// route is a file together with all that decides what its own paths mean, short of a scope.
type route struct {
	file *store.File
	// name is the path that the file was reached by; behind a link it is not the file's own.
	name string
	// includer is set for a MaterialX include or an MTL library.
	includer includer
	format   format.Format
	// container marks a usdz that is only opened for one of its entries.
	container bool
}

// routeTo reads file as its extension promises.
func routeTo(file *store.File) route { return routeAs(file, file.Name, format.Of(file.Name)) }

func routeAs(file *store.File, name string, as format.Format) route {
	if !as.Readable() {
		name = file.Name
	}
	return route{file: file, name: name, format: as}
}

// node is a route, and what reading it gave.
type node struct {
	route
	*body // nil for a sound file that names nothing
	// needs is what the node, or any node below it, takes from a scope.
	needs   needs
	parents []*node
}

type body struct {
	links []link
	// scoped holds the paths that only a scope can resolve.
	scoped         []use
	variables      map[string]any
	mentions       []asset.Ref
	faults         []rule.Finding
	entries        *store.Tree
	prefix         string
	weakIsAbsolute bool
	// blind is set when the file may name others that could not be seen.
	blind bool
}

// use is a path, and how often the file holds it.
type use struct {
	ref   asset.Ref
	count int
}

// link is a use, resolved.
type link struct {
	use
	outcome
}

func (n *node) folder() string { return path.Dir(n.name) }

// node returns the node for a route, which the next load reads if it is new.
func (g *Graph) node(r route) *node {
	if n := g.nodes[r]; n != nil {
		return n
	}
	if r.name != r.file.Name || r.includer.isSet() {
		if g.routes[r.file]++; g.routes[r.file] > MaxRoutes {
			err := &asset.Error{Limit: true, Message: fmt.Sprintf("it is reached by more than %d routes through links or includes", MaxRoutes)}
			return &node{route: r, body: &body{blind: true, faults: []rule.Finding{rule.Unreadable(r.file.Path, err)}}}
		}
	}
	n := &node{route: r}
	g.nodes[r] = n
	g.unloaded = append(g.unloaded, n)
	return n
}

// load reads the unloaded nodes and all that they lead to, level by level. Workers read; the caller merges.
func (g *Graph) load(ctx context.Context) error {
	for len(g.unloaded) > 0 {
		level := g.unloaded
		g.unloaded = nil
		if err := g.pool.Each(ctx, len(level), func(i int) { g.read(ctx, level[i]) }); err != nil {
			return err
		}
		for _, n := range level {
			if n.body != nil {
				g.connect(n)
			}
		}
	}
	return nil
}

func (g *Graph) connect(n *node) {
	var wanted needs
	for _, u := range n.scoped {
		wanted |= needsOf(u.ref)
	}
	for i := range n.links {
		targets := n.links[i].targets
		for j := range targets {
			child := g.node(targets[j].route)
			targets[j].node = child
			if child.format.Readable() {
				child.parents = append(child.parents, n)
				wanted |= child.needs
			}
		}
	}
	n.need(wanted)
}

// need passes needs up to every node above n.
func (n *node) need(wanted needs) {
	for pending := []*node{n}; len(pending) > 0; {
		n, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if n.needs|wanted != n.needs {
			n.needs |= wanted
			pending = append(pending, n.parents...)
		}
	}
}
