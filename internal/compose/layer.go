package compose

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// layer is one file, whatever stacks it stands in.
type layer struct {
	file *store.File
	// outline is nil if the file could not be read as a layer.
	outline *asset.Outline
	// heads is the stack whose root layer it is, once something leads there.
	heads *stack
	// alone is the layer without its sublayers, as a clip is read.
	alone *stack
	// seenBy is the last stack that took it in, and open is set while that reads its sublayers.
	seenBy        *stack
	open, inCycle bool

	// names indexes the prims, without regard to variants. It is built for the first question that needs it.
	names         map[childName]int
	whole, reread bool
	// below holds the same names by parent, for hints.
	below map[int][]string
}

// childName is a name below the prim with a number in layer.names. The layer itself has 0.
type childName struct {
	parent int
	name   string
}

func (s *Scene) layerOf(file *store.File) *layer {
	l := s.layers[file]
	if l == nil {
		l = &layer{file: file, outline: s.source.Outline(file, false)}
		if s.layers[file] = l; l.outline != nil && s.steps >= 0 {
			s.steps += StepsPerArc*(1+len(l.outline.Arcs)) + 2*len(l.outline.Prims)
		}
	}
	return l
}

// HasSpec reports whether a layer by itself has a prim, in any variant. It is true where that is not known.
func (s *Scene) HasSpec(file *store.File, path string) bool { return s.hasSpec(s.layerOf(file), path) }

// Contents says in a sentence which prims a layer by itself has in place of an absent one.
func (s *Scene) Contents(file *store.File, absent string) string {
	l := s.layerOf(file)
	if l.alone == nil {
		l.alone = &stack{head: l, layers: []*layer{l}}
	}
	return s.whatItHas(l.alone, absent)
}

func (s *Scene) hasSpec(l *layer, path string) bool {
	const longestSearch = 32
	if l.outline == nil {
		return true
	}
	isRoot := strings.LastIndexByte(path, '/') == 0
	if prims := l.outline.Prims; isRoot && len(prims) <= longestSearch {
		return slices.Contains(prims, asset.Prim{Parent: asset.NoPrim, Name: path[1:]})
	}
	if l.names == nil {
		l.index(l.outline)
	}
	depth, _ := l.find(path)
	if depth == strings.Count(path, "/") || depth == 0 || l.whole {
		return depth == strings.Count(path, "/")
	}
	if l.reread {
		return true
	}
	s.readWhole(l)
	return s.hasSpec(l, path)
}

func (s *Scene) readWhole(l *layer) {
	l.reread = true
	if whole := s.source.Outline(l.file, true); whole != nil {
		l.index(whole)
	}
}

// readAhead reads in parallel the large layers in which arcs name prims below the root prims.
func (s *Scene) readAhead(pool *work.Pool) error {
	var wanted []*layer
	for _, st := range s.stacks {
		for _, a := range st.arcs {
			if len(a.to) != 1 || a.isClass() || strings.LastIndexByte(a.Target, '/') <= 0 {
				continue
			}
			if l := a.to[0].head; l.outline != nil && !l.outline.Whole && !l.reread {
				l.reread, wanted = true, append(wanted, l)
			}
		}
	}
	return pool.Each(s.ctx, len(wanted), func(i int) { s.readWhole(wanted[i]) })
}

func (l *layer) index(outline *asset.Outline) {
	l.names, l.whole, l.below = make(map[childName]int, len(outline.Prims)), outline.Whole, nil
	numbers := make([]int, 1+len(outline.Prims))
	for i, prim := range outline.Prims {
		key := childName{numbers[1+prim.Parent], prim.Name}
		if isVariant(prim.Name) {
			numbers[1+i] = key.parent
		} else if numbers[1+i] = l.names[key]; numbers[1+i] == 0 {
			numbers[1+i], l.names[key] = 1+i, 1+i
		}
	}
}

// find returns how many names of a path the index has, and the number of the last.
func (l *layer) find(path string) (depth, number int) {
	for name := range strings.SplitSeq(path[1:], "/") {
		child := l.names[childName{number, name}]
		if child == 0 {
			break
		}
		depth, number = depth+1, child
	}
	return depth, number
}

func (l *layer) childrenOf(parent string) []string {
	if l.names == nil {
		l.index(l.outline)
	}
	if l.below == nil {
		l.below = map[int][]string{}
		for key := range l.names {
			l.below[key.parent] = append(l.below[key.parent], key.name)
		}
	}
	if parent == "" {
		return l.below[0]
	}
	if depth, number := l.find(parent); depth == strings.Count(parent, "/") {
		return l.below[number]
	}
	return nil
}

func isVariant(name string) bool { return strings.HasPrefix(name, "{") }

// variantOf splits {set=variant}.
func variantOf(name string) (set, variant string) {
	set, variant, _ = strings.Cut(strings.Trim(name, "{}"), "=")
	return set, variant
}
