package report

import (
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/reach"
)

// Refs prints one line for each path: where it stands, its kind, and the path.
func (p *Printer) Refs(file reach.FileRefs) {
	for _, ref := range file.Refs {
		place := file.Path
		if ref.Entry != "" {
			place += "[" + ref.Entry + "]"
		}
		p.Linef("%s: %s %s%s", positioned(place, ref.Line, ref.Column), string(ref.Kind), p.paint(bold, ref.Path), p.paint(dim, within(ref.Site)))
	}
}

func within(site string) string {
	if site == "" || site == "/" {
		return ""
	}
	return "  at " + site
}

// Why prints the chain from a root to a file, or why there is none.
func (p *Printer) Why(e *reach.Explanation) {
	for i, edge := range e.Chain {
		if i == 0 {
			p.Linef("%s (root)", p.paint(bold, edge.From))
		}
		step := string(edge.Kind) + " " + edge.Path + within(edge.Site)
		if edge.Line > 0 {
			step += fmt.Sprintf(", line %d", edge.Line)
		}
		if edge.Maybe {
			step += " (maybe)"
		}
		p.Linef("  %s %s", p.paint(dim, "|"), step)
		p.Linef("%s", p.paint(bold, edge.To))
	}
	switch {
	case e.Status == reach.Root:
		p.Linef("%s is a root.", e.File)
	case e.Status == reach.Companion:
		p.Linef("%s is a companion: no root needs it, but %s.", e.File, e.Reason)
	case !e.Status.Needed():
		p.Linef("%s is %s: %s.", e.File, string(e.Status), e.Reason)
	}
}

// Rules lists rules under their specs.
func (p *Printer) Rules(rules []reach.Rule) {
	for i, rule := range rules {
		if i == 0 || rule.Spec != rules[i-1].Spec {
			p.Linef("%s", p.paint(bold, rule.Spec))
		}
		p.Linef("  %-22s %-8s %s", rule.ID, string(rule.Severity), rule.Summary)
	}
}

// Rule says what a rule means, why it matters and how to mend it.
func (p *Printer) Rule(rule reach.Rule) {
	p.Linef("%s (%s, %s)", p.paint(bold, rule.ID), p.paint(styleOf(rule.Severity), string(rule.Severity)), rule.Spec)
	for _, paragraph := range []string{rule.Summary, "Why it matters: " + rule.Why, "What to do: " + rule.Fix} {
		p.Linef("")
		p.wrapped(paragraph)
	}
}

func (p *Printer) wrapped(text string) {
	const columns = 80
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && len(line)+1+len(word) > columns {
			p.Linef("%s", line)
			line = ""
		}
		line = strings.TrimPrefix(line+" "+word, " ")
	}
	p.Linef("%s", line)
}
