package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func pruneCommand() *command {
	var to string
	var force bool
	return &command{
		name: "prune", operands: "DIR --to OUT", summary: "Copy a package without its unreachable files",
		detail: "Keeps unknown files, files with a caution, companions and all of .metadata. Never changes DIR.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true,
		flags: func(set *pflag.FlagSet) {
			set.StringVar(&to, "to", "", "the folder `OUT` to make, which must not exist")
			set.BoolVar(&force, "force", false, "also leave out the files with a caution, which something in the package could mean")
		},
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			s.opts.Quote = s.format == "text"
			result, err := reach.PruneWith(ctx, reach.PruneOptions{Options: s.opts, Force: force}, operands[0], to)
			if err != nil {
				return "", err
			}
			result.Package.Config = s.configFile
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Prune(result) })
		},
	}
}
