package main

import (
	"context"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func refsCommand() *command {
	return &command{
		name: "refs", operands: "FILE...", summary: "List the paths that single files hold, unresolved",
		detail: "Reads USD layers, usdz, MDL, MaterialX, glTF, GLB, OBJ and MTL.",
		fewest: 1, most: many, formats: textOrJSON,
		run: func(ctx context.Context, s *session, paths []string) (reach.Verdict, error) {
			result, err := reach.Refs(ctx, s.opts, paths...)
			if err != nil {
				return "", err
			}
			return result.Verdict, s.print(result, func(p *report.Printer) {
				for _, file := range result.Files {
					if p.Refs(file); file.Error != "" {
						s.out.flush()
						s.remarks().Linef("usdreach: %s cannot be read: %s", file.Path, file.Error)
					}
				}
			})
		},
	}
}
