package report

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/opens"
	"github.com/usdreach/usdreach/internal/ops/fix"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// changesShown is how many lines the changes may take without --all.
const changesShown = 50

// Fix prints the faults that would be left, and then the changes. arguments are those of the run's own flags.
func (p *Printer) Fix(r *reach.FixReport, arguments []string) {
	if p.Quiet && r.Verdict == reach.Pass {
		return
	}
	left := r.Package
	left.Findings, _ = partition(left.Findings, func(f reach.Finding) bool {
		return f.Severity != reach.Note && fix.IsLeft(&rule.Finding{Rule: rule.Lookup(f.Rule), Fix: rule.Fix(f.Fix)})
	})
	p.report(&left, "", func(p *Printer) {
		if !p.Quiet {
			p.printChanges(r.Changes, changesShown)
		}
		if len(r.Skipped) > 0 {
			p.Linef("%s", p.paint(bold, "Cannot be changed:"))
			p.printChanges(r.Skipped, remarksShown)
		}
		if !p.Quiet {
			p.printMendingSteps(r, &left, arguments)
		}
		p.printConfig(&r.Package)
		p.Linef("%s %s: %s", p.verdict(r.Verdict), p.short(r.Package.Path, longestLine/3), mendSummary(r, &left))
	})
}

func (p *Printer) printMendingSteps(r *reach.FixReport, left *reach.Package, arguments []string) {
	guesses, _ := partition(left.Findings, func(f reach.Finding) bool { return f.Fix.Path != "" && !f.Fix.Sure })
	if len(guesses) > 0 && !slices.Contains(arguments, "--guess") {
		p.Linef("To see the guesses for %s: %s", words.Count(len(guesses), "more path"), p.command("fix", r.Package.Path, append([]string{"--guess"}, arguments...)...))
	}
	if len(r.Changes) > 0 && !r.Written {
		p.Linef("To make these changes: %s", p.command("fix", r.Package.Path, append([]string{"--write"}, arguments...)...))
	}
	switch {
	case r.NeedsSeal && r.Written:
		p.Linef("The package's manifests no longer fit its files. Seal it under a new id: %s", p.command("seal", r.Package.Base, "--id", "NEW_ID"))
	case r.NeedsSeal:
		p.Linef("The package is sealed, and will then have to be sealed under a new id.")
	}
}

func mendSummary(r *reach.FixReport, left *reach.Package) string {
	files := len(groupBy(r.Changes, func(c reach.Change) string { return c.File }))
	summary := words.Count(len(r.Changes), "change") + " in " + words.Count(files, "file")
	switch {
	case r.Written:
		summary = "made " + summary
	case len(r.Changes) > 0:
		summary += " to make"
	default:
		summary = "nothing to change"
	}
	if t := left.Totals(); t.Errors > 0 {
		return summary + "; " + words.Count(len(left.Findings), "fault") + " left."
	} else if t.Warnings > 0 {
		return summary + "; " + words.Count(t.Warnings, "warning") + " left."
	}
	return summary + "."
}

// printChanges gives each change a line under its file, with the guesses first if not all fit.
func (p *Printer) printChanges(changes []reach.Change, room int) {
	byFile := groupBy(changes, func(c reach.Change) string { return c.File })
	if len(changes)+len(byFile) > room && !p.All {
		guesses, sure := partition(changes, func(c reach.Change) bool { return !c.Sure })
		byFile = groupBy(append(guesses, sure...), func(c reach.Change) string { return c.File })
	} else {
		room = len(changes) + len(byFile)
	}
	shown := 0
	for _, own := range byFile {
		if room < 2 {
			break
		}
		p.Linef("%s", p.paint(bold, own[0].File))
		own = own[:min(len(own), room-1)]
		for _, c := range own {
			p.printChange(c)
		}
		room, shown = room-1-len(own), shown+len(own)
	}
	if shown < len(changes) {
		p.Linef("... and %s. --all shows them.", words.Count(len(changes)-shown, "more change"))
	}
	if shown > 0 {
		p.Linef("")
	}
}

func (p *Printer) printChange(c reach.Change) {
	line, why := "", p.paint(dim, "["+c.Reason+"]")
	if c.Line > 0 {
		line = fmt.Sprint(c.Line)
	}
	if c.Obstacle != "" {
		why = p.paint(yellow, "("+c.Obstacle+")")
	} else if !c.Sure {
		why = p.paint(yellow, "(a guess)")
	}
	p.Linef("%6s | %s -> %s %s", line, cmp.Or(c.Old, "its encoding"), p.paint(green, c.New), why)
}

// Collect prints where a new package's files came from and what is still wrong with it, or why there is none.
func (p *Printer) Collect(r *reach.CollectReport, roots int) {
	if r.Verdict != reach.Pass {
		prefix := strings.TrimPrefix(strings.TrimSuffix(r.From, "/")+"/", "./")
		obstacles := slices.Clone(r.Obstacles)
		for i := range obstacles {
			if !strings.Contains(obstacles[i].File, "://") {
				obstacles[i].File = path.Clean(prefix + obstacles[i].File)
			}
		}
		p.report(&reach.Package{Findings: obstacles}, "", func(p *Printer) {
			// An entry for many paths has no hint of each.
			if len(obstacles) > 1 && !p.Quiet && slices.ContainsFunc(obstacles, func(f reach.Finding) bool { return has(&f, rule.BreaksPath) }) {
				p.Linef("For files that lie elsewhere on this disk there are --map OLD=NEW, --search-path DIR and --guess.")
			}
			p.Linef("%s Nothing was collected: %s.", p.verdict(r.Verdict), words.Count(len(obstacles), "error"))
		})
		return
	}
	_, findings := partition(r.Findings, func(f reach.Finding) bool { return f.Severity == reach.Note })
	p.report(&reach.Package{Findings: findings}, "", func(p *Printer) {
		if !p.Quiet {
			p.printCollected(r, roots)
		}
	})
}

func (p *Printer) printCollected(r *reach.CollectReport, roots int) {
	changes := r.Changes
	if !p.All && !r.DryRun {
		changes, _ = partition(changes, func(c reach.Change) bool { return !c.Sure })
	}
	p.printChanges(changes, changesShown-sizesShown)
	p.printSources(r.Files)
	var total tally
	var strangers []string
	for _, file := range r.Files {
		if total = (tally{total.files + 1, total.bytes + file.Size}); format.IsUsdz(r.To) && !opens.FitsUsdz(strings.TrimPrefix(path.Ext(file.Path), ".")) {
			strangers = append(strangers, cmp.Or(path.Ext(file.Path), path.Base(file.Path)))
		}
	}
	if slices.Sort(strangers); strangers != nil {
		p.Linef("%s the usdz format does not provide for %s (%s). OpenUSD opens the archive, but validators object, and a viewer may not load them.",
			p.paint(yellow, "warning:"), words.List(slices.Compact(slices.Clone(strangers)), 6), words.Count(len(strangers), "file"))
	}
	for _, id := range slices.Sorted(maps.Keys(r.Ignored)) {
		if rule.Lookup(id).Has(rule.BreaksPath) {
			p.Linef("%s the package is not whole: %s of %s ignored.", p.paint(yellow, "warning:"), words.Count(r.Ignored[id], "finding"), id)
		}
	}
	if roots > 1 && format.IsUsdz(r.To) {
		p.Linef("A usdz opens at its first root, %s.", r.Files[0].Path)
	}
	verb := "Collected"
	if r.DryRun {
		verb = "Would collect"
	}
	p.Linef("%s %s into %s, with %s.", verb, total.String(), r.To, words.Count(len(r.Changes), "new path"))
}

// printSources names the folders that files were taken from, other than the first root's, so that a surprise shows.
func (p *Printer) printSources(files []reach.CollectedFile) {
	home := path.Dir(files[0].Source)
	outside, _ := partition(files, func(f reach.CollectedFile) bool { return f.Source != path.Join(home, f.Path) })
	placeOf := func(f reach.CollectedFile) string { return strings.Join(strings.SplitN(f.Path, "/", 3)[:2], "/") }
	groups := groupBy(outside, placeOf)
	shown := p.most(sizesShown, len(groups))
	for _, group := range groups[:shown] {
		var total tally
		for _, file := range group {
			total = tally{total.files + 1, total.bytes + file.Size}
		}
		place := placeOf(group[0])
		p.Linef("%s/ holds %s from %s", place, total.String(), strings.TrimSuffix(group[0].Source, group[0].Path[len(place):]))
	}
	if shown < len(groups) {
		p.Linef("... and %s. --all shows them.", words.Count(len(groups)-shown, "more folder"))
	}
}
