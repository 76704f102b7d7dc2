// Package resolve turns the paths that files hold into edges between a package's files, walking from its roots.
// Package format says where each kind of path is looked for. What is wrong with a path comes back as a Fault,
// for others to word.
//
// It works in two steps. Loading reads each file once, in parallel, and resolves every path whose meaning does
// not depend on how the file was reached. Walking is sequential, so that its order never varies, and resolves
// the rest: expressions, clip sets, and search paths that may lie beside the root layer.
package resolve

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

// MaxRoutes bounds the ways in which one file is read: through different links, or for different includers.
// Links that point at their own folder would otherwise make them endless.
const MaxRoutes = 4096

// Options adjusts resolution.
type Options struct {
	// Variables override every layer's expressionVariables.
	Variables map[string]string
	// RuntimeModules are globs for further paths that the runtime supplies.
	RuntimeModules []string
	// Redirect, if set, gives the path to try in place of one that a file holds. Workers call it at once.
	Redirect func(from *store.File, kind asset.Kind, path string) string
	// KeepUses fills Walk.Uses.
	KeepUses bool
}

// Resolver holds what has been read of one package. It is not safe for concurrent use.
type Resolver struct {
	tree     *store.Tree
	pool     *work.Pool
	opts     Options
	segments *segments
	indexes  sync.Map // from a tree to the function that indexes its names once
	// nodes holds every node by its id. Most are found by their file, in plain, and the others by their route.
	nodes       []*node
	plain       perFile[*node]
	others      map[route]*node
	routes      map[*store.File]int
	expressions map[string]parsedExpression
	// loaded counts the nodes that are read.
	loaded int
}

// New returns a Resolver over tree that has read nothing yet.
func New(tree *store.Tree, pool *work.Pool, opts Options) *Resolver {
	return &Resolver{
		tree: tree, pool: pool, opts: opts, segments: newSegments(tree),
		others: map[route]*node{}, routes: map[*store.File]int{}, expressions: map[string]parsedExpression{},
	}
}

// Names returns the index of all files of the package's tree, or of a usdz's.
func (g *Resolver) Names(tree *store.Tree) *names.Index {
	index, known := g.indexes.Load(tree)
	if !known {
		index, _ = g.indexes.LoadOrStore(tree, sync.OnceValue(func() *names.Index { return names.NewIndex(tree.Files) }))
	}
	return index.(func() *names.Index)()
}

// node returns the node for a route, which the next load reads if it is new. A file that names nothing has none.
func (g *Resolver) node(r route) *node {
	if r.format == format.Leaf && !r.container {
		return nil
	}
	if r == routeTo(r.file) {
		at := g.plain.at(r.file)
		if *at == nil {
			*at = g.addNode(r)
		}
		return *at
	}
	if n := g.others[r]; n != nil {
		return n
	}
	if g.routes[r.file]++; g.routes[r.file] > MaxRoutes {
		r = route{file: r.file, format: r.format}
		if g.others[r] == nil {
			g.others[r] = g.addNode(r)
			g.others[r].fail(&asset.Error{Limit: true, Message: fmt.Sprintf("it is reached by more than %d routes through links or includes", MaxRoutes)})
		}
	} else {
		g.others[r] = g.addNode(r)
	}
	return g.others[r]
}

func (g *Resolver) addNode(r route) *node {
	g.nodes = append(g.nodes, newNode(r, len(g.nodes)))
	return g.nodes[len(g.nodes)-1]
}

// load reads the new nodes and all that they lead to, level by level. Workers read; the caller merges.
func (g *Resolver) load(ctx context.Context) error {
	for g.loaded < len(g.nodes) {
		level := g.nodes[g.loaded:]
		g.loaded = len(g.nodes)
		// The largest starts first, or it would end long after the others.
		largest := slices.Index(level, slices.MaxFunc(level, func(a, b *node) int { return cmp.Compare(a.file.Size, b.file.Size) }))
		if err := g.pool.Each(ctx, len(level), func(i int) { g.read(ctx, level[(largest+i)%len(level)]) }); err != nil {
			return err
		}
		for _, n := range level {
			g.connect(n)
		}
	}
	return nil
}

func (g *Resolver) connect(n *node) {
	wanted := n.ownNeeds()
	for i := range n.links {
		targets := n.links[i].targets
		for j := range targets {
			if child := g.node(targets[j].route); child != nil {
				targets[j].node, child.parents, wanted = child, append(child.parents, int32(n.id)), wanted|child.needs
			}
		}
	}
	// Needs pass up to every node above.
	for pending := []int32{int32(n.id)}; wanted != 0 && len(pending) > 0; {
		n, pending = g.nodes[pending[len(pending)-1]], pending[:len(pending)-1]
		if n.needs|wanted != n.needs {
			n.needs |= wanted
			pending = append(pending, n.parents...)
		}
	}
}

// perFile is a value for each file of any tree, without the cost of a map.
type perFile[T any] struct {
	trees map[*store.Tree][]T
	// last is the tree that was asked of last, which is nearly always the next too.
	last   *store.Tree
	values []T
}

func (p *perFile[T]) at(f *store.File) *T {
	if f.Tree != p.last {
		if p.trees == nil {
			p.trees = map[*store.Tree][]T{}
		}
		if p.trees[f.Tree] == nil {
			p.trees[f.Tree] = make([]T, len(f.Tree.Files))
		}
		p.last, p.values = f.Tree, p.trees[f.Tree]
	}
	return &p.values[f.Index]
}

// get changes nothing, so it is safe for concurrent use.
func (p *perFile[T]) get(f *store.File) (value T) {
	if f != nil {
		if values := p.trees[f.Tree]; values != nil {
			value = values[f.Index]
		}
	}
	return value
}
