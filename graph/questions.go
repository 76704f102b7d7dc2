package graph

import "slices"

// Reached returns the roots and all that they lead to, sorted.
func (g *Graph) Reached(roots ...string) []string {
	reached := slices.Clone(roots)
	g.mark(make([]bool, len(g.files)), roots, func(a arc) { reached = append(reached, g.files[a.to]) })
	slices.Sort(reached)
	return slices.Compact(reached)
}

// Chain returns a shortest way from one of the roots to a file. It is empty for a root, and where there is none.
func (g *Graph) Chain(roots []string, file string) []Edge {
	arrivals := map[int32]arc{}
	g.mark(make([]bool, len(g.files)), roots, func(a arc) { arrivals[a.to] = a })
	chain := []Edge{}
	if n, known := g.numbers[file]; known {
		for a, ok := arrivals[n]; ok; a, ok = arrivals[a.from] {
			chain = append(chain, g.edges[a.edge])
		}
	}
	slices.Reverse(chain)
	return chain
}

// OnlyThrough returns, sorted, what the roots would no longer reach without a file: itself, and all that it alone
// keeps alive. It is empty if they do not reach the file.
func (g *Graph) OnlyThrough(roots []string, file string) []string {
	if _, reached := slices.BinarySearch(g.Reached(roots...), file); !reached {
		return nil
	}
	only := []string{file}
	if n, known := g.numbers[file]; known {
		seen := make([]bool, len(g.files))
		seen[n] = true
		g.mark(seen, roots, func(arc) {})
		seen[n] = false
		g.mark(seen, []string{file}, func(a arc) { only = append(only, g.files[a.to]) })
	}
	slices.Sort(only)
	return only
}

// Shares returns, for each root, the files that no other root reaches, sorted. They include the root itself,
// unless another leads to it.
func (g *Graph) Shares(roots []string) [][]string {
	// A file's owner changes at most twice, to one root and then to several, so this is linear.
	const nobody, several = 0, -1
	owners, shares := make([]int, len(g.files)), make([][]string, len(roots))
	for i, root := range roots {
		claim := func(n int32) bool {
			switch owners[n] {
			case nobody:
				owners[n] = i + 1
			case i + 1, several:
				return false
			default:
				owners[n] = several
			}
			return true
		}
		if n, known := g.numbers[root]; !known {
			shares[i] = []string{root}
		} else if claim(n) {
			g.spread([]int32{n}, func(a arc) bool { return claim(a.to) })
		}
	}
	for n, owner := range owners {
		if owner > nobody {
			shares[owner-1] = append(shares[owner-1], g.files[n])
		}
	}
	for _, share := range shares {
		slices.Sort(share)
	}
	return shares
}

// Tops returns, in the order given, the candidates that no other candidate leads to, and the first of each cycle
// that no candidate outside it leads to.
func (g *Graph) Tops(candidates []string) []string {
	// A spread that starts at a top is never covered by an earlier one, and any other is covered by a later one.
	starters := func(files []string) (started []string) {
		seen := make([]bool, len(g.files))
		for i, file := range files {
			if n, known := g.numbers[file]; !known || !seen[n] {
				started = append(started, file)
				g.mark(seen, files[i:i+1], func(arc) {})
			}
		}
		slices.Reverse(started)
		return started
	}
	return starters(starters(candidates))
}
