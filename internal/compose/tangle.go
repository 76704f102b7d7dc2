package compose

import (
	"cmp"
	"slices"
)

// tangles returns the groups of arcs that could form a cycle, in time linear in their number. One arc leads on to
// another if that stands at, above or below its target. Each spec has a vertex for the arcs at and above it, and one
// for those at and below it, which keeps the edges few.
func (s *Scene) tangles() (groups [][]*arc) {
	var arcs []*arc
	for _, st := range s.stacks {
		for _, a := range st.arcs {
			if !a.doubtful && len(a.to) == 1 && a.to[0].top != nil && a.target(a.to[0]) != "" && a.to[0].head.outline != nil {
				arcs = append(arcs, a)
				a.vertex = int32(len(arcs))
			}
		}
	}
	if len(arcs) == 0 || s.steps < 0 {
		return nil
	}
	g := digraph{vertices: 1 + int32(len(arcs))} // 0 is none
	for _, a := range arcs {
		g.addSpec(a.at.plain)
		above, below := a.at.plain.vertex, a.at.plain.vertex+1
		g.edges = append(g.edges, edge{above, a.vertex}, edge{below, a.vertex})
	}
	for _, a := range arcs {
		var deepest int32
		own := a.to[0].along(a.target(a.to[0]), func(at *spec) { deepest = cmp.Or(at.vertex, deepest) })
		if deepest != 0 {
			g.edges = append(g.edges, edge{a.vertex, deepest})
		}
		if own != nil && own.vertex != 0 {
			g.edges = append(g.edges, edge{a.vertex, own.vertex + 1})
		}
	}
	for _, component := range g.components() {
		var group []*arc
		for _, vertex := range component {
			if int(vertex) <= len(arcs) {
				group = append(group, arcs[vertex-1])
			}
		}
		groups = append(groups, group)
	}
	return groups
}

type edge struct{ from, to int32 }

type digraph struct {
	vertices int32
	edges    []edge
}

func (g *digraph) addSpec(at *spec) {
	if at.vertex != 0 {
		return
	}
	at.vertex, g.vertices = g.vertices, g.vertices+2
	if parent := at.parent; parent.parent != nil {
		g.addSpec(parent)
		g.edges = append(g.edges, edge{at.vertex, parent.vertex}, edge{parent.vertex + 1, at.vertex + 1})
	}
}

// components returns the strongly connected components of more than one vertex, each sorted, by Tarjan's method.
func (g *digraph) components() (found [][]int32) {
	// The edges of each vertex are chained: first and next hold one more than an index into edges.
	first, next := make([]int32, g.vertices), make([]int32, len(g.edges))
	for i, e := range g.edges {
		next[i], first[e.from] = first[e.from], int32(i)+1
	}
	const done = 1 << 30
	order, low := make([]int32, g.vertices), make([]int32, g.vertices)
	var path, open []int32
	count := int32(0)
	for start := range g.vertices {
		if order[start] == 0 {
			path = append(path, start)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if order[v] == 0 {
				count++
				order[v], low[v], open = count, count, append(open, v)
			}
			if i := first[v]; i != 0 {
				if to := g.edges[i-1].to; order[to] == 0 {
					path = append(path, to) // this edge is taken again on the way back
				} else {
					low[v], first[v] = min(low[v], low[to]), next[i-1]
				}
				continue
			}
			if path = path[:len(path)-1]; low[v] == order[v] {
				size := 1
				for open[len(open)-size] != v {
					size++
				}
				component := open[len(open)-size:]
				for _, member := range component {
					low[member] = done
				}
				if open = open[:len(open)-size]; size > 1 {
					found = append(found, slices.Sorted(slices.Values(component)))
				}
			}
		}
	}
	return found
}
