package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func pullCommand() *command {
	var to string
	return &command{
		name: "pull", operands: "URL --to DIR", summary: "Download a package, unchanged and verified",
		detail: "URL is a folder, a zip, a definition or one layer, on hf://, s3:// or https://. With --root, or given a layer,\n" +
			"it takes only what those need. Run it again to go on after a failure. It replaces no file.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true, unreported: true,
		flags: func(set *pflag.FlagSet) { set.StringVar(&to, "to", "", "download into the folder `DIR`") },
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			result, err := reach.Pull(ctx, s.opts, operands[0], to)
			if err != nil {
				return "", err
			}
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Pull(result) })
		},
	}
}
