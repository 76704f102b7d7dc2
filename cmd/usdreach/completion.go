package main

import (
	"context"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/reach"
)

// The scripts only ask `usdreach completion --word=WORD -- EARLIER...` for the choices, so they never fall behind
// the binary. The word is a flag's value because Windows PowerShell drops an empty argument.
//
//go:embed completions
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *command {
	var word string
	var asked *pflag.Flag
	return &command{
		name: "completion", operands: "SHELL", summary: "Print the completion script for bash, zsh, fish or powershell",
		most: many, formats: []string{"text"},
		flags: func(set *pflag.FlagSet) {
			set.StringVar(&word, "word", "", "")
			asked = set.Lookup("word")
			asked.Hidden = true
		},
		run: func(_ context.Context, s *session, operands []string) (reach.Verdict, error) {
			if asked.Changed {
				for _, c := range complete(operands, word) {
					_, _ = fmt.Fprintf(s.out, "%s\t%s\n", c.word, c.meaning) // output keeps its error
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

type choice struct{ word, meaning string }

// complete returns what word may become after the earlier arguments. Where there is nothing, the shell offers files.
func complete(earlier []string, word string) []choice {
	return slices.DeleteFunc(choicesFor(earlier, word), func(c choice) bool { return !strings.HasPrefix(c.word, word) })
}

func choicesFor(earlier []string, word string) []choice {
	isFlag := strings.HasPrefix(word, "-")
	if len(earlier) == 0 && isFlag {
		return []choice{{"--help", "list the commands"}, {"--version", "print the version"}}
	}
	if len(earlier) == 0 {
		return commandChoices()
	}
	name, args := splitCommand(earlier)
	cmd, err := lookupCommand(name)
	if err != nil {
		return nil
	}
	set := cmd.flagSet(&session{})
	if len(args) > 0 && !slices.Contains(args, "--") {
		// --color may stand alone, so a flag may follow it.
		if flag := awaitingValue(set, args[len(args)-1]); flag != nil && (flag.Name != "color" || !isFlag) {
			return valueChoices(cmd, flag.Name, "", word)
		}
	}
	_ = set.Parse(completeColor(args)) // a line that is still being typed may be wrong
	if set.ArgsLenAtDash() >= 0 || !isFlag {
		return operandChoices(cmd, set.NArg())
	}
	if flag, value, joined := strings.Cut(word, "="); joined {
		return valueChoices(cmd, strings.TrimPrefix(flag, "--"), flag+"=", value)
	}
	return flagChoices(set)
}

// awaitingValue returns the flag that arg names, if it takes the next argument as its value.
func awaitingValue(set *pflag.FlagSet, arg string) *pflag.Flag {
	var flag *pflag.Flag
	if name, long := strings.CutPrefix(arg, "--"); long {
		flag = set.Lookup(name)
	} else if len(arg) == 2 && arg[0] == '-' {
		flag = set.ShorthandLookup(arg[1:])
	}
	if flag == nil || flag.NoOptDefVal != "" {
		return nil
	}
	return flag
}

// valueChoices returns the values of a flag, each behind lead.
func valueChoices(cmd *command, flag, lead, value string) (choices []choice) {
	switch flag {
	case "format":
		choices = plainChoices(cmd.formats)
	case "color":
		choices = plainChoices(colorChoices)
	case "ignore":
		lead += value[:strings.LastIndex(value, ",")+1]
		choices = ruleChoices(slices.DeleteFunc(reach.Rules(), reach.Rule.Fixed))
	}
	for i := range choices {
		choices[i].word = lead + choices[i].word
	}
	return choices
}

func operandChoices(cmd *command, given int) []choice {
	switch {
	case given > 0:
	case cmd.name == "explain":
		return ruleChoices(reach.Rules())
	case cmd.name == "completion":
		return plainChoices(shells)
	case cmd.name == "help":
		return commandChoices()
	}
	return nil
}

func commandChoices() (choices []choice) {
	for _, cmd := range commands() {
		choices = append(choices, choice{cmd.name, cmd.summary})
	}
	return choices
}

func flagChoices(set *pflag.FlagSet) (choices []choice) {
	set.VisitAll(func(f *pflag.Flag) {
		if _, meaning := pflag.UnquoteUsage(f); !f.Hidden {
			choices = append(choices, choice{"--" + f.Name, meaning})
		}
	})
	return append(choices, choice{"--help", "describe the command"})
}

func ruleChoices(rules []reach.Rule) (choices []choice) {
	for _, rule := range rules {
		choices = append(choices, choice{rule.ID, rule.Summary})
	}
	return choices
}

func plainChoices(words []string) (choices []choice) {
	for _, word := range words {
		choices = append(choices, choice{word: word})
	}
	return choices
}
