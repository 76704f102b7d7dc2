package report

import (
	"cmp"
	"path"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// How long the lists of roots, seal and prune are without --all. They leave the findings at least half of mostLines.
const (
	rootsShown   = 20
	sizesShown   = 15
	remarksShown = 10
)

// Roots prints what goes beside a roots file: what each root is worth, and what none reaches.
func (p *Printer) Roots(r *reach.RootsReport, inferred bool) {
	p.report(&reach.Package{Findings: r.Findings}, "", func(p *Printer) {
		if p.Quiet || r.Document == "" {
			return
		}
		shown := p.most(rootsShown, len(r.Roots))
		for _, root := range r.Roots[:shown] {
			p.Linef("%s alone reaches %s.", p.paint(bold, root.Path), words.Count(root.Files, "file"))
		}
		if shown < len(r.Roots) {
			p.Linef("... and %s. --all shows them.", words.Count(len(r.Roots)-shown, "more root"))
		}
		if len(r.Roots) > 1 && inferred {
			p.Linef("A stale layer looks like a root. If one of these is, name the true roots with --root.")
		}
		spare, cautioned := partition(r.Unreachable, isSpare)
		if len(r.Unreachable) == 0 {
			p.Linef("No file would be unreachable.")
		} else if len(spare) > 0 {
			p.Linef("%s would stay unreachable:", words.Count(len(spare), "file"))
			p.sizedList(spare)
		}
		p.printCautioned("%s would be unreachable, yet should stay:", cautioned)
		if r.Written {
			p.Linef("Wrote %s.", simready.RootsPath)
		}
	})
}

// sizedList prints files by size, with one line for those that share a folder if there are many.
func (p *Printer) sizedList(files []reach.File) {
	type row struct {
		tally
		name string
	}
	var rows []row
	for _, together := range groupBy(files, func(f reach.File) string { return path.Dir(f.Path) }) {
		if len(together) >= fewestFolded && len(files) > sizesShown && !p.All {
			rows = append(rows, row{tallyOf(together, isAny), words.Count(len(together), "file") + " in " + path.Dir(together[0].Path) + "/"})
			continue
		}
		for _, file := range together {
			rows = append(rows, row{tally{1, file.Size}, file.Path})
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(b.bytes, a.bytes) })
	rest := len(files)
	for _, r := range rows[:p.most(sizesShown, len(rows))] {
		p.Linef("  %10s  %s", words.Bytes(r.bytes), r.name)
		rest -= r.files
	}
	if rest > 0 {
		p.Linef("  ... and %s more. --all shows them.", words.Number(int64(rest)))
	}
}

// printCautioned says why each kind of file should stay. The title takes their count and size.
func (p *Printer) printCautioned(title string, files []reach.File) {
	if len(files) == 0 {
		return
	}
	p.Linef(title, tallyOf(files, isAny).String())
	if p.All || len(files) < fewestFolded {
		for _, file := range files {
			p.Linef("  %10s  %s: %s", words.Bytes(file.Size), file.Path, file.Reason)
		}
		return
	}
	for _, alike := range groupBy(files, func(f reach.File) reach.Caution { return f.Caution }) {
		why := cautionWords(alike[0].Caution).because
		if len(alike) == 1 {
			why = alike[0].Reason
		}
		p.Linef("  %10s  %s: %s", words.Bytes(tallyOf(alike, isAny).bytes), nameList(alike, 1, func(f reach.File) string { return f.Path }), why)
	}
}

// Seal prints what was written, or why nothing was.
func (p *Printer) Seal(r *reach.SealReport) {
	p.report(&r.Package, "", func(p *Printer) {
		if r.Sealed {
			p.printSealed(r)
			return
		}
		p.printNextSteps(&r.Package, 1)
		p.printConfig(&r.Package)
		p.Linef("%s %s was not sealed, and nothing was written: %s", p.verdict(r.Verdict), p.short(r.Package.Path, longestLine/3), Summary(&r.Package))
	})
}

func (p *Printer) printSealed(r *reach.SealReport) {
	shown := p.most(remarksShown, len(r.Warnings))
	for _, warning := range r.Warnings[:shown] {
		p.Linef("%s %s.", p.paint(yellow, "warning:"), warning)
	}
	if shown < len(r.Warnings) {
		p.Linef("... and %s. --all shows them.", words.Count(len(r.Warnings)-shown, "more warning"))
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

// Prune prints what the copy lacks and what was kept in doubt, or why there is no copy.
func (p *Printer) Prune(r *reach.PruneReport) {
	// The other faults stay in the copy, and some mean that a file left out is wanted after all.
	remaining := r.Package
	_, remaining.Findings = partition(remaining.Findings, func(f reach.Finding) bool { return has(&f, rule.AboutSpareFile) || f.Severity == reach.Note })
	p.report(&remaining, "", func(p *Printer) {
		if r.Verdict != reach.Pass {
			p.Linef("%s Nothing was copied, since what %s needs is not fully known.", p.verdict(r.Verdict), r.Package.Path)
		} else if !p.Quiet {
			p.printPruned(r, remaining.Totals().Errors > 0)
		}
	})
}

func (p *Printer) printPruned(r *reach.PruneReport, faulty bool) {
	spare, forced := partition(r.Left, isSpare)
	if len(spare) > 0 {
		p.Linef("Left out:")
		p.sizedList(spare)
	}
	p.printCautioned("Left out by --force, although they may be needed, %s:", forced)
	var kept []reach.File
	if len(forced) == 0 {
		kept, _ = partition(r.Package.Files, func(f reach.File) bool { return f.Caution != "" && f.Archive == "" })
	}
	p.printCautioned("Kept %s that no root reaches, to be safe:", kept)
	if len(r.Left) > 0 && faulty {
		p.Linef("%s the errors above are in the copy too. Keep the original until they are mended: it may hold what they miss.", p.paint(yellow, "warning:"))
	}
	if r.NeedsSeal {
		p.Linef("The copy's manifests do not fit its files. Seal it under a new id: %s", p.command("seal", r.To, "--id", "NEW_ID"))
	}
	p.printConfig(&r.Package)
	p.Linef("Copied %s to %s; left out %s.", tally{r.Copied, r.CopiedBytes}.String(), r.To, tally{len(r.Left), r.LeftBytes}.String())
}
