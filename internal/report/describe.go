package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// describe words a finding on one line that stands alone: file, position, fault and site.
func describe(file string, f *reach.Finding) string {
	text := positioned(file, f.Line, f.Column) + ": " + messageOf(f)
	if site := siteWords(f.Site); f.Line == 0 && site != "" {
		text += ", at " + site
	}
	if f.Count > 1 {
		text += fmt.Sprintf(" (%d times)", f.Count)
	}
	return text
}

// messageOf adds a gate's own code, by which people know the fault from that gate's reports.
func messageOf(f *reach.Finding) string {
	if has(f, rule.OfGate) {
		return f.Message + " (" + rule.Lookup(f.Rule).Spec + ")"
	}
	return f.Message
}

// positioned adds the line and column to a file that has lines.
func positioned(file string, line, column int) string {
	if line > 0 {
		return fmt.Sprintf("%s:%d:%d", file, line, column)
	}
	return file
}

// excerptParts returns the text before the fault, the fault, and the text after it, with tabs as spaces.
func excerptParts(e *reach.Excerpt) (before, fault, after string) {
	runes := []rune(strings.ReplaceAll(e.Text, "\t", " "))
	start := min(e.Start, len(runes))
	end := min(start+e.Length, len(runes))
	before, fault, after = string(runes[:start]), string(runes[start:end]), string(runes[end:])
	if e.CutBefore {
		before = "..." + before
	}
	if e.CutAfter {
		after += "..."
	}
	return before, fault, after
}

// siteWords is empty for the top of a JSON file, which tells nothing.
func siteWords(site string) string {
	switch site {
	case "$":
		return ""
	case "/":
		return "the top of the file, among its sublayers and settings"
	}
	return site
}

// fileAsGiven spells a finding's file from the path that the user gave.
func fileAsGiven(p *reach.Package, f *reach.Finding) string {
	if f.File == "" {
		return p.Path
	}
	return filePrefix(p) + f.File
}

func filePrefix(p *reach.Package) string { return strings.TrimPrefix(cmp.Or(p.Base, p.Path)+"/", "./") }

// verdictLine words a package's verdict and totals.
func verdictLine(p *reach.Package) string {
	return strings.ToUpper(string(p.Verdict)) + " " + namedSummary(p)
}

func namedSummary(p *reach.Package) string {
	name := p.Path
	if title := packageTitle(p); title != "" {
		name += " (" + title + ")"
	}
	return name + ": " + Summary(p)
}

func packageTitle(p *reach.Package) string {
	if p.Strays {
		return "outside any package"
	}
	return Name(p)
}
