package main

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/cli/terminal"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func depsCommand() *command {
	var nul bool
	var variants selection
	return &command{
		name: "deps", operands: "PATH", summary: "List every file that is needed, roots included",
		detail: "PATH is a folder, a zip or one layer. Paths are relative to the package. What makes the list less than whole\n" +
			"goes to standard error.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true, unreported: true,
		flags: func(set *pflag.FlagSet) {
			set.BoolVarP(&nul, "null", "0", false, "end each path with NUL, and escape nothing")
			variants.addFlags(set)
		},
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			return s.withGraph(ctx, variants.graph, operands[0], func(p *report.Printer, d *reach.Dependencies) {
				for _, path := range d.Needed() {
					if nul && !terminal.Is(s.out.destination()) {
						_, _ = io.WriteString(s.out, path+"\x00") // output keeps its error
					} else {
						p.Linef("%s", path)
					}
				}
			})
		},
	}
}

// withGraph prints the dependencies as JSON, or else through asText with their faults on standard error.
func (s *session) withGraph(ctx context.Context, graph grapher, path string, asText func(*report.Printer, *reach.Dependencies)) (reach.Verdict, error) {
	s.opts.Quote = s.format != "json"
	d, err := graph(ctx, s.opts, path)
	if err != nil {
		return "", err
	}
	return d.Verdict, s.print(d, func(p *report.Printer) {
		s.remarks().Findings(slices.DeleteFunc(d.Findings, func(f reach.Finding) bool { return f.Severity == reach.Note }), nil, "")
		asText(p, d)
	})
}
