package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/reach"
)

// grapher finds the dependencies of a path.
type grapher func(ctx context.Context, opts reach.Options, path string) (*reach.Dependencies, error)

// selection is the flags that narrow dependencies to the variants in force.
type selection struct {
	asked     bool
	overrides []string
}

func (s *selection) addFlags(set *pflag.FlagSet) {
	set.BoolVar(&s.asked, "selected", false, "list only what the authored variant selections load")
	set.StringArrayVar(&s.overrides, "variant", nil, "select a variant, as `SET=NAME`; implies --selected (repeatable)")
}

func (s *selection) graph(ctx context.Context, opts reach.Options, path string) (*reach.Dependencies, error) {
	if !s.asked && s.overrides == nil {
		return reach.Graph(ctx, opts, path)
	}
	variants := map[string]string{}
	for _, override := range s.overrides {
		set, name, _ := strings.Cut(override, "=")
		if set == "" || name == "" {
			return nil, usagef("--variant takes SET=NAME, not %q", override)
		}
		variants[set] = name
	}
	return reach.Selected(ctx, opts, path, variants)
}
