package resolve

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/graph"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// Infer returns those of the candidates, which must be sorted, that no other file names, and the first member
// of each cycle that nothing outside it names.
func (g *Resolver) Infer(ctx context.Context, candidates []*store.File) ([]*store.File, error) {
	for _, file := range candidates {
		g.node(routeTo(file))
	}
	if err := g.load(ctx); err != nil {
		return nil, err
	}
	var edges []graph.Edge
	add := func(from, to *store.File, doubt Doubt) {
		if from, to = from.Outermost(), to.Outermost(); from != to && format.Of(to.Name) != format.Leaf {
			edges = append(edges, graph.Edge{From: from.Name, To: to.Name, Maybe: doubt != Certain})
		}
	}
	scoped := false
	for _, n := range g.nodes {
		scoped = scoped || n.deferred != nil
		for _, l := range n.links {
			for _, t := range l.targets {
				add(n.file, t.file, t.doubt)
			}
		}
	}
	names := make([]string, len(candidates))
	for i, file := range candidates {
		names[i] = file.Name
	}
	if scoped {
		// Expressions, clip sets and search paths name files only once there is a root to resolve them from.
		trial, err := g.Walk(ctx, g.filesNamed(graph.New(edges).Tops(names)), nil)
		if err != nil {
			return nil, err
		}
		for _, edge := range trial.Edges {
			add(edge.From, edge.To, edge.Doubt)
		}
	}
	// A layer that another root might name, such as a clip out of range, is no root, unless the doubt is mutual.
	certain := graph.New(edges)
	roots, all := certain.Tops(names), certain.WithMaybe()
	tops := all.Reversed().Reached(all.Tops(roots)...)
	return g.filesNamed(slices.DeleteFunc(roots, func(root string) bool {
		_, isTop := slices.BinarySearch(tops, root)
		return !isTop
	})), nil
}

func (g *Resolver) filesNamed(names []string) []*store.File {
	files := make([]*store.File, len(names))
	for i, name := range names {
		files[i] = g.tree.File(name)
	}
	return files
}
