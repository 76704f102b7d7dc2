package report

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// suggestion is a command, and the words that lead to it.
type suggestion struct {
	Lead    string `json:"lead"`
	Command string `json:"command"`
}

func (p *Printer) printNextSteps(pkg *reach.Package, fewestSpare int) {
	if p.Quiet {
		return
	}
	for _, step := range p.nextSteps(pkg, fewestSpare) {
		p.Linef("%s: %s", step.Lead, step.Command)
	}
}

// nextSteps returns the commands that apply. Paths come first, since mending one may make more files needed. Fewer
// spare files than fewestSpare are not worth a copy.
func (s Settings) nextSteps(pkg *reach.Package, fewestSpare int) []suggestion {
	steps := []suggestion{}
	if !isOnDisk(pkg) {
		return steps
	}
	var mendable []*reach.Finding
	for i := range pkg.Findings {
		if pkg.Findings[i].Fix.Path != "" {
			mendable = append(mendable, &pkg.Findings[i])
		}
	}
	if len(mendable) > 0 {
		steps = append(steps, s.suggestFix(pkg, words.Count(len(mendable), "path"), mendable))
	}
	if pkg.Base != pkg.Path || pkg.Verdict != reach.Fail || tallyOf(pkg.Files, isSpare).files < fewestSpare {
		return steps
	}
	lead := "To copy the package"
	if anyHas(pkg, rule.BreaksPath) {
		lead = "Correct the paths first. Then copy the package"
	}
	return append(steps, suggestion{lead + " without its spare files", s.command("prune", pkg.Path, "--to", "NEW_FOLDER")})
}

// suggestFix leaves --write to the user, who should see the changes before source files are touched.
func (s Settings) suggestFix(pkg *reach.Package, what string, findings []*reach.Finding) suggestion {
	if slices.ContainsFunc(findings, func(f *reach.Finding) bool { return !f.Fix.Sure }) {
		return suggestion{"To mend " + what + ", look over the guesses and then add --write", s.command("fix", pkg.Path, "--guess")}
	}
	return suggestion{"To mend " + what + ", look over the changes and then add --write", s.command("fix", pkg.Path)}
}

// isOnDisk reports whether the commands that write can take the package.
func isOnDisk(pkg *reach.Package) bool {
	return pkg.Base != "" && !pkg.Strays && !strings.Contains(pkg.Path, "://")
}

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
