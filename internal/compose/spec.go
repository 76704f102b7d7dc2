package compose

import (
	"slices"
	"strings"
)

// spec is a variant, or a prim that holds a statement in some layer of a stack, or has a descendant that does.
type spec struct {
	parent *spec
	name   string
	// plain is the spec of the same prim outside all variants, which may be this one. Only it has allArcs.
	plain    *spec
	spelled  string // see path
	allArcs  []*arc
	children []*spec
	byName   map[string]*spec // only once children is searched, and is too long for that
	// statements holds the arcs, variant sets and selections of this very spec, the strongest first.
	statements []*arc
	// dormant is set within a variant set that the prim does not list, and that is therefore never composed.
	dormant bool
	// vertex is the first of the two that it has in the search for cycles.
	vertex    int32
	pathBytes int32
}

const longestChildSearch = 8

// child returns nil if there is none. So it does for a nil spec.
func (p *spec) child(name string) *spec {
	if p == nil {
		return nil
	}
	if p.byName == nil && len(p.children) > longestChildSearch {
		p.byName = make(map[string]*spec, len(p.children))
		for _, child := range p.children {
			p.byName[child.name] = child
		}
	}
	if p.byName != nil {
		return p.byName[name]
	}
	for _, child := range p.children {
		if child.name == name {
			return child
		}
	}
	return nil
}

// make returns a child, which it adds if need be.
func (p *spec) make(name string) *spec {
	if child := p.child(name); child != nil {
		return child
	}
	return p.add(new(spec), name)
}

// add makes a zero spec a child, whose name must be new.
func (p *spec) add(child *spec, name string) *spec {
	child.parent, child.name, child.plain, child.pathBytes = p, name, child, p.pathBytes+1+int32(len(name))
	if isVariant(name) {
		child.plain = p.plain
	} else if p.plain != p {
		child.plain = p.plain.make(name)
	}
	if p.children = append(p.children, child); p.byName != nil {
		p.byName[name] = child
	}
	return child
}

// path returns the path of the spec's prim.
func (p *spec) path() string {
	if p = p.plain; p.spelled == "" && p.parent != nil {
		p.spelled = p.parent.path() + "/" + p.name
	}
	return p.spelled
}

// site spells a spec's path with its variants, as asset.Ref does.
func (p *spec) site() string {
	var parts []string
	for ; p.plain != p; p = p.parent {
		if parts = append(parts, p.name); !isVariant(p.name) && !isVariant(p.parent.name) {
			parts = append(parts, "/")
		}
	}
	parts = append(parts, p.path())
	slices.Reverse(parts)
	return strings.Join(parts, "")
}

// along calls visit for each plain spec from the root prim down to path, as far as there are any.
// It returns the spec of path itself, or nil.
func (st *stack) along(path string, visit func(*spec)) *spec {
	at := st.top
	for name := range strings.SplitSeq(path[1:], "/") {
		if at = at.child(name); at == nil {
			return nil
		}
		visit(at)
	}
	return at
}
