package report

import (
	"cmp"
	"io"

	"github.com/usdreach/usdreach/reach"
)

// textWriter holds back the first package, since one alone is printed without its path before each file.
type textWriter struct {
	catalogue
	first *reach.Package
	count int
}

func newText(w io.Writer, s Settings) Writer {
	return &textWriter{catalogue: catalogue{Printer: NewPrinter(w, s), verdicts: map[reach.Verdict]int{}, rules: ruleCounts{}, parted: true}}
}

func (t *textWriter) Package(p *reach.Package) error {
	if t.count++; t.count == 1 {
		t.first = p
		return nil
	}
	if t.first != nil {
		t.stream(t.draft(func(p *Printer) { p.printConfig(t.first) }))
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
	p.report(pkg, "", func(p *Printer) {
		p.printNextSteps(pkg, 2)
		p.printConfig(pkg)
		p.Linef("%s %s: %s", p.verdict(pkg.Verdict), p.short(cmp.Or(Name(pkg), pkg.Path), longestLine/3), Summary(pkg))
	})
}

func (p *Printer) printConfig(pkg *reach.Package) {
	if pkg.Config != "" && !p.Quiet {
		p.Linef("Settings from %s.", pkg.Config)
	}
}
