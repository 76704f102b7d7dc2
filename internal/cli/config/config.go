// Package config reads usdreach.toml.
package config

import (
	"errors"
	"fmt"
	"maps"

	"github.com/BurntSushi/toml"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/reach"
)

// MaxBytes is room for tens of thousands of globs.
const MaxBytes = 1 << 20

// Config is a file's settings.
type Config struct {
	Keep, Ignore, RuntimeModules []string
	Profiles                     []string
	Severity                     map[string]reach.Severity
	Variables                    map[string]string
}

// Load reads a file. Its errors name the file.
func Load(name string) (*Config, error) {
	c, err := load(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %s", name, rule.Cause(err))
	}
	return c, nil
}

func load(name string) (*Config, error) {
	file, err := store.OpenFile(name)
	if err != nil {
		return nil, err
	}
	data, err := file.ReadAll(MaxBytes)
	if err != nil {
		return nil, err
	}
	text, _ := textenc.Decode(data)
	// Decoding into a struct would match keys in any case, and word its complaints in Go's types.
	var document map[string]any
	if _, err := toml.Decode(string(text), &document); err != nil {
		if syntax, ok := errors.AsType[toml.ParseError](err); ok {
			err = fmt.Errorf("line %d: %s", syntax.Position.Line, syntax.Message)
		}
		return nil, err
	}
	c, err := fromDocument(document)
	if err != nil {
		return nil, err
	}
	var opts reach.Options
	c.Apply(&opts)
	return c, opts.Validate()
}

// Apply lays the settings under those of the flags: lists add up, and a flag's value wins.
func (c *Config) Apply(opts *reach.Options) {
	opts.Keep = append(opts.Keep, c.Keep...)
	opts.Ignore = append(opts.Ignore, c.Ignore...)
	opts.RuntimeModules = append(opts.RuntimeModules, c.RuntimeModules...)
	opts.Profiles = append(opts.Profiles, c.Profiles...)
	opts.Severity = overlay(c.Severity, opts.Severity)
	opts.Variables = overlay(c.Variables, opts.Variables)
}

func overlay[V any](under, over map[string]V) map[string]V {
	both := map[string]V{}
	maps.Copy(both, under)
	maps.Copy(both, over)
	return both
}
