package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// githubWriter writes the workflow commands that GitHub Actions turns into annotations.
type githubWriter struct {
	*Printer
	verdict reach.Verdict
	errors  int
}

func newGitHub(w io.Writer, s Settings) Writer {
	return &githubWriter{Printer: NewPrinter(w, s), verdict: reach.Pass}
}

func (g *githubWriter) Package(p *reach.Package) error {
	g.verdict, g.errors = g.verdict.Worse(p.Verdict), g.errors+p.Totals().Errors
	if g.Quiet && p.Verdict == reach.Pass {
		return nil
	}
	placer := g.placer(p)
	// GitHub shows only the first few annotations of a step.
	for _, group := range byUrgency(p) {
		for _, f := range group {
			if f.Severity == reach.Error || !g.Quiet {
				g.annotate(f, placer.Place(f.File), describe(fileAsGiven(p, f), f))
			}
		}
	}
	g.Linef("%s", verdictLine(p))
	return g.err
}

func (g *githubWriter) annotate(f *reach.Finding, at Place, description string) {
	command := string(f.Severity)
	if f.Severity == reach.Note {
		command = "notice"
	}
	properties := "title=" + f.Rule + ",file=" + escapeProperty(at.Path)
	if at.Exact && f.Line > 0 {
		properties += fmt.Sprintf(",line=%d,col=%d", f.Line, max(1, f.Column))
	}
	// The log shows no title, so the rule is repeated.
	g.Linef("::%s %s::[%s] %s%%0A%s", command, properties, f.Rule, escapeData(description), escapeData(f.Hint))
}

func (g *githubWriter) Close() error {
	if g.verdict != reach.Pass {
		g.Linef("::error title=usdreach::%s: %s in all. The log lists each.", strings.ToUpper(string(g.verdict)), words.Count(g.errors, "error"))
	}
	return g.err
}

// escapeData leaves line ends to Linef, which spells out every control character.
func escapeData(text string) string { return strings.ReplaceAll(text, "%", "%25") }

func escapeProperty(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(escapeData(text), ":", "%3A"), ",", "%2C")
}
