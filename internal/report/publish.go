package report

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// Roots prints what goes beside a roots file: what each root is worth, and what none reaches.
func (p *Printer) Roots(r *reach.RootsReport, inferred bool) {
	p.Findings(r.Findings, nil, "")
	if p.Quiet || r.Document == "" {
		return
	}
	for _, root := range r.Roots {
		p.Linef("%s alone reaches %s.", p.paint(bold, root.Path), words.Count(root.Files, "file"))
	}
	if len(r.Roots) > 1 && inferred {
		p.Linef("A stale layer looks like a root. If one of these is, name the true roots with --root.")
	}
	if len(r.Unreachable) == 0 {
		p.Linef("No file would be unreachable.")
	} else {
		p.Linef("%s would stay unreachable:", words.Count(len(r.Unreachable), "file"))
		p.sizedList(r.Unreachable)
	}
	if r.Written {
		p.Linef("Wrote %s.", simready.RootsPath)
	}
}

func (p *Printer) sizedList(files []reach.File) {
	files = slices.Clone(files)
	slices.SortStableFunc(files, func(a, b reach.File) int { return cmp.Compare(b.Size, a.Size) })
	shown := p.most(unreachableShown, len(files))
	for _, file := range files[:shown] {
		p.Linef("  %10s  %s", words.Bytes(file.Size), file.Path)
	}
	if shown < len(files) {
		p.Linef("  ... and %s more. --all shows them.", words.Number(int64(len(files)-shown)))
	}
}

// Seal prints what was written, or why nothing was.
func (p *Printer) Seal(r *reach.SealReport) {
	p.Findings(r.Package.Findings, r.Package.Files, "")
	if !r.Sealed {
		if r.Package.Totals().Unreachable > 0 && r.Verdict == reach.Fail && !p.Quiet {
			p.suggestPrune(&r.Package)
		}
		p.printConfig(&r.Package)
		p.Linef("%s %s was not sealed, and nothing was written: %s", p.verdict(r.Verdict), r.Package.Path, Summary(&r.Package))
		return
	}
	for _, warning := range r.Warnings {
		p.Linef("%s %s.", p.paint(yellow, "warning:"), warning)
	}
	if p.Quiet && r.Verdict == reach.Pass {
		return
	}
	wrote, sealed := "Wrote", "is sealed"
	if r.DryRun {
		wrote, sealed = "Would write", "would be sealed"
	}
	for _, file := range r.Written {
		p.Linef("%s %s (%s).", wrote, file.Path, words.Bytes(file.Size))
	}
	if r.Zip != "" {
		p.Linef("%s %s.", wrote, r.Zip)
	}
	if len(r.Written) == 0 {
		sealed = "was already sealed"
	}
	if r.Verdict != reach.Pass {
		sealed += ", but fails a check until the above is mended"
	}
	p.printConfig(&r.Package)
	totals := r.Package.Totals()
	p.Linef("%s %s %s: %s, %s, from %s; package hash %.12s.", p.verdict(r.Verdict), r.ID, sealed,
		words.Count(totals.Files, "file"), words.Bytes(totals.Bytes), words.List(r.Package.Roots.Entries, 3), r.PackageHash)
}

// Prune prints what the copy lacks, or why there is no copy.
func (p *Printer) Prune(r *reach.PruneReport) {
	// The other faults stay in the copy, and some mean that a file left out is wanted after all.
	remaining := slices.DeleteFunc(slices.Clone(r.Package.Findings), func(f reach.Finding) bool {
		return f.Rule == rule.UnreachableFile.ID || f.Severity == reach.Note
	})
	p.Findings(remaining, nil, "")
	if r.Verdict != reach.Pass {
		p.Linef("%s Nothing was copied, since what %s needs is not fully known.", p.verdict(r.Verdict), r.Package.Path)
		return
	}
	if p.Quiet {
		return
	}
	if len(r.Left) > 0 {
		p.Linef("Left out:")
		p.sizedList(r.Left)
	}
	if len(r.Left) > 0 && slices.ContainsFunc(remaining, func(f reach.Finding) bool { return f.Severity == reach.Error }) {
		p.Linef("%s the errors above are in the copy too. Keep the original until they are mended: it may hold what they miss.", p.paint(yellow, "warning:"))
	}
	if r.NeedsSeal {
		p.Linef("The copy's manifests do not fit its files. Seal it under a new id: usdreach seal %s%s --id NEW_ID", words.Quote(r.To), p.flags())
	}
	p.printConfig(&r.Package)
	p.Linef("Copied %s (%s) to %s; left out %s (%s).",
		words.Count(r.Copied, "file"), words.Bytes(r.CopiedBytes), r.To, words.Count(len(r.Left), "file"), words.Bytes(r.LeftBytes))
}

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
