package compose

import (
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// primIndex gathers the nodes of one prim: at least those that OpenUSD gives it.
type primIndex struct {
	*selector
	nodes []*node
	added map[branch]bool
	// holders has, for each variant set, the nodes that list it; chosen has the selections that may win.
	holders    map[string][]*node
	chosen     map[string][]string
	entered    map[branch]bool
	isInstance bool
}

// branch is a prim, or a variant, below a node.
type branch struct {
	parent *node
	primAt
}

// carry takes a node of the parent prim, and those that lead to it, down to the child.
func (x *primIndex) carry(n *node, name string, below map[*node]*node) *node {
	if n == nil || below[n] != nil {
		return below[n]
	}
	child := *n
	child.path, child.at, child.parent = n.path+"/"+name, n.at.child(name), x.carry(n.parent, name, below)
	below[n], x.nodes = &child, append(x.nodes, &child)
	return &child
}

// complete follows the statements of every node, and of those that they add.
func (x *primIndex) complete() {
	carried := len(x.nodes)
	x.added, x.entered, x.holders, x.chosen = map[branch]bool{}, map[branch]bool{}, map[string][]*node{}, map[string][]string{}
	for i := 0; i < len(x.nodes); i++ {
		n := x.nodes[i]
		for j := 0; n.at != nil && j < len(n.at.statements) && x.step(1); j++ {
			switch a := n.at.statements[j]; a.Kind {
			case asset.Instance:
				x.isInstance = true
			case asset.VariantSet:
				x.addHolder(n, a.Path)
			case asset.Selection:
				x.addSelection(n, a.Path, a.Target)
			default:
				x.cross(n, a)
			}
		}
	}
	for _, n := range x.nodes[:carried] {
		n.ignorable = n.ignorable || x.isInstance
	}
}

// cross follows an arc that stands at a node's prim or above it.
func (x *primIndex) cross(n *node, a *arc) {
	x.arcs[pathIn{a.in.file, a.Path}] = true
	if a.leadsNowhere {
		x.faulty[[2]string{a.in.file.Path, a.at.site()}] = true
	}
	for _, to := range a.to {
		if target := a.target(to); target != "" {
			from := a.at.path()
			x.add(&node{primAt: primAt{to, moved(n.path, from, target)}, parent: n, from: from, to: target, isClass: a.isClass()})
		}
	}
}

func (x *primIndex) add(n *node) {
	key := branch{n.parent, n.primAt}
	if x.added[key] || !x.step(1+len(n.path)/64) || x.closesCycle(n) {
		return
	}
	x.added[key] = true
	x.enterStack(n.stack)
	x.addSpecs(n)
	if !n.isClass {
		return
	}
	// A class is implied in each stack that leads here.
	over := n.parent
	for over.parent != nil && over.from == "" {
		over = over.parent
	}
	if outer := over.parent; outer != nil {
		outward := func(path string) string { return moved(path, over.to, over.from) }
		x.add(&node{primAt: primAt{outer.stack, outward(n.path)}, parent: outer, from: outward(n.from), to: outward(n.to), isClass: true})
	}
}

// closesCycle reports whether OpenUSD surely refuses a node. It looks for cycles in its own order of strength, in
// which classes move, so past a class only the very same prim counts.
func (x *primIndex) closesCycle(n *node) bool {
	pastClass := false
	for below := n; below.parent != nil && x.step(1); below = below.parent {
		pastClass = pastClass || below.isClass
		if above := below.parent; above.stack == n.stack && (above.path == n.path || !pastClass && related(above.path, n.path)) {
			return true
		}
	}
	return false
}

// addSpecs adds a new node with its spec, and what the prims above it bring: their arcs, and all their variants.
func (x *primIndex) addSpecs(n *node) {
	x.nodes = append(x.nodes, n)
	if n.stack.top == nil {
		return
	}
	level := []*spec{n.stack.top}
	for name := range strings.SplitSeq(n.path[1:], "/") {
		var next []*spec
		for i := 0; i < len(level) && x.step(1); i++ {
			at := level[i]
			for _, a := range at.statements {
				if a.Kind == asset.VariantSet {
					level = append(level, x.everyVariant(n.stack, at, a.Path)...)
				} else if a.to != nil || a.Kind == asset.Reference || a.Kind == asset.Payload {
					x.cross(n, a)
				}
			}
			if child := at.child(name); child != nil {
				next = append(next, child)
			}
		}
		level = next
	}
	for _, at := range level {
		if at.plain == at {
			n.at = at
		} else {
			x.nodes = append(x.nodes, &node{primAt: n.primAt, at: at, parent: n})
		}
	}
}

func (x *primIndex) addHolder(n *node, set string) {
	if variant, given := x.overrides[set]; given && n.at.child(variantName(set, variant)) != nil {
		x.enter(n, set, variant)
		return
	}
	x.holders[set] = append(x.holders[set], n)
	for _, variant := range x.chosen[set] {
		x.enter(n, set, variant)
	}
}

func (x *primIndex) addSelection(n *node, set, variant string) {
	for above := n.parent; above != nil; above = above.parent {
		for i := 0; above.at != nil && !above.ignorable && i < len(above.at.statements) && x.step(1); i++ {
			if a := above.at.statements[i]; a.Kind == asset.Selection && a.Path == set && a.selects() {
				return
			}
		}
	}
	x.chosen[set] = append(x.chosen[set], variant)
	for _, holder := range x.holders[set] {
		x.enter(holder, set, variant)
	}
}

// enter adds a node for a variant. An expression may name any.
func (x *primIndex) enter(n *node, set, variant string) {
	key := branch{n, primAt{path: variantName(set, variant)}}
	if !x.step(1) || x.entered[key] {
		return
	}
	x.entered[key] = true
	var variants []*spec
	if isExpression(variant) {
		variants = x.everyVariant(n.stack, n.at, set)
	} else if at := n.at.child(key.path); at != nil {
		x.mark(n.stack, at)
		variants = []*spec{at}
	}
	for _, at := range variants {
		x.nodes = append(x.nodes, &node{primAt: n.primAt, at: at, parent: n, ignorable: n.ignorable})
	}
}

func (x *primIndex) everyVariant(st *stack, of *spec, set string) (variants []*spec) {
	x.step(len(of.children))
	for _, child := range of.children {
		if own, _ := variantOf(child.name); isVariant(child.name) && own == set {
			x.mark(st, child)
			variants = append(variants, child)
		}
	}
	return variants
}

func (x *primIndex) mark(st *stack, variant *spec) {
	if !x.marked[variant] && x.step(len(st.layers)) {
		x.marked[variant] = true
		site := variant.site()
		for _, l := range st.layers {
			x.variants[pathIn{l.file, site}] = true
		}
	}
}

func variantName(set, variant string) string { return "{" + set + "=" + variant + "}" }
