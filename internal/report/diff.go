package report

import (
	"cmp"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// Diff prints each change, and whether it was allowed.
func (p *Printer) Diff(r *reach.DiffReport) {
	if p.Quiet && r.Verdict == reach.Pass {
		return
	}
	for _, part := range []struct {
		title string
		reach.Changes
	}{{"Files", r.Files}, {"Roots", r.Roots}, {"Metadata", r.Metadata}} {
		if part.Count() == 0 || p.Quiet {
			continue
		}
		p.Linef("%s", p.paint(bold, part.title))
		p.changes(green, "added  ", part.Added)
		p.changes(red, "removed", part.Removed)
		p.changes(yellow, "changed", part.Changed)
		p.Linef("")
	}
	if r.Old.License != r.New.License && r.Old.ID != "" && r.New.ID != "" && !p.Quiet {
		p.Linef("The licence changed from %q to %q.", r.Old.License, r.New.License)
		p.Linef("")
	}
	p.Findings(r.Findings, nil, "")
	p.Linef("%s %s to %s: %s added, %d removed, %d changed.", p.verdict(r.Verdict), cmp.Or(r.Old.ID, r.Old.Path), cmp.Or(r.New.ID, r.New.Path),
		words.Count(len(r.Files.Added), "file"), len(r.Files.Removed), len(r.Files.Changed))
}

func (p *Printer) changes(style, verb string, names []string) {
	for _, name := range names {
		p.Linef("  %s  %s", p.paint(style, verb), name)
	}
}
