package compose

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
)

// judgeTarget reports a reference or payload that leads to no prim. A class need not exist.
func (s *Scene) judgeTarget(a *arc) {
	if a.doubtful || a.cyclic || a.arrives || a.isClass() {
		return
	}
	for _, to := range a.to {
		target := a.target(to)
		if to.head.outline == nil || target != "" && !s.isAbsent(to, target) {
			continue
		}
		f := rule.Finding{Rule: rule.ArcTargetMissing, Mild: a.Target != ""}
		name := to.head.file.Path
		a.leadsNowhere = true
		if f.Mild {
			f.Message = fmt.Sprintf("the %s %s loads nothing: %s has no prim %s", a.Kind, a.spelled(), name, target)
			f.Hint = s.whatItHas(to, target) + " Name a prim that it has, or remove the " + string(a.Kind) + "."
		} else {
			f.Message = fmt.Sprintf("the %s %s loads nothing: it names no prim, and %s %s", a.Kind, a.spelled(), name, defaultPrimFault(to))
			f.Hint = s.whatItHas(to, target) + " Set its defaultPrim, or name a prim after the path, as in @" + a.Path + "@<" + example(to) + ">."
		}
		s.report(a.in, a.Arc, a.at.site(), f)
	}
}

func (a *arc) spelled() string {
	switch {
	case a.Path == "":
		return "<" + a.Target + ">"
	case a.Target == "":
		return "@" + a.Path + "@"
	}
	return "@" + a.Path + "@<" + a.Target + ">"
}

func (s *Scene) judgeDefaultPrim(st *stack) {
	outline := st.head.outline
	if outline == nil || st.defaultPath != "" && !s.isAbsent(st, st.defaultPath) {
		return
	}
	hasPrims := slices.ContainsFunc(st.layers, func(l *layer) bool { return len(l.outline.Prims) > 0 })
	if outline.DefaultPrim == "" && !hasPrims { // there is nothing to name
		return
	}
	at := asset.Arc{Target: outline.DefaultPrim, Line: outline.Line, Column: outline.Column}
	hint := s.whatItHas(st, "") + fmt.Sprintf(" Name the top one in the layer's metadata, as in defaultPrim = %q.", example(st)[1:])
	if !hasPrims {
		hint = "Set defaultPrim to the name of the asset's top prim."
	}
	s.report(st.head, &at, "", rule.Finding{
		Rule: rule.DefaultPrim, Message: defaultPrimFault(st) + ", so a plain reference to it loads nothing", Hint: hint,
	})
}

func defaultPrimFault(st *stack) string {
	switch authored := st.head.outline.DefaultPrim; {
	case authored == "":
		return "has no defaultPrim"
	case st.defaultPath == "":
		return fmt.Sprintf("has the defaultPrim %.80q, which is no valid prim name", authored)
	default:
		return fmt.Sprintf("has the defaultPrim %.80q, but no such prim", authored)
	}
}

// whatItHas names the prims that a stack's own layers have in place of an absent one.
func (s *Scene) whatItHas(st *stack, absent string) string {
	parent := absent
	for parent != "" {
		if parent = parent[:strings.LastIndexByte(parent, '/')]; parent != "" && len(s.childrenOf(st, parent)) > 0 {
			break
		}
	}
	const mostNames = 5
	name, children := path.Base(st.head.file.Name), s.childrenOf(st, parent)
	if len(children) == 0 {
		return name + " has no prims."
	}
	// One that differs only in case comes first.
	wanted, _, _ := strings.Cut(absent[min(len(parent)+1, len(absent)):], "/")
	var shown []string
	if i, found := slices.BinarySearchFunc(children, wanted, compareFolded); found && children[i] != wanted {
		shown = append(shown, parent+"/"+children[i])
	}
	for _, child := range children[:min(len(children), mostNames)] {
		if len(shown) < mostNames && !slices.Contains(shown, parent+"/"+child) {
			shown = append(shown, parent+"/"+child)
		}
	}
	if more := len(children) - len(shown); more > 0 {
		return fmt.Sprintf("%s has %s and %s more.", name, strings.Join(shown, ", "), words.Number(int64(more)))
	}
	return name + " has " + words.List(shown, mostNames) + "."
}

// childrenOf returns the sorted names that a stack's own layers have below a prim.
func (s *Scene) childrenOf(st *stack, parent string) []string {
	key := primAt{st, parent}
	names, known := s.children[key]
	if known {
		return names
	}
	for _, l := range st.layers {
		s.step(1)
		names = append(names, l.childrenOf(parent)...)
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(compareFolded(a, b), strings.Compare(a, b)) })
	s.children[key] = slices.Compact(names)
	return s.children[key]
}

func compareFolded(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }

// example returns the path of a root prim to use in a hint. Classes are named with a _ first.
func example(st *stack) string {
	const mostLooks = 1000
	for _, l := range st.layers {
		for _, prim := range l.outline.Prims[:min(len(l.outline.Prims), mostLooks)] {
			if prim.Parent == asset.NoPrim && !strings.HasPrefix(prim.Name, "_") {
				return "/" + prim.Name
			}
		}
	}
	return "/Name"
}
