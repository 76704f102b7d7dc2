package main

import (
	"context"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func explainCommand() *command {
	return &command{
		name: "explain", operands: "[RULE]", summary: "Say what a rule means, why it matters and how to mend it",
		detail: "Without a rule, lists them all.",
		most:   1, formats: textOrJSON,
		run: func(_ context.Context, s *session, operands []string) (reach.Verdict, error) {
			result := struct {
				SchemaVersion int          `json:"schema_version"`
				Rules         []reach.Rule `json:"rules"`
			}{reach.SchemaVersion, reach.Rules()}
			if len(operands) == 0 {
				return reach.Pass, s.print(result, func(p *report.Printer) { p.Rules(result.Rules) })
			}
			rule, err := reach.Explain(operands[0])
			if err != nil {
				return "", err
			}
			result.Rules = []reach.Rule{rule}
			return reach.Pass, s.print(result, func(p *report.Printer) { p.Rule(rule) })
		},
	}
}
