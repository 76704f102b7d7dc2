package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/cli/config"
)

// flagsToRepeat returns the flags of the walk that were given, so that a suggested command judges files as this one did.
func flagsToRepeat(walk *pflag.FlagSet) (arguments []string) {
	walk.VisitAll(func(f *pflag.Flag) {
		if !f.Changed || slices.Contains([]string{"jobs", "all", "strict"}, f.Name) || f.Name == "no-config" && config.Find() == "" {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			if f.NoOptDefVal == "" {
				arguments = append(arguments, "--"+f.Name, value)
			} else if value == f.NoOptDefVal {
				arguments = append(arguments, "--"+f.Name)
			}
		}
	})
	return arguments
}
