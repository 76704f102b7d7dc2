package graph_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/usdreach/usdreach/graph"
)

var names = []string{"a", "b", "c", "d", "e", "f", "g", "h"}

// distances is the slow and obvious answer: how many certain edges lie between the roots and each file.
func distances(edges []graph.Edge, without string, roots ...string) map[string]int {
	far := map[string]int{}
	for _, root := range roots {
		far[root] = 0
	}
	delete(far, without)
	for range names {
		for _, e := range edges {
			from, reached := far[e.From]
			if to, known := far[e.To]; reached && !e.Maybe && !e.Missing && e.To != without && (!known || to > from+1) {
				far[e.To] = from + 1
			}
		}
	}
	return far
}

func lacking(all, others map[string]int) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool { _, ok := others[name]; return ok })
}

func TestQuestionsOnRandomGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func() string { return names[random.IntN(len(names))] }
	for range 2000 {
		edges := make([]graph.Edge, random.IntN(12))
		for i := range edges {
			edges[i] = graph.Edge{From: pick(), To: pick(), Maybe: random.IntN(6) == 0, Missing: random.IntN(9) == 0}
		}
		g, roots, file := graph.New(edges), names[:2], pick()
		far := distances(edges, "", roots...)
		same := func(question string, got, want []string) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s with %s is %v, want %v, in %+v", question, file, got, want, edges)
			}
		}
		same("Reached", g.Reached(roots...), lacking(far, nil))
		same("OnlyThrough", g.OnlyThrough(roots, file), lacking(far, distances(edges, file, roots...)))
		same("Shares", g.Shares(roots)[0], lacking(distances(edges, "", "a"), distances(edges, "", "b")))
		if chain := g.Chain(roots, file); len(chain) != far[file] || len(chain) > 0 && (far[chain[0].From] != 0 || chain[len(chain)-1].To != file) {
			t.Fatalf("the chain to %s is %+v, in %+v", file, chain, edges)
		}
		leads := func(from, to string) bool { _, ok := distances(edges, "", from)[to]; return ok }
		same("Tops", g.Tops(names), slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			return slices.ContainsFunc(names, func(other string) bool { return leads(other, name) && (!leads(name, other) || other < name) })
		}))
	}
}
