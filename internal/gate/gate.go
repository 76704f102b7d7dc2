// Package gate repeats the checks of the validators that a package must pass on its way into a catalogue or a viewer.
// Each is asked for by the name of a profile, and adds to the rules that always hold.
package gate

import (
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/opens"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Profiles lists the names, sorted.
func Profiles() []string { return slices.Sorted(maps.Keys(gates())) }

func gates() map[string]func(*trial, *store.File) {
	return map[string]func(*trial, *store.File){"simready": (*trial).simready, "usdz": (*trial).usdz}
}

// Validate refuses an unknown profile.
func Validate(profiles []string) error {
	for _, name := range profiles {
		if known := Profiles(); !slices.Contains(known, name) {
			return usage.Errorf("there is no profile %q; there are %s", name, words.List(known, len(known)))
		}
	}
	return nil
}

// trial is one package before the gates.
type trial struct {
	*opens.Package
	// usual holds the findings of the rules that always hold.
	usual    []rule.Finding
	edges    map[*store.File][]*resolve.Edge
	faults   map[*store.File][]*resolve.Fault
	findings []rule.Finding
	reported map[cause]bool
}

// cause is what a finding is about, so that one cause gives one finding.
type cause struct {
	rule         *rule.Rule
	file, target string
	site         string
}

// Judge returns the usual findings with those of some profiles. Where a gate fails what a usual rule only warns of, its
// finding takes that one's place.
func Judge(p *opens.Package, profiles []string, usual []rule.Finding) []rule.Finding {
	if len(profiles) == 0 {
		return usual
	}
	t := &trial{
		Package: p, usual: usual, reported: map[cause]bool{},
		edges: map[*store.File][]*resolve.Edge{}, faults: map[*store.File][]*resolve.Fault{},
	}
	for i := range p.Walk.Edges {
		if edge := &p.Walk.Edges[i]; !edge.Maybe {
			t.edges[edge.From] = append(t.edges[edge.From], edge)
		}
	}
	for _, fault := range p.Walk.Faults {
		t.faults[fault.File] = append(t.faults[fault.File], fault)
	}
	for _, name := range Profiles() {
		for i := 0; i < len(p.Roots) && slices.Contains(profiles, name); i++ {
			gates()[name](t, p.Roots[i])
		}
	}
	fixes := map[cause]rule.Fix{}
	kept := slices.DeleteFunc(slices.Clone(usual), func(f rule.Finding) bool {
		replaced := t.reported[causeOf(f.Rule, f)] && (f.Mild || f.Rule.Severity != rule.Error)
		if replaced && f.Fix.Path != "" {
			fixes[causeOf(nil, f)] = f.Fix
		}
		return replaced
	})
	for _, f := range t.findings {
		f.Fix = fixes[causeOf(nil, f)]
		kept = append(kept, f)
	}
	return kept
}

func causeOf(r *rule.Rule, f rule.Finding) cause { return cause{r, f.File, f.Target, f.Site} }

// report adds a finding once, in place of those of some milder rules about the same thing.
func (t *trial) report(f rule.Finding, replaces ...*rule.Rule) {
	if t.reported[causeOf(f.Rule, f)] {
		return
	}
	t.findings = append(t.findings, f)
	for _, r := range append(replaces, f.Rule) {
		t.reported[causeOf(r, f)] = true
	}
}

// reach returns a root and the files that OpenUSD finds from it, which looks into nothing but layers.
func (t *trial) reach(root *store.File) []*store.File {
	files, seen := []*store.File{root}, map[*store.File]bool{root: true}
	for i := 0; i < len(files); i++ {
		for _, edge := range t.edges[files[i]] {
			if !seen[edge.To] && resolve.IsLayer(edge.From.Name) {
				seen[edge.To], files = true, append(files, edge.To)
			}
		}
	}
	return files
}

// unknownTiles says why OpenUSD finds none of the tiles that a layer's path names, or returns "".
func unknownTiles(path string, tiles []*store.File) string {
	before, after, isUDIM := strings.Cut(path, "<UDIM>")
	lower := strings.ToLower(path)
	if !isUDIM && (strings.Contains(lower, "<udim>") || strings.Contains(lower, "<uvtile")) {
		return "OpenUSD knows a tile's number only as <UDIM>"
	}
	if !isUDIM || strings.Contains(after, "/") || strings.HasSuffix(before, "`") || strings.HasPrefix(before, "`") {
		return ""
	}
	for _, tile := range tiles {
		if end := len(tile.Name) - len(strings.TrimRight(after, "]")); end < 4 || tile.Name[end-4:end] <= "1100" {
			return ""
		}
	}
	return "OpenUSD looks only for the tiles from 1001 to 1100"
}

// targets groups a layer's edges by their path.
func (t *trial) targets(layer *store.File) map[string][]*store.File {
	targets := map[string][]*store.File{}
	for _, edge := range t.edges[layer] {
		targets[edge.Ref.Path] = append(targets[edge.Ref.Path], edge.To)
	}
	return targets
}
