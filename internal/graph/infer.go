package graph

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/store"
)

// Infer returns those of the candidates, which must be sorted, that no other file names, and the first member
// of each cycle that nothing outside it names.
func (g *Graph) Infer(ctx context.Context, candidates []*store.File) ([]*store.File, error) {
	for _, file := range candidates {
		g.node(routeTo(file))
	}
	if err := g.load(ctx); err != nil {
		return nil, err
	}
	certain, all := adjacency{}, adjacency{}
	add := func(from, to *store.File, doubt Doubt) {
		from, to = from.Outermost(), to.Outermost()
		if from != to && formats.Of(to.Name) != formats.Leaf {
			if all[from] = append(all[from], to); doubt == Certain {
				certain[from] = append(certain[from], to)
			}
		}
	}
	scoped := false
	for _, n := range g.nodes {
		if n.body == nil {
			continue
		}
		scoped = scoped || len(n.scoped) > 0
		for _, l := range n.links {
			for _, t := range l.targets {
				add(n.file, t.file, t.doubt)
			}
		}
	}
	roots := certain.sources(candidates)
	if scoped {
		// Expressions and search paths name files only once there is a root to resolve them from.
		trial, err := g.Walk(ctx, roots, nil)
		if err != nil {
			return nil, err
		}
		for _, edge := range trial.Edges {
			add(edge.From, edge.To, edge.Doubt)
		}
		roots = certain.sources(candidates)
	}
	// A layer that another root might name, such as a clip out of range, is no root, unless the doubt is mutual.
	tops := map[*store.File]bool{}
	all.reversed().flood(tops, all.sources(roots)...)
	return slices.DeleteFunc(roots, func(root *store.File) bool { return !tops[root] }), nil
}

type adjacency map[*store.File][]*store.File

// sources returns the first candidate of each group that no other candidate leads into. A flood that starts
// in such a group is never covered by an earlier one, and any other is covered by a later one.
func (a adjacency) sources(candidates []*store.File) []*store.File {
	var starts, sources []*store.File
	seen := map[*store.File]bool{}
	for _, file := range candidates {
		if !seen[file] {
			starts = append(starts, file)
			a.flood(seen, file)
		}
	}
	clear(seen)
	for _, file := range slices.Backward(starts) {
		if !seen[file] {
			sources = append(sources, file)
			a.flood(seen, file)
		}
	}
	slices.Reverse(sources)
	return sources
}

func (a adjacency) flood(seen map[*store.File]bool, pending ...*store.File) {
	for len(pending) > 0 {
		file := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !seen[file] {
			seen[file], pending = true, append(pending, a[file]...)
		}
	}
}

func (a adjacency) reversed() adjacency {
	back := adjacency{}
	for from, targets := range a {
		for _, to := range targets {
			back[to] = append(back[to], from)
		}
	}
	return back
}

// Exclusive counts, for each root, the files of the package that no other root needs, itself included.
func (w *Walk) Exclusive(roots []*store.File) []int {
	needs := adjacency{}
	for _, edge := range w.Edges {
		if !edge.Maybe {
			needs[edge.From] = append(needs[edge.From], edge.To)
		}
	}
	// A file's owner changes at most twice, to one root and then to several, so this is linear.
	const several = -1
	owners := map[*store.File]int{}
	for i, root := range roots {
		for pending := []*store.File{root}; len(pending) > 0; {
			file := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			switch owner, owned := owners[file]; {
			case !owned:
				owners[file] = i
			case owner != i && owner != several:
				owners[file] = several
			default:
				continue
			}
			pending = append(pending, needs[file]...)
		}
	}
	counts := make([]int, len(roots))
	for file, owner := range owners {
		if owner != several && file.Tree.Archive == nil {
			counts[owner]++
		}
	}
	return counts
}
