package report

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// printNextSteps ends a report with the commands that apply. Broken paths come first, since mending one may make more
// files needed. Fewer spare files than fewestSpare are not worth a copy.
func (p *Printer) printNextSteps(pkg *reach.Package, fewestSpare int) {
	if p.Quiet || !isFolder(pkg) {
		return
	}
	if tallyOf(pkg.Files, isSpare).files < fewestSpare || pkg.Verdict != reach.Fail {
		return
	}
	lead := "To copy the package"
	if anyHas(pkg, rule.BreaksPath) {
		lead = "Correct the paths first. Then copy the package"
	}
	p.Linef("%s without its spare files: %s", lead, p.command("prune", pkg.Path, "--to", "NEW_FOLDER"))
}

// isFolder reports whether the package is a whole folder, which the commands that write can take.
func isFolder(pkg *reach.Package) bool { return pkg.Path != "" && pkg.Base == pkg.Path }

func anyHas(pkg *reach.Package, trait rule.Trait) bool {
	return slices.ContainsFunc(pkg.Findings, func(f reach.Finding) bool { return has(&f, trait) })
}

// command spells a command on a folder, with the run's flags. One that had to be cut would do something else, so
// words stand in for what is too long.
func (s Settings) command(name, folder string, arguments ...string) string {
	if strings.HasPrefix(folder, "-") {
		folder = "./" + folder
	}
	fits := func(text string) bool { return len(words.Printable(text)) <= longestPart }
	if !fits(CommandLine(append([]string{name, folder}, arguments...))) {
		folder = "DIR"
	}
	own := append([]string{name, folder}, arguments...)
	if whole := CommandLine(append(own, s.Flags...)); fits(whole) || len(s.Flags) == 0 {
		return whole
	}
	return CommandLine(own) + " (and this run's flags)"
}

// CommandLine spells a call of usdreach for a shell.
func CommandLine(arguments []string) string {
	line := "usdreach"
	for _, argument := range arguments {
		line += " " + words.Quote(argument)
	}
	return line
}
