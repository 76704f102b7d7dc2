// Command usdreach tells whether a 3D asset package is whole. `usdreach help` lists its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

// version is the release. The Python package reads it from this line.
const version = "0.1.0"

// Exit codes beside those of the verdicts.
const (
	exitUsage       = 2
	exitInterrupted = 130
)

// interruptGrace is how long an interrupted command has to remove its temporary files.
const interruptGrace = 500 * time.Millisecond

func main() {
	delayFirstCollection()
	// A closed pipe must come back as an error, so that the exit code is still the verdict's.
	signal.Ignore(syscall.SIGPIPE)
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM) // it ends with the process
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptGrace)
		os.Exit(exitInterrupted)
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	complain := report.NewPrinter(stderr, report.Settings{})
	if len(args) == 0 {
		printOverview(complain)
		return exitUsage
	}
	name, args := splitCommand(args)
	cmd, err := lookupCommand(name)
	code := 0
	if err == nil {
		code, err = cmd.execute(ctx, args, stdout, stderr)
	}
	var usage *reach.UsageError
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case err == nil:
		return code
	case errors.As(err, &usage):
		code = cmp.Or(code, exitUsage) // a failing verdict outlives an unwritable --output
	default: // a file could not be read or written
		code = reach.Incomplete.ExitCode()
	}
	complain.Linef("usdreach: %s", err.Error())
	return code
}

// splitCommand takes the command's name from the front.
func splitCommand(args []string) (string, []string) {
	switch args[0] {
	case "--version", "-V":
		return "version", args[1:]
	case "--help", "-h":
		return "help", args[1:]
	}
	return args[0], args[1:]
}

func lookupCommand(name string) (*command, error) {
	var names []string
	for _, cmd := range commands() {
		if names = append(names, cmd.name); cmd.name == name {
			return cmd, nil
		}
	}
	if likely := words.Closest(name, names); likely != "" {
		return nil, usagef("there is no command %q; did you mean %s?", name, likely)
	}
	if strings.HasPrefix(name, "-") {
		return nil, usagef("the command comes first, as in `usdreach check DIR %s`", name)
	}
	return nil, usagef("there is no command %q; `usdreach help` lists them", name)
}
