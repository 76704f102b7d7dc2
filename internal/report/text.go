package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// textWriter holds back the first package, since one alone is printed without its path before each file.
type textWriter struct {
	*Printer
	first    *reach.Package
	verdicts map[reach.Verdict]int
	worst    reach.Verdict
	count    int
	sum      reach.Totals
	failing  [][]string
	unhashed bool
	// parted is set when the last line printed was blank.
	parted bool
}

func newText(w io.Writer, s Settings) Writer {
	return &textWriter{Printer: NewPrinter(w, s), verdicts: map[reach.Verdict]int{}, parted: true}
}

func (t *textWriter) Package(p *reach.Package) error {
	if t.count++; t.count == 1 {
		t.first = p
		return nil
	}
	if t.first != nil {
		t.printConfig(t.first)
		t.printMember(t.first)
		t.first = nil
	}
	t.printMember(p)
	return t.err
}

func (t *textWriter) Close() error {
	if t.first != nil {
		t.Alone(t.first)
	} else {
		t.printTotals()
	}
	return t.err
}

// Alone prints one package's findings and its line of totals.
func (p *Printer) Alone(pkg *reach.Package) {
	if p.Quiet && pkg.Verdict == reach.Pass {
		return
	}
	p.Findings(pkg.Findings, pkg.Files, "")
	totals := pkg.Totals()
	if totals.Unreachable > 1 && pkg.Base == pkg.Path && pkg.Verdict == reach.Fail && !p.Quiet {
		p.suggestPrune(pkg)
	}
	p.printConfig(pkg)
	p.Linef("%s %s: %s", p.verdict(pkg.Verdict), cmp.Or(Name(pkg), pkg.Path), Summary(pkg))
}

// suggestPrune puts broken paths first, since mending one may make more files needed.
func (p *Printer) suggestPrune(pkg *reach.Package) {
	lead := "To copy the package"
	broken := []string{rule.MissingDependency.ID, rule.PathAbsolute.ID, rule.PathEscapes.ID, rule.PathRemote.ID, rule.ExpressionUnresolved.ID}
	if slices.ContainsFunc(pkg.Findings, func(f reach.Finding) bool { return slices.Contains(broken, f.Rule) }) {
		lead = "Correct the paths first. Then copy the package"
	}
	p.Linef("%s without its unreachable files: usdreach prune %s --to NEW_FOLDER%s", lead, words.Quote(pkg.Path), p.flags())
}

func (s Settings) flags() (flags string) {
	for _, argument := range s.Flags {
		flags += " " + words.Quote(argument)
	}
	return flags
}

func (p *Printer) printConfig(pkg *reach.Package) {
	if pkg.Config != "" && !p.Quiet {
		p.Linef("Settings from %s.", pkg.Config)
	}
}

// Name returns a package's id, with its version if it has one.
func Name(pkg *reach.Package) string { return strings.TrimSpace(pkg.ID + " " + pkg.Version) }

// Summary words a package's totals, as in "2 errors. 41 of 42 files reachable from 1 root; 84.2 MB unreachable."
func Summary(pkg *reach.Package) string {
	t := pkg.Totals()
	summary := findingCounts(t)
	if t.Ignored > 0 {
		summary += " (" + strings.Join(slices.Sorted(maps.Keys(pkg.Ignored)), ", ") + ")"
	}
	switch summary += "."; {
	case t.Files == 0:
	case pkg.Kind == reach.Luma:
		summary += " " + words.Count(t.Files, "file") + ", " + words.Bytes(t.Bytes) + "."
	default:
		summary += fmt.Sprintf(" %s of %s reachable from %s", words.Number(int64(t.Needed)), words.Count(t.Files, "file"), words.Count(len(pkg.Roots.Entries), "root"))
		if t.Companions > 0 {
			summary += "; " + words.Count(t.Companions, "companion")
		}
		if t.Unknown > 0 {
			summary += "; " + words.Number(int64(t.Unknown)) + " unknown"
		}
		if t.Unreachable > 0 {
			summary += "; " + words.Bytes(t.UnreachableBytes) + " unreachable"
		}
		summary += "."
	}
	if pkg.HashesSkipped {
		summary += hashesSkipped
	}
	return summary
}

const hashesSkipped = " Hashes were skipped."

func findingCounts(t reach.Totals) string {
	counts := "no errors"
	if t.Errors > 0 {
		counts = words.Count(t.Errors, "error")
	}
	if t.Warnings > 0 {
		counts += ", " + words.Count(t.Warnings, "warning")
	}
	if t.Ignored > 0 {
		counts += ", " + words.Number(int64(t.Ignored)) + " ignored"
	}
	return counts
}

// printMember prints one package of many. Notes would drown the rest there, so they wait for --all.
func (t *textWriter) printMember(p *reach.Package) {
	totals := p.Totals()
	if t.worst = t.worst.Worse(p.Verdict); !p.Strays {
		t.verdicts[p.Verdict]++
	}
	t.sum.Errors, t.sum.Warnings, t.sum.Ignored = t.sum.Errors+totals.Errors, t.sum.Warnings+totals.Warnings, t.sum.Ignored+totals.Ignored
	t.sum.Files, t.sum.Bytes, t.sum.UnreachableBytes = t.sum.Files+totals.Files, t.sum.Bytes+totals.Bytes, t.sum.UnreachableBytes+totals.UnreachableBytes
	t.unhashed = t.unhashed || p.HashesSkipped
	if p.Verdict != reach.Pass {
		t.failing = append(t.failing, []string{string(p.Verdict), words.Number(int64(totals.Errors)), p.Path, strings.Join(errorRules(p), ", ")})
	} else if t.Quiet {
		return
	}
	findings := slices.DeleteFunc(slices.Clone(p.Findings), func(f reach.Finding) bool { return f.Severity == reach.Note && !t.All })
	if len(findings) > 0 {
		t.part()
	}
	t.Findings(findings, p.Files, filePrefix(p))
	if t.parted = false; p.Strays {
		t.Linef("%s", namedSummary(p))
	} else {
		t.Linef("%s %s", t.verdict(p.Verdict), namedSummary(p))
	}
	if len(findings) > 0 {
		t.part()
	}
}

func (t *textWriter) part() {
	if !t.parted {
		t.Linef("")
	}
	t.parted = true
}

func errorRules(p *reach.Package) (ids []string) {
	for _, f := range p.Findings {
		if f.Severity == reach.Error && !slices.Contains(ids, f.Rule) {
			ids = append(ids, f.Rule)
		}
	}
	return ids
}

func (t *textWriter) printTotals() {
	var counts []string
	packages := 0
	for _, v := range []reach.Verdict{reach.Pass, reach.Fail, reach.Incomplete} {
		if t.verdicts[v] > 0 {
			label := map[reach.Verdict]string{reach.Pass: "passed", reach.Fail: "failed", reach.Incomplete: "incomplete"}[v]
			packages, counts = packages+t.verdicts[v], append(counts, words.Number(int64(t.verdicts[v]))+" "+label)
		}
	}
	if t.Quiet && t.worst == reach.Pass {
		return
	}
	t.part()
	if len(t.failing) > 0 {
		t.table(append([][]string{{"Verdict", "Errors", "Package", "Rules"}}, t.failing...))
		t.Linef("")
	}
	rest := ""
	if t.sum.UnreachableBytes > 0 {
		rest = "; " + words.Bytes(t.sum.UnreachableBytes) + " unreachable"
	}
	if rest += "."; t.unhashed {
		rest += hashesSkipped
	}
	t.Linef("%s %s: %s; %s. %s, %s%s", t.verdict(t.worst), words.Count(packages, "package"), strings.Join(counts, ", "),
		findingCounts(t.sum), words.Count(t.sum.Files, "file"), words.Bytes(t.sum.Bytes), rest)
}

// table aligns columns under a heading.
func (p *Printer) table(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cells([]rune(cell)))
		}
	}
	for n, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-cells([]rune(cell))+2))
		}
		if text := strings.TrimRight(line.String(), " "); n == 0 {
			p.Linef("%s", p.paint(bold, text))
		} else {
			p.Linef("%s", text)
		}
	}
}
