package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func sealCommand() *command {
	var opts reach.SealOptions
	return &command{
		name: "seal", operands: "DIR --id ID --license SPDX", summary: "Write the roots, BOM and definition, with all hashes",
		detail: "Audits first, and writes nothing if that fails. The same content gives the same bytes.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true,
		flags: func(set *pflag.FlagSet) {
			set.StringVar(&opts.ID, "id", "", "the package's `ID` (default: the definition's)")
			set.StringVar(&opts.License, "license", "", "the licence, as an `SPDX` id or expression (default: the definition's)")
			set.StringVar(&opts.Description, "description", "", "describe the package with `TEXT`")
			set.BoolVar(&opts.Force, "force", false, "let changed content keep its id; only for a package that was never published")
			set.BoolVar(&opts.DryRun, "dry-run", false, "show what would be written, and write nothing")
			set.StringVar(&opts.Zip, "zip", "", "also write a reproducible archive to `FILE`")
		},
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			opts.Options = s.opts
			opts.Quote = s.format == "text"
			result, err := reach.Seal(ctx, opts, operands[0])
			if err != nil {
				return "", err
			}
			result.Package.Config = s.configFile
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Seal(result) })
		},
	}
}
