package compose

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store"
)

// Selection is what the roots' stages may load under their variant selections. It errs towards more.
type Selection struct {
	// everything is set where the selections could not be followed.
	everything bool
	arcs       map[pathIn]bool
	variants   map[pathIn]bool
	// faulty holds the file and site of each arc that is composed and has a finding.
	faulty map[[2]string]bool
}

// pathIn is an asset path, or the site of a variant, in a layer.
type pathIn struct {
	layer *store.File
	path  string
}

// Loads reports whether a stage may use a path of a layer that stands in one of its stacks.
func (s *Selection) Loads(layer *store.File, ref *asset.Ref) bool {
	if s.everything {
		return true
	}
	if ref.Kind == asset.Reference || ref.Kind == asset.Payload {
		return s.arcs[pathIn{layer, ref.Path}]
	}
	end := strings.LastIndexByte(ref.Site, '}')
	return end < 0 || s.variants[pathIn{layer, ref.Site[:end+1]}]
}

// Composes reports whether a stage may compose an arc that Judge found to lead to no prim.
func (s *Selection) Composes(file, site string) bool {
	return s.everything || s.faulty[[2]string{file, site}]
}

// Variants returns the sorted names of the variants that any prim has in a set.
func (s *Scene) Variants(set string) (names []string) {
	for _, l := range s.layers {
		for i := 0; l.outline != nil && i < len(l.outline.Prims); i++ {
			if name := l.outline.Prims[i].Name; isVariant(name) {
				if own, variant := variantOf(name); own == set {
					names = append(names, variant)
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Select follows the selections from each root, down the prims that hold arcs. An override names the variant of a set
// on every prim that has that variant.
func (s *Scene) Select(roots []*store.File, overrides map[string]string) *Selection {
	w := &selector{
		Scene: s, overrides: overrides, marked: map[*spec]bool{},
		Selection: &Selection{arcs: map[pathIn]bool{}, variants: map[pathIn]bool{}, faulty: map[[2]string]bool{}},
	}
	for _, root := range roots {
		st := s.stackOf(root)
		w.enterStack(st)
		w.descend([]*node{{primAt: primAt{stack: st}, at: st.top}}, 0)
	}
	w.everything = w.everything || s.steps < 0
	return w.Selection
}

type selector struct {
	*Scene
	*Selection
	overrides map[string]string
	marked    map[*spec]bool
}

// node is one source of a prim's opinions. It is weaker than its parent; nothing else is known of its strength.
type node struct {
	primAt
	// at is nil where the stack has no statement at or below the prim.
	at     *spec
	parent *node
	// from and to are the ends of the arc that brought it in, in the parent's paths and in its own.
	from, to string
	isClass  bool
	// ignorable is set below an instance, for the opinions that come from outside it.
	ignorable bool
}

func (w *selector) enterStack(st *stack) {
	w.everything = w.everything || st.ambiguous || len(st.relocates) > 0
}

// descend visits each child for which any of a prim's nodes has a spec.
func (w *selector) descend(nodes []*node, depth int) {
	if w.everything = w.everything || depth > maxPathBytes/2; w.everything {
		return
	}
	holders := map[string][]*node{}
	for _, n := range nodes {
		for i := 0; n.at != nil && i < len(n.at.children); i++ {
			if name := n.at.children[i].name; !isVariant(name) {
				holders[name] = append(holders[name], n)
			}
		}
	}
	for name, parents := range holders {
		x := primIndex{selector: w}
		below := map[*node]*node{}
		for _, n := range parents {
			x.carry(n, name, below)
		}
		if !w.step(len(x.nodes)) {
			return
		}
		x.complete()
		w.descend(x.nodes, depth+1)
	}
}
