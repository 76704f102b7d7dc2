package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

func fixCommand() *command {
	var write bool
	var mending mendingFlags
	return &command{
		name: "fix", operands: "DIR", summary: "List the paths that can be mended, and mend them",
		detail: "Changes only the paths, in text, crates, usdz and materials. Writes nothing without --write.",
		fewest: 1, most: 1, formats: textOrJSON, walks: true,
		flags: func(set *pflag.FlagSet) {
			set.BoolVar(&write, "write", false, "make the changes, in place")
			mending.add(set)
		},
		run: func(ctx context.Context, s *session, operands []string) (reach.Verdict, error) {
			mapping, err := mending.mapping()
			if err != nil {
				return "", err
			}
			s.opts.Quote = s.format == "text"
			result, err := reach.FixPaths(ctx, reach.FixOptions{Options: s.opts, Write: write, Guess: mending.guess, Map: mapping}, operands[0])
			if err != nil {
				return "", err
			}
			result.Package.Config = s.configFile
			return result.Verdict, s.print(result, func(p *report.Printer) { p.Fix(result, mending.arguments()) })
		},
	}
}

// mendingFlags are those that fix and collect share.
type mendingFlags struct {
	guess    bool
	prefixes []string
}

func (m *mendingFlags) add(set *pflag.FlagSet) {
	set.BoolVar(&m.guess, "guess", false, "also mend each path that exactly one file fits best")
	set.StringArrayVar(&m.prefixes, "map", nil, "replace a prefix of paths, as `OLD=NEW`; a relative NEW starts at the package's top (repeatable)")
}

func (m *mendingFlags) mapping() (map[string]string, error) {
	mapping := map[string]string{}
	for _, pair := range m.prefixes {
		old, replacement, ok := strings.Cut(pair, "=")
		if earlier, repeated := mapping[old]; !ok || old == "" {
			return nil, usagef("--map takes OLD=NEW, not %q", pair)
		} else if repeated && earlier != replacement {
			return nil, usagef("--map gives %s two new prefixes", old)
		}
		mapping[old] = replacement
	}
	return mapping, nil
}

// arguments spells the flags again, for a command that a report suggests.
func (m *mendingFlags) arguments() (arguments []string) {
	if m.guess {
		arguments = append(arguments, "--guess")
	}
	for _, pair := range m.prefixes {
		arguments = append(arguments, "--map", pair)
	}
	return arguments
}
