package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func rootsCommand() *command {
	var opts reach.RootsOptions
	return &command{
		name: "roots", operands: "DIR", summary: "Print the roots file that a folder needs",
		detail: "The roots are those of --root, or else the USD files that no other file names. Standard error says how many\n" +
			"files each root alone reaches, and which would stay unreachable.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true, unreported: true, printsFile: true,
		flags: func(set *pflag.FlagSet) {
			set.BoolVar(&opts.Write, "write", false, "store the file in DIR/.metadata")
			set.BoolVar(&opts.Force, "force", false, "replace a different roots file, keeping its unknown fields")
		},
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			opts.Options = s.opts
			result, err := reach.InferRoots(ctx, opts, operands[0])
			if err != nil {
				return "", err
			}
			s.remarks().Roots(result, len(opts.Roots) == 0)
			if s.format == "json" {
				return result.Verdict, report.JSON(s.out, result)
			}
			_, err = io.WriteString(s.out, report.EscapeJSON(result.Document))
			return result.Verdict, err
		},
	}
}
