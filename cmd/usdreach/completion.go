package main

import (
	"context"
	"embed"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/reach"
)

// The scripts only ask `usdreach completion --words` for the choices, so they never fall behind the binary.
//
//go:embed completions
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *command {
	var asked bool
	return &command{
		name: "completion", operands: "SHELL", summary: "Print the completion script for bash, zsh, fish or powershell",
		most: many, formats: []string{"text"},
		flags: func(set *pflag.FlagSet) {
			set.BoolVar(&asked, "words", false, "")
			set.Lookup("words").Hidden = true
		},
		run: func(_ context.Context, s *session, operands []string) (reach.Verdict, error) {
			if asked {
				for _, word := range choicesAfter(operands) {
					s.results().Linef("%s", word)
				}
				return reach.Pass, nil
			}
			if len(operands) != 1 || !slices.Contains(shells, operands[0]) {
				return "", usagef("usage: usdreach completion %s", strings.Join(shells, "|"))
			}
			script, err := completionScripts.ReadFile("completions/usdreach." + strings.Replace(operands[0], "powershell", "ps1", 1))
			if err == nil {
				_, err = s.out.Write(script)
			}
			return reach.Pass, err
		},
	}
}

// choicesAfter returns the words that may follow those typed. The shell keeps the ones that fit what is being
// typed, and offers files if none does.
func choicesAfter(typed []string) (choices []string) {
	var names []string
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	if len(typed) == 0 {
		return names
	}
	cmd, err := lookupCommand(typed[0])
	if err != nil {
		return nil
	}
	set, last := cmd.flagSet(&session{}), typed[len(typed)-1]
	switch flag := set.Lookup(strings.TrimPrefix(last, "--")); {
	case last == "--format":
		return cmd.formats
	case last == "--color":
		return colorChoices
	case last == "--ignore" || last == "explain":
		for _, rule := range reach.Rules() {
			choices = append(choices, rule.ID)
		}
		return choices
	case last == "completion":
		return shells
	case last == "help":
		return names
	case flag != nil && strings.HasPrefix(last, "--") && flag.NoOptDefVal == "":
		return nil
	}
	set.VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			choices = append(choices, "--"+f.Name)
		}
	})
	return choices
}
