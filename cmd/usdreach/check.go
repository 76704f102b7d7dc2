package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func checkCommand() *command {
	var own reach.Options
	return &command{
		name: "check", operands: "PKG...", summary: "Give the verdict on finished packages",
		detail: "Checks manifests, hashes, the BOM and reachability. PKG is a SimReady or Luma package as a folder or zip,\n" +
			"a definition file, a Luma registry, or a folder that holds many packages.",
		fewest: 1, most: many, formats: packageFormats(), walks: true,
		flags: func(set *pflag.FlagSet) {
			set.BoolVar(&own.NoHash, "no-hash", false, "compare sizes only, for a quick look")
			set.StringVar(&own.Engine, "engine", "", "require Luma packages to fit the engine `VERSION`")
			set.StringVar(&own.SHA256, "sha256", "", "require the one zip to have the SHA-256 `HEX`")
			set.StringVar(&own.Registry, "registry", "", "compare Luma packages with the registry in `DIR`, and resolve dependencies there")
		},
		run: func(ctx context.Context, s *session, paths []string) (reach.Verdict, error) {
			s.opts.NoHash, s.opts.Engine, s.opts.SHA256, s.opts.Registry = own.NoHash, own.Engine, own.SHA256, own.Registry
			return s.stream(ctx, reach.CheckEach, paths)
		},
	}
}

func packageFormats() (names []string) {
	for _, format := range report.Formats {
		names = append(names, format.Name)
	}
	return names
}

var errUnread = errors.New("nothing takes the output any more")

// stream writes each package as it is finished.
func (s *session) stream(ctx context.Context, each func(context.Context, reach.Options, []string, func(*reach.Package) error) error, paths []string) (reach.Verdict, error) {
	format := report.Formats[slices.Index(packageFormats(), s.format)]
	s.opts.Edges, s.opts.Quote = format.Edges, format.Quote
	w, verdict := format.New(s.out, s.settings(s.out.destination())), reach.Pass
	err := each(ctx, s.opts, paths, func(p *reach.Package) error {
		p.Config, verdict = s.configFile, verdict.Worse(p.Verdict)
		err := w.Package(p)
		// With no reader left, only the exit code is still wanted; a pass must be earned to the end.
		if !s.out.flush() && verdict != reach.Pass {
			return errUnread
		}
		return err
	})
	if errors.Is(err, errUnread) {
		return verdict, nil
	}
	if err != nil {
		return verdict, err
	}
	s.bar.Stop()
	return verdict, w.Close()
}
