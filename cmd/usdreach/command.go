package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

// command is one row of the table that also feeds the help and the completions.
type command struct {
	name, operands, summary string
	// detail follows the summary in the command's help.
	detail string
	// fewest and most bound the operands; most is many for no bound.
	fewest, most int
	// formats lists the values of --format, the default first.
	formats []string
	// walks is set for commands that follow dependencies. The others take its flags, so that a script may pass
	// one set to all, but refuse --root.
	walks bool
	// unreported is set for a command that walks, but whose result has no place to name the settings file.
	unreported bool
	// printsFile is set for a command whose text is a JSON file of its own, which -o must not turn into a report.
	printsFile bool
	flags      func(*pflag.FlagSet)
	run        func(ctx context.Context, s *session, operands []string) (reach.Verdict, error)
}

const many = -1

var textOrJSON = []string{"text", "json"}

func commands() []*command {
	return []*command{
		checkCommand(), auditCommand(), rootsCommand(), sealCommand(), pruneCommand(), fixCommand(), collectCommand(), pullCommand(),
		depsCommand(), whyCommand(), graphCommand(), refsCommand(), diffCommand(), explainCommand(), completionCommand(), versionCommand(), helpCommand(),
	}
}

func usagef(format string, args ...any) error {
	return &reach.UsageError{Message: fmt.Sprintf(format, args...)}
}

func (c *command) flagSet(s *session) *pflag.FlagSet {
	set := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.SortFlags = false
	if c.flags != nil {
		c.flags(set)
	}
	s.addFlags(set, c)
	return set
}

func (c *command) execute(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	s := &session{stdout: stdout, stderr: stderr}
	set := c.flagSet(s)
	switch err := set.Parse(completeColor(args)); {
	case errors.Is(err, pflag.ErrHelp):
		p := report.NewPrinter(stdout, report.Settings{})
		c.printHelp(p, set)
		return 0, p.Err()
	case err != nil:
		return 0, c.flagError(err, set)
	case set.NArg() < c.fewest || c.most != many && set.NArg() > c.most:
		return 0, usagef("usage: usdreach %s %s", c.name, c.operands)
	case !slices.Contains(c.formats, s.format):
		return 0, usagef("%s has no format %q; it has %s", c.name, s.format, words.List(c.formats, len(c.formats)))
	}
	if err := c.checkFlags(set); err != nil {
		return 0, err
	}
	if !set.Changed("format") {
		s.format = c.formatFor(s.outputFile)
	}
	if err := s.start(c); err != nil {
		return 0, err
	}
	operands := set.Args()
	if runtime.GOOS == "windows" && c.most == many {
		operands = expandWildcards(operands)
	}
	verdict, err := c.run(ctx, s, operands)
	return verdict.ExitCode(), s.finish(err)
}

// checkFlags refuses what would silently do nothing. An empty value is mostly a variable that a script did not set.
func (c *command) checkFlags(set *pflag.FlagSet) error {
	for _, name := range []string{"sha256", "zip", "engine", "registry", "profile"} {
		if set.Changed(name) && set.Lookup(name).Value.String() == "" {
			return usagef("--%s is given, but empty", name)
		}
	}
	if set.Changed("root") && !c.walks {
		return usagef("%s follows no paths, so it takes no --root", c.name)
	}
	return nil
}

// formatFor returns the format that the name of an output file asks for, or the default.
func (c *command) formatFor(output string) string {
	endings := [][2]string{
		{".sarif.json", "sarif"}, {".sarif", "sarif"}, {".json", "json"}, {".ndjson", "ndjson"}, {".jsonl", "ndjson"},
		{".html", "html"}, {".htm", "html"}, {".xml", "junit"}, {".mmd", "mermaid"},
	}
	for _, pair := range endings {
		if strings.HasSuffix(strings.ToLower(output), pair[0]) && slices.Contains(c.formats, pair[1]) && !c.printsFile {
			return pair[1]
		}
	}
	return c.formats[0]
}

// completeColor lets --color stand alone, as well as before its value.
func completeColor(args []string) []string {
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if args[i] == "--color" && (i+1 == len(args) || !slices.Contains(colorChoices, args[i+1])) {
			args[i] = "--color=always"
		}
	}
	return args
}

func (c *command) flagError(err error, set *pflag.FlagSet) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		set.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if likely := words.Closest(unknown.GetSpecifiedName(), names); likely != "" {
			return usagef("%v; did you mean --%s?", err, likely)
		}
	}
	return usagef("%s; see `usdreach help %s`", strings.TrimSuffix(err.Error(), "."), c.name)
}
