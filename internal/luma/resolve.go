package luma

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/words"
)

// MaxSteps bounds the search for one version of each dependency. Real registries need a few for each package.
const MaxSteps = 1_000_000

// choice is a version picked for a package, and the demand that brought it in. The package being checked has none.
type choice struct {
	*release
	cause *demand
	needs []*choice
}

type demand struct {
	dependency
	by *choice
}

// chain spells the way from the package being checked to a demand.
func (d *demand) chain() string {
	steps := []string{d.name + " " + d.constraint.String()}
	for c := d.by; ; c = c.cause.by {
		if steps = append(steps, c.String()); c.cause == nil {
			break
		}
	}
	slices.Reverse(steps)
	return strings.Join(steps, " -> ")
}

// failure is why a search failed, and which packages' versions had a part in that. Trying other versions of
// any further package cannot help, so the search jumps past those.
type failure struct {
	at      *demand
	explain func() (message, hint string)
	blamed  map[string]bool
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
	demands  []*demand
	steps    int
}

// resolve reports, at the dependency that leads to it, each reason why own cannot be installed.
func (r *Registry) resolve(own *release) {
	sound, steps := true, 0
	try := func(dependencies []dependency) {
		top := &choice{release: own}
		s := &solver{registry: r, chosen: map[string]*choice{own.name: top}, steps: steps}
		s.add(top, dependencies)
		f := s.solve(0)
		if steps = s.steps; f == nil {
			return
		}
		first := f.at
		for first.by.cause != nil {
			first = first.by.cause
		}
		if sound = false; steps > MaxSteps {
			first.field.Report(finding.LimitExceeded, fmt.Sprintf("no set of versions was found in %s steps", words.Number(MaxSteps)), "Narrow the constraints.")
			return
		}
		message, hint := f.explain()
		first.field.Report(finding.LumaDependency, message, hint)
	}
	// Each alone first, so that one run shows every dependency that can never be met.
	for i := 0; i < len(own.dependencies) && steps <= MaxSteps; i++ {
		try(own.dependencies[i : i+1])
	}
	if sound && len(own.dependencies) > 1 {
		try(own.dependencies)
	}
}

func (s *solver) add(by *choice, dependencies []dependency) {
	for _, d := range dependencies {
		s.demands = append(s.demands, &demand{d, by})
	}
}

// solve meets the demands from next on.
func (s *solver) solve(next int) *failure {
	if next == len(s.demands) {
		return nil
	}
	d := s.demands[next]
	if s.steps++; s.steps > MaxSteps {
		return &failure{at: d}
	}
	if c := s.chosen[d.name]; c != nil {
		if f := s.clash(d, c); f != nil {
			return f
		}
		return s.link(d, c, next)
	}
	var first *failure
	for _, l := range s.registry.listings[d.name] {
		if !d.constraint.Allows(l.version) {
			continue
		}
		c, known := &choice{release: &l.release, cause: d}, len(s.demands)
		s.chosen[d.name] = c
		s.add(c, l.dependencies)
		f := s.link(d, c, next)
		delete(s.chosen, d.name)
		s.demands = s.demands[:known]
		if f == nil || !f.blamed[d.name] {
			return f
		}
		if first == nil {
			first = f
		}
		maps.Copy(first.blamed, f.blamed)
	}
	if first == nil {
		return s.unmet(d)
	}
	delete(first.blamed, d.name)
	first.blamed[d.by.name] = true
	return first
}

func (s *solver) link(d *demand, c *choice, next int) *failure {
	d.by.needs = append(d.by.needs, c)
	f := s.solve(next + 1)
	d.by.needs = d.by.needs[:len(d.by.needs)-1]
	return f
}

func (s *solver) unmet(d *demand) *failure {
	return fail(d, func() (string, string) {
		var have []string
		for _, l := range s.registry.listings[d.name] {
			have = append(have, l.number)
		}
		if len(have) == 0 {
			return "the registry has no " + d.name + ": " + d.chain(), "Publish it first, or correct the name."
		}
		return "no version of " + d.name + " fits: " + d.chain(), "The registry has " + words.List(have, 5) + "."
	})
}

// clash checks a demand against the version that is already chosen.
func (s *solver) clash(d *demand, c *choice) *failure {
	cycle := s.pathTo(c, d.by, map[*choice]bool{})
	switch {
	case cycle != nil:
		return fail(d, func() (string, string) {
			return "the dependencies form a cycle: " + spell(append(cycle, c)) + via(c), "Remove one of its links."
		}, cycle...)
	case d.constraint.Allows(c.version):
		return nil
	case !slices.ContainsFunc(s.registry.listings[d.name], func(l *Listing) bool { return d.constraint.Allows(l.version) }):
		return s.unmet(d)
	}
	return fail(d, func() (string, string) {
		return "two demands on " + d.name + " conflict: " + c.cause.chain() + ", and " + d.chain(), "Loosen one, so that one version fits both."
	}, c)
}

func via(c *choice) string {
	if c.cause == nil {
		return ""
	}
	return ", reached by " + c.cause.chain()
}

func (s *solver) pathTo(from, to *choice, seen map[*choice]bool) []*choice {
	if from == to {
		return []*choice{to}
	}
	seen[from] = true
	s.steps++
	for _, next := range from.needs {
		if seen[next] {
			continue
		}
		if rest := s.pathTo(next, to, seen); rest != nil {
			return append([]*choice{from}, rest...)
		}
	}
	return nil
}

func spell(choices []*choice) string {
	steps := make([]string, len(choices))
	for i, c := range choices {
		steps[i] = c.String()
	}
	return strings.Join(steps, " -> ")
}
