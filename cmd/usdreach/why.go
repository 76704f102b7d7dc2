package main

import (
	"context"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func whyCommand() *command {
	return &command{
		name: "why", operands: "PATH FILE", summary: "Show the chain from a root to a file, or why there is none",
		detail: "PATH is a folder, a zip or one layer. Exits with 0 if FILE is needed, and 1 if it is not.",
		fewest: 2, most: 2, formats: textOrJSON, walks: true, unreported: true,
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			result, err := reach.Why(ctx, s.opts, operands[0], operands[1])
			if err != nil {
				return "", err
			}
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Why(result) })
		},
	}
}
