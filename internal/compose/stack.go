package compose

import (
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store"
)

// stack is a root layer with its sublayers, reduced to the prims that hold arcs.
type stack struct {
	head *layer
	// only holds the stack itself, for the arcs that lead nowhere else to share.
	only [1]*stack
	// defaultPath is the path of the head's default prim, or "".
	defaultPath string
	// layers holds those that could be read, the strongest first.
	layers []*layer
	// gap is the place in layers of the strongest sublayer that is not known, or else noGap. Such a layer may hold
	// any prim, and delete any arc of the layers after it.
	gap int
	// ambiguous is set if a sublayer is one of several, by the values of an expression.
	ambiguous bool
	// top is nil if no prim holds a statement.
	top       *spec
	arcs      []*arc
	relocates []*asset.Arc
}

const noGap = 1 << 30

// arc is a statement that adds to a list and may be in force, or a selection.
type arc struct {
	*asset.Arc
	in    *layer
	stack *stack
	at    *spec
	// to holds the stacks that it leads to. It is empty if those are not known.
	to []*stack
	// doubtful is set if a stronger layer may delete it.
	doubtful bool
	// arrives is set if the prim that it names was seen ahead of judging it.
	arrives bool
	// cyclic and leadsNowhere are set once it is judged.
	cyclic, leadsNowhere bool
	rank                 int32 // of its layer in the stack
	vertex               int32
}

// stackOf returns the stack that a layer heads, which Add fills if it is new.
func (s *Scene) stackOf(file *store.File) *stack {
	head := s.layerOf(file)
	if head.heads == nil {
		head.heads = &stack{head: head}
		head.heads.only[0] = head.heads
		if head.outline != nil {
			head.heads.defaultPath = defaultPath(head.outline.DefaultPrim)
		}
		s.stacks = append(s.stacks, head.heads)
	}
	return head.heads
}

func (s *Scene) fill(st *stack) {
	st.gap = noGap
	s.takeIn(st, st.head, nil)
	var holders []*spec
	for rank, l := range st.layers {
		holders = s.addStatements(st, l, rank, holders)
	}
	for _, at := range holders {
		at.statements = inForce(at.statements)
	}
	if st.arcs = make([]*arc, 0, len(holders)); st.top != nil {
		s.connect(st, st.top)
	}
}

// takeIn adds a layer and its sublayers to a stack. The layers in chain lead to it.
func (s *Scene) takeIn(st *stack, l *layer, chain []*layer) {
	if l.outline == nil || !s.step(1+stepsPerStatement*len(l.outline.Arcs)) {
		st.gap = min(st.gap, len(st.layers))
		return
	}
	st.layers, l.seenBy, l.open = append(st.layers, l), st, true
	for i := range l.outline.Arcs {
		at := &l.outline.Arcs[i]
		if at.Kind != asset.Sublayer || at.Path == "" {
			continue
		}
		targets := s.source.Targets(l.file, at.Kind, at.Path)
		if len(targets) != 1 {
			st.gap, st.ambiguous = min(st.gap, len(st.layers)), st.ambiguous || len(targets) > 1
			continue
		}
		switch sublayer := s.layerOf(targets[0]); {
		case sublayer.open:
			s.reportSublayerCycle(append(chain, l), sublayer, at)
		case sublayer.seenBy != st:
			chain = append(chain, l)
			s.takeIn(st, sublayer, chain)
			chain = chain[:len(chain)-1]
		}
	}
	l.open = false
}

// addStatements gives a spec to each of a layer's variants and statements, and appends to holders those that get
// their first statement.
func (s *Scene) addStatements(st *stack, l *layer, rank int, holders []*spec) []*spec {
	prims := l.outline.Prims
	hasVariants := slices.ContainsFunc(prims, func(prim asset.Prim) bool { return isVariant(prim.Name) })
	if !s.step(len(prims)/64) || !hasVariants && len(l.outline.Arcs) == 0 {
		return holders
	}
	// In the first layer that has any, and without variants, no prim can have a spec yet.
	allNew := st.top == nil && !hasVariants
	specs, spare := make([]*spec, len(prims)), []spec(nil)
	var specOf func(prim int) *spec
	specOf = func(prim int) *spec {
		if st.top == nil {
			st.top = &spec{}
			st.top.plain = st.top
		}
		if prim == asset.NoPrim {
			return st.top
		}
		if specs[prim] != nil {
			return specs[prim]
		}
		parent, name := specOf(prims[prim].Parent), prims[prim].Name
		switch {
		case !s.step(1 + (int(parent.pathBytes)+len(name))/64):
			return parent
		case allNew:
			if len(spare) == 0 {
				spare = make([]spec, min(len(l.outline.Arcs), 256))
			}
			specs[prim], spare = parent.add(&spare[0], name), spare[1:]
		default:
			specs[prim] = parent.make(name)
		}
		return specs[prim]
	}
	for i := 0; hasVariants && i < len(prims); i++ {
		if isVariant(prims[i].Name) {
			specOf(i)
		}
	}
	arcs, pointers := make([]arc, len(l.outline.Arcs)), make([]*arc, len(l.outline.Arcs))
	holders = slices.Grow(holders, len(arcs))
	for i := range l.outline.Arcs {
		at := &l.outline.Arcs[i]
		if at.Kind == asset.Relocate && IsPrimPath(at.Path) {
			st.relocates = append(st.relocates, at)
		}
		if at.Prim == asset.NoPrim {
			continue
		}
		holder := specOf(at.Prim)
		if s.steps < 0 {
			break
		}
		arcs[i], pointers[i] = arc{Arc: at, in: l, stack: st, at: holder, rank: int32(rank), doubtful: rank >= st.gap}, &arcs[i]
		if holder.statements == nil { // most have just one
			holder.statements, holders = pointers[i:i+1:i+1], append(holders, holder)
		} else {
			holder.statements = append(holder.statements, &arcs[i])
		}
	}
	return holders
}

// connect finds where the arcs at and below a spec lead.
func (s *Scene) connect(st *stack, at *spec) {
	var sets map[string]bool
	for _, a := range at.statements {
		switch a.Kind {
		case asset.Selection, asset.Instance:
			continue
		case asset.VariantSet:
			if sets == nil {
				sets = map[string]bool{}
			}
			sets[a.Path] = true
			continue
		default:
		}
		if at.dormant || a.Target != "" && !IsPrimPath(a.Target) {
			continue
		}
		a.to = s.leadsTo(a)
		a.doubtful = a.doubtful || st.relocates != nil && st.movesAway(at.path())
		if st.arcs = append(st.arcs, a); len(at.statements) == 1 && at.plain.allArcs == nil {
			at.plain.allArcs = slices.Clip(at.statements)
		} else {
			at.plain.allArcs = append(at.plain.allArcs, a)
		}
	}
	s.step(len(at.statements) * len(st.relocates) / 8)
	for _, child := range at.children {
		if child.dormant = at.dormant; isVariant(child.name) && st.gap == noGap {
			set, _ := variantOf(child.name)
			child.dormant = at.dormant || !sets[set]
		}
		s.connect(st, child)
	}
}

func (s *Scene) leadsTo(a *arc) (to []*stack) {
	if a.Path == "" {
		return a.stack.only[:]
	}
	for _, file := range s.source.Targets(a.in.file, a.Kind, a.Path) {
		if st := s.stackOf(file); to == nil {
			to = st.only[:]
		} else {
			to = append(to, st)
		}
	}
	return to
}

// movesAway reports whether a prim is relocated, so that the stack's own opinions at its old path do not count.
func (st *stack) movesAway(path string) bool {
	return slices.ContainsFunc(st.relocates, func(r *asset.Arc) bool { return within(path, r.Path) })
}

// target returns the path of the prim that an arc names in one of its stacks, or "" if there is no default prim.
func (a *arc) target(in *stack) string {
	if a.Target != "" {
		return a.Target
	}
	return in.defaultPath
}

func (a *arc) isClass() bool { return a.Kind == asset.Inherit || a.Kind == asset.Specialize }
