package main

import (
	"context"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func graphCommand() *command {
	return &command{
		name: "graph", operands: "PATH", summary: "Print the dependency graph",
		detail: "PATH is a folder, a zip or one layer. Missing files, and those that only might be needed, are drawn dashed.",
		fewest: 1, most: 1, formats: []string{"dot", "mermaid", "json"}, walks: true, unreported: true,
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			if s.format == "mermaid" {
				return s.withGraph(ctx, reach.Graph, operands[0], (*report.Printer).Mermaid)
			}
			return s.withGraph(ctx, reach.Graph, operands[0], (*report.Printer).Dot)
		},
	}
}
