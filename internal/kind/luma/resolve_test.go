package luma

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
)

func readRelease(text string) (*Listing, *manifest.Manifest) {
	name, version, dependencies := parseRelease(text)
	m := manifest.Parse([]byte(toJSON(object{"version": version, "shasum": anySum, "dependencies": dependencies})), name, rule.LumaIndex)
	return readListing(name, m.Top()), m
}

// registryOf lists releases, each package's newest first.
func registryOf(releases []string) *Registry {
	r := newRegistry(nil)
	for _, text := range releases {
		l, _ := readRelease(text)
		r.listings[l.name] = append(r.listings[l.name], l)
	}
	return r
}

func resolved(r *Registry, own string) (messages []string) {
	l, m := readRelease(own)
	r.resolve(&l.release, false)
	for _, f := range m.Findings {
		messages = append(messages, strings.ReplaceAll(f.Message, "x.", ""))
	}
	return messages
}

func TestResolve(t *testing.T) {
	for name, c := range map[string]struct {
		own            string
		releases, want []string
	}{
		"a diamond":         {"a 1.0.0: b 1.0.0, c 1.0.0", []string{"b 1.0.0: d ^1.0.0", "c 1.0.0: d ~1.1.0", "d 1.2.0", "d 1.1.0"}, nil},
		"an older one fits": {"a 1.0.0: b ^1.0.0", []string{"b 1.2.0: c 1.0.0", "b 1.1.0: a 1.0.0", "b 1.0.0"}, nil},
		"each that is unmet": {"a 1.0.0: b 1.0.0, c ^2.0.0", []string{"b 1.0.0: d 1.0.0", "c 1.0.0"}, []string{
			"the registry has no d: a 1.0.0 -> b 1.0.0 -> d 1.0.0", "no version of c fits: a 1.0.0 -> c ^2.0.0",
		}},
		"a conflict": {"a 1.0.0: b 1.0.0, c 1.0.0", []string{"b 1.0.0: d ^1.0.0", "c 1.0.0: d ^2.0.0", "d 2.0.0", "d 1.0.0"}, []string{
			"demands on d conflict: a 1.0.0 -> b 1.0.0 -> d ^1.0.0, and a 1.0.0 -> c 1.0.0 -> d ^2.0.0",
		}},
		"a conflict that the first demand has no part in": {
			"a 1.0.0: d >=1.0.0, b 1.0.0, c 1.0.0", []string{"b 1.0.0: d 2.0.0", "c 1.0.0: d 1.0.0", "d 3.0.0", "d 2.0.0", "d 1.0.0"},
			[]string{"demands on d conflict: a 1.0.0 -> b 1.0.0 -> d 2.0.0, and a 1.0.0 -> c 1.0.0 -> d 1.0.0"},
		},
		"no conflict, but the version that fits both is unmet": {
			"a 1.0.0: d ^1.0.0, b 1.0.0", []string{"b 1.0.0: d <1.5.0", "d 1.9.0", "d 1.2.0: e 1.0.0", "d 0.1.0"},
			[]string{"the registry has no e: a 1.0.0 -> d 1.2.0 -> e 1.0.0"},
		},
		"itself": {"a 1.0.0: a 1.0.0", nil, []string{"the dependencies form a cycle: a 1.0.0 -> a 1.0.0"}},
		"a cycle through the package": {"a 1.0.0: b 1.0.0", []string{"b 1.0.0: a ^1.0.0"}, []string{
			"the dependencies form a cycle: a 1.0.0 -> b 1.0.0 -> a 1.0.0",
		}},
		"a cycle further down": {"a 1.0.0: b ^1.0.0", []string{"b 1.0.0: c 1.0.0", "c 1.0.0: b 1.0.0"}, []string{
			"the dependencies form a cycle: b 1.0.0 -> c 1.0.0 -> b 1.0.0, reached by a 1.0.0 -> b ^1.0.0",
		}},
	} {
		if diff := cmp.Diff(c.want, resolved(registryOf(c.releases), c.own)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestResolveALargeRegistry(t *testing.T) {
	const packages = 500
	var releases []string
	for i := range packages {
		needs := ""
		for j := i + 1; j < min(i+20, packages); j++ {
			needs += fmt.Sprintf("p%d ^1.0.0,", j)
		}
		releases = append(releases, fmt.Sprintf("p%d 1.1.0:%s", i, needs), fmt.Sprintf("p%d 1.0.0:%s", i, needs))
	}
	r := registryOf(releases)
	for own, want := range map[string][]string{
		"a 1.0.0: p0 ^1.0.0":            nil,
		"a 1.0.0: p0 ^1.0.0, z 1.0.0":   {"the registry has no z: a 1.0.0 -> z 1.0.0"},
		"a 1.0.0: p0 ^1.0.0, p50 1.0.0": nil,
	} {
		if got := resolved(r, own); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", own, got, want)
		}
	}
}

// Thirteen packages that each need one of twelve others to themselves have no solution, and no short proof of that.
func TestResolveGivesUp(t *testing.T) {
	const holes = 12
	own, releases := "a 1.0.0:", []string{}
	for pigeon := range holes + 1 {
		own += fmt.Sprintf("p%d >=0.0.0,", pigeon)
		for hole := range holes {
			releases = append(releases, fmt.Sprintf("p%d %d.0.0: h%d %d.0.0", pigeon, hole, hole, pigeon), fmt.Sprintf("h%d %d.0.0", hole, pigeon))
		}
	}
	r := registryOf(releases)
	r.stepLimit = 100_000
	if got, want := resolved(r, own), []string{"no set of versions was found in 100,000 steps"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// installable tries every way to give each of names one version.
func installable(r *Registry, own *release, names []string, chosen map[string]*release) bool {
	if len(names) == 0 {
		return isSound(own, chosen, 0)
	}
	return slices.ContainsFunc(r.listings[names[0]], func(l *Listing) bool {
		chosen[l.name] = &l.release
		return installable(r, own, names[1:], chosen)
	})
}

func isSound(from *release, chosen map[string]*release, depth int) bool {
	return depth <= len(chosen) && !slices.ContainsFunc(from.dependencies, func(d dependency) bool {
		return !d.constraint.Allows(chosen[d.name].version) || !isSound(chosen[d.name], chosen, depth+1)
	})
}

func TestResolveAgreesWithBruteForce(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	needs := func(most int) (text string) {
		for _, p := range random.Perm(5)[:random.IntN(most+1)] {
			text += fmt.Sprintf("p%d %s%d.0.0,", p, []string{"", ">=", "<="}[random.IntN(3)], random.IntN(3))
		}
		return text
	}
	for range 1000 {
		var releases []string
		for i := range 15 {
			releases = append(releases, fmt.Sprintf("p%d %d.0.0:%s", i/3, 2-i%3, needs(2)))
		}
		r, own := registryOf(releases), "a 1.0.0:"+needs(4)
		l, _ := readRelease(own)
		want := installable(r, &l.release, slices.Sorted(maps.Keys(r.listings)), map[string]*release{})
		if got := resolved(r, own); (len(got) == 0) != want {
			t.Fatalf("%s in %q: got %q, but installable is %t", own, releases, got, want)
		}
		verdicts[want]++
	}
	if min(verdicts[true], verdicts[false]) < 200 {
		t.Errorf("the cases are lopsided: %v", verdicts)
	}
}
