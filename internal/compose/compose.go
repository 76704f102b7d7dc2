// Package compose judges the arcs between layers: whether each leads to a prim, whether any lead in a circle, and
// which variants the authored selections load.
//
// It composes no stage. Each layer stack is reduced to the few prims that hold arcs, and a question about a prim is
// translated along those arcs until some layer answers it. Every variant counts, and where an answer is not sure there
// is no finding.
package compose

import (
	"context"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Limits on the work, in steps. A step looks at one arc, prim or layer.
const (
	// MaxQuestionSteps bounds the search for one prim. Past it, the prim is taken to exist.
	MaxQuestionSteps = 10_000
	// BaseSteps, and StepsPerArc for each arc of each layer, bound the whole.
	BaseSteps, StepsPerArc = 4_000_000, 100
	// stepsPerStatement weighs what a statement takes of memory, in each stack that holds it.
	stepsPerStatement = 8
	// maxPathBytes ends the paths that a cycle makes ever longer.
	maxPathBytes = 4096
)

// Source is what is known of a package's layers. A usdz stands for its root layer.
type Source interface {
	// Outline returns a layer's outline, or nil if it was not read as a USD layer. With whole it lists every prim,
	// and may be called concurrently.
	Outline(layer *store.File, whole bool) *asset.Outline
	// Targets returns the files that a layer's path names. An expression may name one for each set of values.
	Targets(layer *store.File, kind asset.Kind, path string) []*store.File
}

// Scene holds the layer stacks that some roots lead to. It is not safe for concurrent use.
type Scene struct {
	ctx    context.Context
	source Source
	layers map[*store.File]*layer
	// stacks is in the order of discovery; those from filled on have only their head yet.
	stacks []*stack
	filled int
	// steps is what is left of the limit on the whole.
	steps    int
	answers  map[primAt]*answer
	children map[primAt][]string
	findings []rule.Finding
	reported map[fault]bool
}

// fault keeps a layer that stands in several stacks from giving a finding for each.
type fault struct {
	rule *rule.Rule
	file *store.File
	site string
}

// New returns a Scene without roots.
func New(ctx context.Context, source Source) *Scene {
	return &Scene{
		ctx: ctx, source: source, steps: BaseSteps,
		layers: map[*store.File]*layer{}, answers: map[primAt]*answer{}, children: map[primAt][]string{}, reported: map[fault]bool{},
	}
}

// Add opens a root, and every layer stack that its arcs lead to.
func (s *Scene) Add(root *store.File) {
	for s.stackOf(root); s.filled < len(s.stacks) && s.step(1); s.filled++ {
		s.fill(s.stacks[s.filled])
	}
}

// Holds reports whether a layer stands in any of the stacks.
func (s *Scene) Holds(file *store.File) bool {
	l := s.layers[file]
	return l != nil && (l.seenBy != nil || l.heads != nil)
}

// Judge returns the faults of the arcs, and those of the roots' default prims. It fails only when ctx ends.
func (s *Scene) Judge(pool *work.Pool, roots []*store.File) ([]rule.Finding, error) {
	if err := s.readAhead(pool); err != nil {
		return nil, err
	}
	s.judgeCycles()
	// A site has one finding, so the arcs that give errors go first.
	for _, named := range [...]bool{false, true} {
		for _, st := range s.stacks {
			for _, a := range st.arcs {
				if (a.Target != "") == named {
					s.judgeTarget(a)
				}
			}
		}
	}
	for _, root := range roots {
		s.judgeDefaultPrim(s.stackOf(root))
	}
	if s.steps < 0 && len(s.stacks) > 0 {
		s.findings = append(s.findings, rule.Finding{
			Rule: rule.NotInspected, File: s.stacks[0].head.file.Path,
			Message: "leads to arcs so tangled that not all were followed to their prims",
			Hint:    "Every file that they name was checked. Look for a large sublayer that very many layers share, or check fewer roots at once.",
		})
	}
	return s.findings, s.ctx.Err()
}

// step counts work, and reports whether to go on.
func (s *Scene) step(count int) bool {
	const stepsBetweenLooks = 1 << 14
	before := s.steps
	if s.steps -= count; before/stepsBetweenLooks != s.steps/stepsBetweenLooks && s.ctx.Err() != nil {
		s.steps = -1
	}
	return s.steps >= 0
}

// report adds a finding at a statement of a layer, unless its site has one of that rule.
func (s *Scene) report(in *layer, at *asset.Arc, site string, f rule.Finding) {
	if key := (fault{f.Rule, in.file, site}); !s.reported[key] {
		f.File, f.Site, f.Line, f.Column, f.Target = in.file.Path, site, at.Line, at.Column, at.Path
		if at.Path == "" {
			f.Target = at.Target
		}
		s.reported[key], s.findings = true, append(s.findings, f)
	}
}
