// Package graph holds files and the edges between them, and answers what is reached, by which chain, and only
// through what. It reads nothing: reach.Graph gives the edges of a package on disk.
package graph

import "github.com/usdreach/usdreach/asset"

// Edge says that one file names another. Each pair of files has at most one edge of each kind.
type Edge struct {
	From string `json:"from"`
	// To is a file's path or, where Missing is set, the path as written.
	To   string     `json:"to"`
	Kind asset.Kind `json:"kind"`
	// Path is as written in From. Site, Line and Column say where.
	Path   string `json:"path,omitempty"`
	Site   string `json:"site,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	// Maybe marks an edge that holds only under other values, or that starts at a file that is not needed.
	Maybe   bool `json:"maybe,omitempty"`
	Missing bool `json:"missing,omitempty"`
}

// Graph is a set of edges, indexed. It never changes, so it is safe for concurrent use.
type Graph struct {
	edges   []Edge
	numbers map[string]int32
	files   []string
	// arcs holds the edges that lead to a file, grouped by where they start: those of file n are
	// arcs[starts[n]:starts[n+1]], in the order given.
	arcs   []arc
	starts []int32
	// followsMaybe is set by WithMaybe.
	followsMaybe bool
}

type arc struct {
	from, to, edge int32
	maybe          bool
}

// New indexes the edges, which the caller must not change afterwards. Questions follow the certain ones.
func New(edges []Edge) *Graph {
	g := &Graph{edges: edges, numbers: map[string]int32{}}
	arcs := make([]arc, 0, len(edges))
	for i, e := range edges {
		if !e.Missing {
			arcs = append(arcs, arc{g.number(e.From), g.number(e.To), int32(i), e.Maybe})
		}
	}
	g.group(arcs)
	return g
}

// WithMaybe returns the same graph, but one whose questions follow the edges marked Maybe too.
func (g *Graph) WithMaybe() *Graph {
	wider := *g
	wider.followsMaybe = true
	return &wider
}

// Reversed returns the graph with each edge followed backwards, so that Reached gives all that needs a file.
func (g *Graph) Reversed() *Graph {
	back, arcs := *g, make([]arc, len(g.arcs))
	for i, a := range g.arcs {
		arcs[i] = arc{a.to, a.from, a.edge, a.maybe}
	}
	back.group(arcs)
	return &back
}

func (g *Graph) number(file string) int32 {
	n, known := g.numbers[file]
	if !known {
		n = int32(len(g.files))
		g.numbers[file], g.files = n, append(g.files, file)
	}
	return n
}

// group is a counting sort, which is stable and linear.
func (g *Graph) group(arcs []arc) {
	next := make([]int32, len(g.files)+2)
	for _, a := range arcs {
		next[a.from+2]++
	}
	for n := 2; n < len(next); n++ {
		next[n] += next[n-1]
	}
	g.arcs = make([]arc, len(arcs))
	for _, a := range arcs {
		g.arcs[next[a.from+1]] = a
		next[a.from+1]++
	}
	g.starts = next[:len(next)-1]
}

// spread goes breadth first from the files in queue, and on from each arc's end for which enter is true.
func (g *Graph) spread(queue []int32, enter func(arc) bool) {
	for i := 0; i < len(queue); i++ {
		for _, a := range g.arcs[g.starts[queue[i]]:g.starts[queue[i]+1]] {
			if (!a.maybe || g.followsMaybe) && enter(a) {
				queue = append(queue, a.to)
			}
		}
	}
}

// mark adds to seen the files and all that they lead to, and calls visit for each arc that leads to a new one.
func (g *Graph) mark(seen []bool, files []string, visit func(arc)) {
	var queue []int32
	for _, file := range files {
		if n, known := g.numbers[file]; known && !seen[n] {
			seen[n], queue = true, append(queue, n)
		}
	}
	g.spread(queue, func(a arc) bool {
		if seen[a.to] {
			return false
		}
		seen[a.to] = true
		visit(a)
		return true
	})
}
