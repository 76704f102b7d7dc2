package luma

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
)

// MaxSteps bounds the search for one version of each dependency. Real registries need a few for each demand.
const MaxSteps = 20_000_000

// choice is a version picked for a package, and the demand that brought it in. The package being checked has none.
type choice struct {
	*release
	cause *demand
}

// demand is a dependency of a choice. The search goes depth first, so the demands yet to be met are a stack.
type demand struct {
	dependency
	by   *choice
	next *demand
}

func push(by *choice, dependencies []dependency, stack *demand) *demand {
	for _, d := range slices.Backward(dependencies) {
		stack = &demand{d, by, stack}
	}
	return stack
}

// lineage returns the choices that lead from the package being checked to a demand.
func (d *demand) lineage() (choices []*choice) {
	for ; d != nil; d = d.by.cause {
		choices = append(choices, d.by)
	}
	slices.Reverse(choices)
	return choices
}

func (d *demand) chain() string {
	return spell(d.lineage()) + " -> " + d.name + " " + d.constraint.String()
}

func spell(choices []*choice) string {
	steps := make([]string, len(choices))
	for i, c := range choices {
		steps[i] = c.String()
	}
	return strings.Join(steps, " -> ")
}

// failure is why a search failed, and which packages' versions had a part in that. Trying other versions of
// any further package cannot help, so the search jumps past those.
type failure struct {
	at      *demand
	explain func() (message, hint string)
	blamed  map[string]bool
	// avoidable is set when another version would meet the demands, so the true cause is why that one fails.
	avoidable bool
	// broken is set when the registry's manifest for the demand cannot be trusted. It ends the search.
	broken bool
}

func fail(at *demand, explain func() (string, string), blamed ...*choice) *failure {
	f := &failure{at: at, explain: explain, blamed: map[string]bool{at.by.name: true}}
	for _, c := range blamed {
		f.blamed[c.name] = true
	}
	return f
}

type solver struct {
	registry *Registry
	chosen   map[string]*choice
	// met holds the demands that the choices so far meet.
	met   []*demand
	steps int
}

// resolve reports, at the dependency that leads to it, each reason why own cannot be installed. It leaves out a
// broken manifest if the registry's own findings are reported anyway.
func (r *Registry) resolve(own *release, registryIsReported bool) {
	s, top := &solver{registry: r}, &choice{release: own}
	try := func(dependencies []dependency) *failure {
		s.chosen, s.met = map[string]*choice{own.name: top}, nil
		return s.solve(push(top, dependencies, nil))
	}
	together := try(own.dependencies)
	if together == nil {
		return
	}
	// Each alone, so that one run shows every dependency that can never be met.
	var failures []*failure
	for i := 0; i < len(own.dependencies) && s.steps <= r.stepLimit; i++ {
		if f := try(own.dependencies[i : i+1]); f != nil && s.steps <= r.stepLimit {
			failures = append(failures, f)
		}
	}
	if len(failures) == 0 {
		failures = append(failures, together)
	}
	for _, f := range failures {
		if !f.broken || !registryIsReported {
			r.report(f)
		}
	}
}

func (r *Registry) report(f *failure) {
	first := f.at
	for first.by.cause != nil {
		first = first.by.cause
	}
	switch {
	case f.broken:
		r.reportBroken(first.field, f.at.name, "this cannot be resolved: "+f.at.chain())
	case f.explain == nil:
		first.field.Report(rule.LimitExceeded, fmt.Sprintf("no set of versions was found in %s steps", words.Number(int64(r.stepLimit))), "Narrow the constraints.")
	default:
		message, hint := f.explain()
		first.field.Report(rule.LumaDependency, message, hint)
	}
}

// solve meets d and all the demands below it on the stack.
func (s *solver) solve(d *demand) *failure {
	for ; d != nil; d = d.next {
		if s.steps++; s.steps > s.registry.stepLimit {
			return &failure{at: d}
		}
		c := s.chosen[d.name]
		if c == nil {
			return s.choose(d)
		}
		if f := s.cycle(d, c); f != nil {
			return f
		}
		if !d.constraint.Allows(c.version) {
			return s.conflict(d, c)
		}
		s.met = append(s.met, d)
	}
	return nil
}

// choose tries each version that fits, newest first.
func (s *solver) choose(d *demand) *failure {
	if s.registry.broken[d.name] != nil {
		return &failure{at: d, broken: true}
	}
	var telling *failure
	blamed, known := map[string]bool{}, len(s.met)
	for _, l := range s.registry.listings[d.name] {
		if s.steps++; !d.constraint.Allows(l.version) {
			continue
		}
		c := &choice{&l.release, d}
		s.chosen[d.name], s.met, s.steps = c, append(s.met[:known], d), s.steps+len(l.dependencies)
		f := s.solve(push(c, l.dependencies, d.next))
		if delete(s.chosen, d.name); f == nil || !f.blamed[d.name] {
			return f
		}
		if telling == nil || telling.avoidable && !f.avoidable {
			telling = f
		}
		maps.Copy(blamed, f.blamed)
		s.steps += len(f.blamed)
	}
	if telling == nil {
		return s.unmet(d)
	}
	delete(blamed, d.name)
	blamed[d.by.name], telling.blamed = true, blamed
	return telling
}

func (s *solver) unmet(d *demand) *failure {
	return fail(d, func() (string, string) {
		var have []string
		for _, l := range s.registry.listings[d.name] {
			have = append(have, l.number)
		}
		if len(have) > 0 {
			return "no version of " + d.name + " fits: " + d.chain(), "The registry has " + words.List(have, 5) + "."
		}
		hint := "Publish it first, or correct the name."
		if likely := words.Closest(d.name, slices.Sorted(maps.Keys(s.registry.listings))); likely != "" {
			hint = "Did you mean " + likely + "?"
		}
		return "the registry has no " + d.name + ": " + d.chain(), hint
	})
}

// cycle fails if a demand leads back to c. Going depth first, any cycle closes on one of the demand's own lineage.
func (s *solver) cycle(d *demand, c *choice) *failure {
	at := d
	for ; at != nil && at.by != c; at = at.by.cause {
		s.steps++
	}
	if at == nil {
		return nil
	}
	lineage := d.lineage()
	ring := lineage[slices.Index(lineage, c):]
	return fail(d, func() (string, string) {
		message := "the dependencies form a cycle: " + spell(ring) + " -> " + c.String()
		if c.cause != nil {
			message += ", reached by " + c.cause.chain()
		}
		return message, "Remove one of its links."
	}, ring...)
}

// conflict explains a demand that the chosen version c does not fit, by as few other demands as rule all out.
func (s *solver) conflict(d *demand, c *choice) *failure {
	fitting := s.narrow(s.registry.listings[d.name], d)
	if len(fitting) == 0 {
		return s.unmet(d)
	}
	var rivals []*demand
	left := fitting
	for _, other := range s.met {
		if s.steps++; other.name != d.name {
			continue
		}
		if len(s.narrow(fitting, other)) == 0 {
			rivals, left = []*demand{other}, nil
			break
		}
		if fewer := s.narrow(left, other); len(fewer) < len(left) {
			rivals, left = append(rivals, other), fewer
		}
	}
	f := fail(d, func() (string, string) {
		var chains []string
		for _, each := range append(rivals, d) {
			chains = append(chains, each.chain())
		}
		if len(left) > 0 {
			return "only versions of " + d.name + " that cannot be installed fit " + strings.Join(chains, ", and "), "Loosen a constraint."
		}
		return "demands on " + d.name + " conflict: " + strings.Join(chains, ", and "), "Loosen one, so that one version fits them all."
	}, c)
	f.avoidable = len(left) > 0
	return f
}

func (s *solver) narrow(listings []*Listing, d *demand) []*Listing {
	s.steps += len(listings)
	return slices.DeleteFunc(slices.Clone(listings), func(l *Listing) bool { return !d.constraint.Allows(l.version) })
}
