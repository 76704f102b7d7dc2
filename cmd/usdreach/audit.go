package main

import (
	"context"

	"github.com/usdreach/usdreach/reach"
)

func auditCommand() *command {
	return &command{
		name: "audit", operands: "PATH...", summary: "Look at a working folder, one layer or one usdz before publishing",
		detail: "Walks and reports as check does, but infers the roots where none are declared, and needs no manifest.",
		fewest: 1, most: many, formats: packageFormats(), walks: true,
		run: func(ctx context.Context, s *session, paths []string) (reach.Verdict, error) {
			return s.stream(ctx, reach.AuditEach, paths)
		},
	}
}
