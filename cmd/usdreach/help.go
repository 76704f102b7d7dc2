package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func helpCommand() *command {
	return &command{
		name: "help", operands: "[COMMAND]", summary: "Describe a command", most: 1, formats: []string{"text"},
		run: func(_ context.Context, s *session, operands []string) (reach.Verdict, error) {
			if len(operands) == 0 {
				printOverview(s.results())
				return reach.Pass, nil
			}
			cmd, err := lookupCommand(operands[0])
			if err == nil {
				cmd.printHelp(s.results(), cmd.flagSet(&session{}))
			}
			return reach.Pass, err
		},
	}
}

func versionCommand() *command {
	return &command{
		name: "version", summary: "Print the version", formats: textOrJSON,
		run: func(_ context.Context, s *session, _ []string) (reach.Verdict, error) {
			return reach.Pass, s.print(map[string]string{"version": version}, func(p *report.Printer) { p.Linef("usdreach %s", version) })
		},
	}
}

func printOverview(p *report.Printer) {
	printLines(p, "usdreach tells whether a 3D asset package is whole.\n\nUsage: usdreach COMMAND [FLAGS] ...\n")
	for _, cmd := range commands() {
		p.Linef("  %-11s %s", cmd.name, cmd.summary)
	}
	printLines(p, "\nExit codes: 0 pass, 1 fail, 2 bad usage, 3 incomplete.\n`usdreach help COMMAND` lists a command's flags.")
}

func (c *command) printHelp(p *report.Printer, set *pflag.FlagSet) {
	printLines(p, strings.TrimSpace("Usage: usdreach "+c.name+" "+c.operands)+"\n\n"+strings.TrimSpace(c.summary+".\n"+c.detail))
	printLines(p, "\nFlags:")
	set.VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		short := ""
		if f.Shorthand != "" {
			short = "-" + f.Shorthand + ","
		}
		value, usage := pflag.UnquoteUsage(f)
		p.Linef("  %-3s %-21s  %s", short, "--"+f.Name+" "+value, usage)
	})
}

func printLines(p *report.Printer, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		p.Linef("%s", line)
	}
}
