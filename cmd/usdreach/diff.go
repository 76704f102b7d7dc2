package main

import (
	"context"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func diffCommand() *command {
	return &command{
		name: "diff", operands: "OLD NEW", summary: "Show what changed between two releases, and whether that was allowed",
		detail: "Each is a folder or a zip. Fails when one id covers two contents, or metadata changed or went under one id.",
		fewest: 2, most: 2, formats: textOrJSON,
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			result, err := reach.Diff(ctx, s.opts, operands[0], operands[1])
			if err != nil {
				return "", err
			}
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Diff(result) })
		},
	}
}
