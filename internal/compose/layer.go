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

	// names is built for the first question that needs it.
	names         *nameIndex
	whole, reread bool
	// below holds the same names by parent, for hints.
	below map[int32][]string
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
	if last, found := l.names.find(path); found || last == 0 || l.whole {
		return found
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

// readAhead reads in parallel the large layers in which arcs name prims below the root prims, and marks the arcs whose
// prims stand there.
func (s *Scene) readAhead(pool *work.Pool) error {
	var wanted []*layer
	arcsInto := map[*layer][]*arc{}
	for _, st := range s.stacks {
		for _, a := range st.arcs {
			if len(a.to) != 1 || a.isClass() || strings.LastIndexByte(a.Target, '/') <= 0 {
				continue
			}
			if l := a.to[0].head; l.outline != nil && !l.outline.Whole && !l.reread {
				if arcsInto[l] = append(arcsInto[l], a); len(arcsInto[l]) == 1 {
					wanted = append(wanted, l)
				}
			}
		}
	}
	return pool.Each(s.ctx, len(wanted), func(i int) {
		l := wanted[i]
		if s.readWhole(l); l.names != nil {
			for _, a := range arcsInto[l] {
				_, a.arrives = l.names.find(a.Target)
			}
		}
	})
}

func (l *layer) index(outline *asset.Outline) {
	l.names, l.whole, l.below = indexNames(outline.Prims), outline.Whole, nil
}

func (l *layer) childrenOf(parent string) []string {
	if l.names == nil {
		l.index(l.outline)
	}
	if l.below == nil {
		l.below = l.names.byParent()
	}
	if parent == "" {
		return l.below[0]
	}
	if number, found := l.names.find(parent); found {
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
