package report

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// messMaker makes results that are far untidier than any real folder's.
type messMaker struct{ *rand.Rand }

func pick[T any](m messMaker, from ...T) T { return from[m.IntN(len(from))] }

func (m messMaker) name() string {
	name := ""
	for range m.IntN(4) {
		name += pick(m, "tex", "geo", "old", fmt.Sprint(m.IntN(40))) + "/"
	}
	if m.IntN(30) == 0 {
		name += strings.Repeat(pick(m, "x", "木", "\x01", "##["), m.IntN(900))
	}
	return fmt.Sprint(name, m.IntN(500), pick(m, ".png", ".usd"))
}

func (m messMaker) pkg() *reach.Package {
	p := &reach.Package{Path: m.name(), Verdict: pick(m, reach.Pass, reach.Fail, reach.Fail, reach.Incomplete), Config: pick(m, "", m.name())}
	p.Base = p.Path
	for range 1 + m.IntN(pick(m, 5, 300)) {
		file := reach.File{Path: m.name(), Size: m.Int64N(1e9), Reason: m.name(), Status: pick(m, reach.Reachable, reach.Companion, reach.Unreachable, reach.Unreachable)}
		if file.Status == reach.Unreachable {
			file.Caution = pick(m, "", "", reach.Meant, reach.Named, reach.Derived, reach.Shadowed, reach.Manifest)
		}
		p.Files = append(p.Files, file)
	}
	slices.SortFunc(p.Files, func(a, b reach.File) int { return strings.Compare(a.Path, b.Path) })
	rules := rule.All()
	if m.IntN(2) == 0 {
		rules = []*rule.Rule{rule.MissingDependency, rule.UnreachableFile, pick(m, rules...), pick(m, rules...)}
	}
	for range m.IntN(pick(m, 10, 600)) {
		p.Findings = append(p.Findings, m.finding(pick(m, rules...), pick(m, p.Files...).Path))
	}
	slices.SortStableFunc(p.Findings, func(a, b reach.Finding) int { return strings.Compare(a.File, b.File) })
	return p
}

func (m messMaker) finding(r *rule.Rule, file string) reach.Finding {
	f := reach.Finding{
		Rule: r.ID, Severity: pick(m, severities...), File: file, Site: pick(m, "", "/", m.name()), Count: m.IntN(3),
		Target:  pick(m, "", "./", "../", "/", "//", "C:\\", "https://", "`") + pick(m, "", m.name(), m.name()),
		Message: pick(m, "is wrong", m.name()), Hint: pick(m, "Mend it.", m.name()),
	}
	if m.IntN(2) == 0 {
		f.Line, f.Column, f.Excerpt = 1+m.IntN(99), 1, &reach.Excerpt{Text: m.name(), Start: m.IntN(60), Length: m.IntN(120), CutAfter: true}
	}
	f.Fix = reach.Fix{Path: pick(m, "", "./moved/"+f.Target, m.name()), Sure: m.IntN(2) == 0}
	return f
}

// commands returns a way to print each command's result on p.
func (m messMaker) commands(t *testing.T, p *reach.Package) map[string]func(*Printer) {
	unreachable, _ := partition(p.Files, func(f reach.File) bool { return f.Status == reach.Unreachable })
	spare, _ := partition(p.Files, isSpare)
	roots := &reach.RootsReport{Document: "{}", Findings: p.Findings, Unreachable: unreachable, Written: true}
	seal := &reach.SealReport{Package: *p, Verdict: p.Verdict, Sealed: m.IntN(2) == 0, ID: m.name(), Zip: m.name(), Written: make([]reach.Written, 4)}
	for _, file := range p.Files {
		roots.Roots, seal.Warnings = append(roots.Roots, reach.RootShare{Path: file.Path}), append(seal.Warnings, file.Reason)
	}
	prune := &reach.PruneReport{Package: *p, Verdict: reach.Pass, To: m.name(), Left: pick(m, spare, unreachable), NeedsSeal: true}
	others := []*reach.Package{m.pkg(), m.pkg(), {Path: "sound", Verdict: reach.Pass}, {Path: "bare", Verdict: reach.Fail}}
	return map[string]func(*Printer){
		"audit": func(out *Printer) { out.Alone(p) },
		"roots": func(out *Printer) { out.Roots(roots, true) },
		"seal":  func(out *Printer) { out.Seal(seal) },
		"prune": func(out *Printer) { out.Prune(prune) },
		"catalogue": func(out *Printer) {
			w := newText(out.w, out.Settings)
			for range 1 + m.IntN(pick(m, 3, 150)) {
				testpack.Must(t, w.Package(pick(m, others...)))
			}
			testpack.Must(t, w.Package(p))
			testpack.Must(t, w.Close())
		},
	}
}

func TestAnyReportFitsAndNamesEveryRule(t *testing.T) {
	for seed := range uint64(40) {
		m := messMaker{rand.New(rand.NewPCG(seed, 0))}
		p := m.pkg()
		settings := Settings{Flags: slices.Repeat([]string{"--keep", m.name()}, m.IntN(20))}
		commands := m.commands(t, p)
		for _, name := range []string{"audit", "roots", "seal", "prune", "catalogue"} {
			var out strings.Builder
			commands[name](NewPrinter(&out, settings))
			if lines := strings.Count(out.String(), "\n"); lines > 120 {
				t.Errorf("seed %d: %s prints %d lines", seed, name, lines)
			}
			wantShortLines(t, seed, out.String())
			for _, f := range p.Findings {
				leftOut := f.Severity == reach.Note && (name == "prune" || name == "catalogue") || name == "prune" && has(&f, rule.AboutSpareFile)
				if !leftOut && !strings.Contains(out.String(), f.Rule) {
					t.Fatalf("seed %d: %s does not name %s:\n%s", seed, name, f.Rule, out.String())
				}
			}
		}
	}
}

func wantShortLines(t *testing.T, seed uint64, text string) {
	t.Helper()
	for line := range strings.SplitSeq(text, "\n") {
		if n := utf8.RuneCountInString(line); n > 400 || !utf8.ValidString(line) {
			t.Fatalf("seed %d: a line of %d characters: %q", seed, n, line)
		}
	}
}

func TestAllListsEveryFindingOnShortLines(t *testing.T) {
	for seed := range uint64(20) {
		p := messMaker{rand.New(rand.NewPCG(seed, 1))}.pkg()
		var out strings.Builder
		NewPrinter(&out, Settings{All: true}).Alone(p)
		wantShortLines(t, seed, out.String())
		if heads := strings.Count(strings.ReplaceAll(out.String(), "\n   | ", ""), "]\n"); heads != len(p.Findings) {
			t.Errorf("seed %d: %d of %d findings are listed", seed, heads, len(p.Findings))
		}
	}
}

func TestEveryFindingIsInOneEntry(t *testing.T) {
	for seed := range uint64(40) {
		p := messMaker{rand.New(rand.NewPCG(seed, 2))}.pkg()
		seen := map[*reach.Finding]int{}
		for _, s := range (Settings{}).sections(p) {
			for _, e := range s.entries {
				for _, f := range e.findings {
					seen[f]++
				}
			}
		}
		for i := range p.Findings {
			if n := seen[&p.Findings[i]]; n != 1 {
				t.Fatalf("seed %d: %+v is in %d entries", seed, p.Findings[i], n)
			}
		}
	}
}

func TestACutKeepsTheColours(t *testing.T) {
	got := cutMiddle("\x1b[1m"+strings.Repeat("a", 20)+"\x1b[0m"+strings.Repeat("b", 20), 15)
	if want := "\x1b[1maaaaa ... \x1b[0mbbbbb"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
