package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func collectCommand() *command {
	var opts reach.CollectOptions
	var to string
	var mending mendingFlags
	return &command{
		name: "collect", operands: "ROOT... --to OUT", summary: "Gather all that the roots need into a new folder or usdz",
		detail: "Follows paths anywhere on disk, and rewrites them. Changes no source, and writes nothing if a needed file cannot be had.",
		fewest: 1, most: many, formats: textOrJSON, walks: true, unreported: true,
		flags: func(set *pflag.FlagSet) {
			set.StringVar(&to, "to", "", "the folder or .usdz `OUT` to make, which must not exist")
			mending.add(set)
			set.StringArrayVar(&opts.SearchPaths, "search-path", nil, "also try paths that are not anchored in `DIR` (repeatable)")
			set.StringArrayVar(&opts.Allow, "allow", nil, "take the files that match `GLOB` although they may be private (repeatable)")
			set.StringArrayVar(&opts.Download, "download", nil, "take the files that paths name under the URL `PREFIX`, and all that they name there (repeatable)")
			set.BoolVar(&opts.DryRun, "dry-run", false, "show what would be collected, and write nothing")
		},
		run: func(ctx context.Context, s *session, operands []string) (_ reach.Verdict, err error) {
			if s.walk.Changed("root") {
				return "", usagef("collect takes its roots as arguments, not with --root")
			}
			if opts.Map, err = mending.mapping(); err != nil {
				return "", err
			}
			opts.Options, opts.Guess = s.opts, mending.guess
			result, err := reach.Collect(ctx, opts, operands, to)
			if err != nil {
				return "", err
			}
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Collect(result, len(operands)) })
		},
	}
}
