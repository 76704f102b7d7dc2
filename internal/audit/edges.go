package audit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/graph"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/store"
)

// Edges returns the dependencies between the files, and the paths that name none, sorted.
func (r *Result) Edges() []graph.Edge {
	listed := make(map[*store.File]bool, len(r.Files))
	for _, file := range r.Files {
		listed[file.File] = true
	}
	edges := make([]graph.Edge, 0, len(r.Walk.Edges))
	for _, e := range r.Walk.Edges {
		if listed[e.From] && listed[e.To] && (!e.Maybe || !r.Walk.Needs(e.To)) {
			edges = append(edges, publicEdge(e, e.To.Path))
		}
	}
	for _, f := range r.Walk.Faults {
		if f.IsLost() {
			edges = append(edges, publicEdge(resolve.Edge{From: f.File, Ref: f.Ref}, strings.ReplaceAll(f.Path, `\`, "/")))
		}
	}
	pair := func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Kind, b.Kind))
	}
	slices.SortStableFunc(edges, pair)
	return slices.CompactFunc(edges, func(a, b graph.Edge) bool { return pair(a, b) == 0 && a.Missing == b.Missing })
}

func publicEdge(e resolve.Edge, to string) graph.Edge {
	return graph.Edge{
		From: e.From.Path, To: to, Kind: e.Ref.Kind, Path: e.Ref.Path, Site: e.Ref.Site, Line: e.Ref.Line, Column: e.Ref.Column,
		Maybe: e.Maybe, Missing: e.To == nil,
	}
}

// Shares counts, for each root, the files on disk that no other root needs, itself included.
func (r *Result) Shares() []int { return shares(r.Walk, r.Roots.Files) }

func shares(walk *resolve.Walk, roots []*store.File) []int {
	edges, isEntry := make([]graph.Edge, len(walk.Edges)), map[string]bool{}
	for i, e := range walk.Edges {
		if edges[i] = (graph.Edge{From: e.From.Path, To: e.To.Path, Maybe: e.Maybe}); e.To.Tree.Archive != nil {
			isEntry[e.To.Path] = true
		}
	}
	counts := make([]int, len(roots))
	for i, share := range graph.New(edges).Shares(pathsOf(roots)) {
		counts[i] = len(slices.DeleteFunc(share, func(path string) bool { return isEntry[path] }))
	}
	return counts
}

func pathsOf(files []*store.File) []string {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return paths
}
