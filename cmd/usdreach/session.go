package main

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/cli/config"
	"github.com/usdreach/usdreach/internal/cli/place"
	"github.com/usdreach/usdreach/internal/cli/terminal"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

var colorChoices = []string{"auto", "always", "never"}

// session is the shared flags of one command, and where its results go.
type session struct {
	stdout, stderr io.Writer

	opts                      reach.Options
	variables                 []string
	format, outputFile, color string
	configFile                string
	noConfig, quiet, showAll  bool

	// walk holds the flags of the walk, and repeated those of them that were given.
	walk     *pflag.FlagSet
	repeated []string

	out *output
	bar *terminal.Bar
}

func (s *session) addFlags(set *pflag.FlagSet, c *command) {
	walk := pflag.NewFlagSet("", pflag.ContinueOnError)
	walk.SortFlags = false
	walk.StringArrayVar(&s.opts.Roots, "root", nil, "take `REL` as a root, in place of the declared or inferred ones (repeatable)")
	walk.StringArrayVar(&s.variables, "var", nil, "set an expression variable, as `NAME=VALUE` (repeatable)")
	walk.StringArrayVar(&s.opts.Keep, "keep", nil, "keep the files that match `GLOB` although no root needs them (repeatable)")
	walk.StringArrayVar(&s.opts.RuntimeModules, "runtime-module", nil, "leave search paths that match `GLOB` to the runtime (repeatable)")
	walk.StringSliceVar(&s.opts.Profiles, "profile", nil, "add the checks of the gate `NAME`: simready or usdz (repeatable)")
	walk.BoolVar(&s.opts.FollowSymlinks, "follow-symlinks", false, "take each link to a file as that file, wherever it lies")
	walk.BoolVar(&s.opts.ReadAll, "read-all", false, "trust no digest in a server's listing, and verify the needed entries of every archive")
	walk.StringSliceVar(&s.opts.Ignore, "ignore", nil, "count the findings of `RULE` without reporting them (repeatable)")
	walk.BoolVar(&s.opts.Strict, "strict", false, "make errors of warnings, and of companions that --keep does not name")
	walk.StringVar(&s.configFile, "config", "", "read settings from `FILE`, not from the nearest "+config.Name)
	walk.BoolVar(&s.noConfig, "no-config", false, "read no "+config.Name)
	walk.IntVarP(&s.opts.Jobs, "jobs", "j", 0, "run `N` jobs at once (default: one for each core, or 48 with a URL)")
	walk.BoolVar(&s.showAll, "all", false, "shorten no list in text")
	walk.VisitAll(func(f *pflag.Flag) { f.Hidden = !c.walks })
	set.AddFlagSet(walk)
	s.walk = walk

	set.StringVar(&s.format, "format", c.formats[0], "write `FORMAT`: "+strings.Replace(strings.Join(c.formats, ", "), ",", " (default),", 1))
	set.StringVarP(&s.outputFile, "output", "o", "", "write to `FILE`, not to standard output; its extension picks the format")
	set.StringVar(&s.color, "color", colorChoices[0], "colour text `WHEN`: auto (default), always, never")
	set.BoolVarP(&s.quiet, "quiet", "q", false, "print only errors, and no progress")
}

func (s *session) start(c *command) error {
	if !slices.Contains(colorChoices, s.color) {
		return usagef("--color takes auto, always or never, not %q", s.color)
	}
	s.repeated = flagsToRepeat(s.walk)
	s.opts.Variables = map[string]string{}
	for _, assignment := range s.variables {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok || name == "" {
			return usagef("--var takes NAME=VALUE, not %q", assignment)
		}
		s.opts.Variables[name] = value
	}
	if c.walks {
		if err := s.applyConfig(); err != nil {
			return err
		}
	}
	if c.unreported && s.configFile != "" && !s.quiet {
		s.remarks().Linef("Settings from %s.", s.configFile)
	}
	s.warnOfFixedRules()
	if !s.quiet && terminal.TakesEscapes(s.stderr) {
		s.opts.Progress = &reach.Progress{}
		s.bar = terminal.StartBar(s.stderr, s.opts.Progress)
	}
	s.out = newOutput(s.stdout, s.outputFile, s.bar)
	s.opts.Output = s.out.name
	return nil
}

func (s *session) applyConfig() error {
	if s.noConfig && s.configFile != "" {
		return usagef("--config and --no-config exclude each other")
	}
	if !s.noConfig && s.configFile == "" {
		s.configFile = config.Find()
	}
	if s.configFile == "" {
		return nil
	}
	c, err := config.Load(s.configFile)
	if err != nil {
		return usagef("%v", err)
	}
	if isSameFile(s.configFile, s.outputFile) {
		return usagef("the output %s would overwrite the input %s", s.outputFile, s.configFile)
	}
	c.Apply(&s.opts)
	s.configFile = filepath.ToSlash(s.configFile)
	return nil
}

func (s *session) warnOfFixedRules() {
	for _, rule := range reach.Rules() {
		if _, softened := s.opts.Severity[rule.ID]; rule.Fixed() && (softened || slices.Contains(s.opts.Ignore, rule.ID)) {
			s.remarks().Linef("usdreach: %s cannot be ignored or softened, since it means that the findings are not whole", rule.ID)
		}
	}
}

func (s *session) settings(w io.Writer) report.Settings {
	color := s.color == "always" || s.color == "auto" && os.Getenv("NO_COLOR") == "" && terminal.TakesEscapes(w)
	return report.Settings{Color: color, Quiet: s.quiet, All: s.showAll, Version: version, Flags: s.repeated, Places: place.Of}
}

// results returns the printer for standard output or --output. The work is done by then, so the bar goes.
func (s *session) results() *report.Printer {
	s.bar.Stop()
	return report.NewPrinter(s.out, s.settings(s.out.destination()))
}

// remarks returns the printer for standard error.
func (s *session) remarks() *report.Printer {
	s.bar.Stop()
	return report.NewPrinter(s.stderr, s.settings(s.stderr))
}

// print writes a result as JSON if that was asked for, and otherwise calls asText.
func (s *session) print(result any, asText func(*report.Printer)) error {
	if s.format == "json" {
		return report.JSON(s.out, result)
	}
	asText(s.results())
	return nil
}

// finish flushes the output, and returns the command's error or else the output's.
func (s *session) finish(err error) error {
	s.bar.Stop()
	return cmp.Or(err, s.out.close(err == nil))
}
