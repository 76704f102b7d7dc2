package compose

import (
	"fmt"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
)

const mostCycleNames = 6

// reportSublayerCycle reports the sublayer statement that leads from the end of chain back to one of its layers.
func (s *Scene) reportSublayerCycle(chain []*layer, back *layer, at *asset.Arc) {
	last := chain[len(chain)-1]
	if back.inCycle && last.inCycle || !s.step(len(chain)) {
		return
	}
	var names []string
	for _, l := range chain[slices.Index(chain, back):] {
		l.inCycle, names = true, append(names, l.file.Path)
	}
	message := "the sublayer @" + at.Path + "@ is this layer itself"
	if len(names) > 1 {
		message = "the sublayer @" + at.Path + "@ leads back to this layer, in a circle of " + words.List(names, mostCycleNames)
	}
	s.report(last, at, "/", rule.Finding{Rule: rule.ArcCycle, Message: message, Hint: "Remove one sublayer of the circle."})
}

// judgeCycles reports one arc of each group of prims that lead back to themselves.
func (s *Scene) judgeCycles() {
	for _, group := range s.tangles() {
		members := make(map[*arc]bool, len(group))
		for _, a := range group {
			members[a] = true
		}
		for _, a := range group {
			if end := s.findCycle(a, members); end != nil {
				s.reportCycle(end)
				for _, member := range group {
					member.cyclic = true
				}
				break
			}
		}
	}
}

// hop is where a chain of arcs has led.
type hop struct {
	trail
	before *hop
	arc    *arc
}

// trail says that the prim start, in the stack of the chain's first arc, takes opinions from another.
type trail struct {
	start string
	primAt
}

// findCycle follows the arcs of a tangle from one of them, as OpenUSD does for its prim and that prim's descendants.
// A chain is a cycle if it comes to that prim in its own stack, or to one above or below. It returns the last hop.
func (s *Scene) findCycle(first *arc, members map[*arc]bool) *hop {
	left := MaxQuestionSteps/10 + 8*len(members)
	var queue []*hop
	seen := map[trail]bool{}
	cross := func(before *hop, a *arc, start, path string) {
		if left--; !members[a] || left < 0 {
			return
		}
		next := trail{start, primAt{a.to[0], moved(path, a.at.path(), a.target(a.to[0]))}}
		if !seen[next] && len(next.path)+len(start) < maxPathBytes && s.agrees(a, before) {
			seen[next], queue = true, append(queue, &hop{next, before, a})
		}
	}
	cross(nil, first, first.at.path(), first.at.path())
	for i := 0; i < len(queue); i++ {
		h, before := queue[i], left
		if h.stack == first.stack && related(h.path, h.start) {
			return h
		}
		own := h.stack.along(h.path, func(at *spec) {
			for _, a := range at.allArcs {
				cross(h, a, h.start, h.path)
			}
		})
		for below := own.plainChildren(nil); len(below) > 0 && left > 0; left-- {
			at := below[len(below)-1]
			below = at.plainChildren(below[:len(below)-1])
			for _, a := range at.allArcs {
				cross(h, a, moved(at.path(), h.path, h.start), at.path())
			}
		}
		if !s.step(1 + before - left) {
			break
		}
	}
	return nil
}

func (p *spec) plainChildren(list []*spec) []*spec {
	if p != nil {
		for _, child := range p.children {
			if child.plain == child {
				list = append(list, child)
			}
		}
	}
	return list
}

// agrees reports whether an arc can be in force together with a chain: no set is wanted with two variants.
func (s *Scene) agrees(a *arc, chain *hop) bool {
	for at := a.at; at.plain != at; at = at.parent {
		if !isVariant(at.name) {
			continue
		}
		set, _ := variantOf(at.name)
		for h := chain; h != nil && s.step(1); h = h.before {
			for other := h.arc.at; other.plain != other; other = other.parent {
				if otherSet, _ := variantOf(other.name); isVariant(other.name) && otherSet == set && other.name != at.name {
					return false
				}
			}
		}
	}
	return true
}

func (s *Scene) reportCycle(end *hop) {
	var names []string
	first := end.arc
	for h := end.before; h != nil; h = h.before {
		names, first = append(names, h.stack.head.file.Path+"<"+h.path+">"), h.arc
	}
	slices.Reverse(names)
	kind := string(first.Kind)
	if first.isClass() {
		kind = "class"
	}
	message := fmt.Sprintf("the %s %s makes %s a part of itself", kind, first.spelled(), end.start)
	if len(names) > 0 {
		message += ", by way of " + words.List(names, mostCycleNames)
	}
	s.report(first.in, first.Arc, first.at.site(), rule.Finding{
		Rule: rule.ArcCycle, Message: message,
		Hint: "A prim cannot take its contents from itself, or from a prim above or below it. Remove one arc of the circle.",
	})
}
