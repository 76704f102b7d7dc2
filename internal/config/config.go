// Package config reads usdreach.toml.
package config

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/BurntSushi/toml"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/textenc"
	"github.com/usdreach/usdreach/internal/words"
	"github.com/usdreach/usdreach/reach"
)

// Name is the file that Find looks for.
const Name = "usdreach.toml"

// MaxBytes is room for tens of thousands of globs.
const MaxBytes = 1 << 20

// Config is a file's settings. Its keys are a promise to users.
type Config struct {
	Keep           []string                  `toml:"keep"`
	Ignore         []string                  `toml:"ignore"`
	RuntimeModules []string                  `toml:"runtime_modules"`
	Severity       map[string]reach.Severity `toml:"severity"`
	Variables      map[string]any            `toml:"variables"`
}

var keys = []string{"keep", "ignore", "runtime_modules", "severity", "variables"}

// Find returns the nearest file from the working directory upward, as a relative path, or "".
func Find() string {
	dir, err := os.Getwd()
	if err != nil {
		return ""
	}
	for ; ; dir = filepath.Dir(dir) {
		found := filepath.Join(dir, Name)
		if _, err := os.Lstat(found); err == nil {
			return nearer(found)
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// nearer keeps this machine's folders out of reports, where the relative path leads to the same file.
func nearer(name string) string {
	here, _ := os.Getwd()
	relative, err := filepath.Rel(here, name)
	if err != nil {
		return name
	}
	want, _ := os.Lstat(name)
	if got, err := os.Lstat(relative); err != nil || !os.SameFile(got, want) {
		return name
	}
	return relative
}

// Load reads a file. Its errors name the file.
func Load(name string) (*Config, error) {
	c, err := load(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %s", name, finding.Cause(err))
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
	c := &Config{}
	meta, err := toml.Decode(string(text), c)
	var syntax toml.ParseError
	if errors.As(err, &syntax) {
		return nil, fmt.Errorf("line %d: %s", syntax.Position.Line, syntax.Message)
	}
	if err != nil {
		return nil, err
	}
	// The decoder matches keys in any case, so they are checked here.
	for _, key := range meta.Keys() {
		if !slices.Contains(keys, key[0]) {
			return nil, unknownKey(key[0])
		}
	}
	for _, table := range []string{"severity", "variables"} {
		if kind := meta.Type(table); kind != "" && kind != "Hash" {
			return nil, fmt.Errorf("%s must be a table", table)
		}
	}
	return c, c.validate()
}

func unknownKey(key string) error {
	likely := words.Closest(key, keys)
	for _, known := range keys {
		if likely == "" && len(key) >= 3 && known[:3] == words.Fold(key[:3]) {
			likely = known
		}
	}
	if likely != "" {
		return fmt.Errorf("unknown key %q; did you mean %s?", key, likely)
	}
	return fmt.Errorf("unknown key %q; the keys are %s", key, words.List(keys, len(keys)))
}

func (c *Config) validate() error {
	for _, name := range slices.Sorted(maps.Keys(c.Variables)) {
		if _, ok := text(c.Variables[name]); !ok {
			return fmt.Errorf("the variable %s must be a string, a boolean or an integer", name)
		}
	}
	var opts reach.Options
	c.Apply(&opts)
	return opts.Validate()
}

func text(value any) (string, bool) {
	switch v := value.(type) {
	case string:
		return v, true
	case bool:
		return strconv.FormatBool(v), true
	case int64:
		return strconv.FormatInt(v, 10), true
	}
	return "", false
}

// Apply lays the settings under those of the flags: lists add up, and a flag's variable wins.
func (c *Config) Apply(opts *reach.Options) {
	opts.Keep = append(opts.Keep, c.Keep...)
	opts.Ignore = append(opts.Ignore, c.Ignore...)
	opts.RuntimeModules = append(opts.RuntimeModules, c.RuntimeModules...)
	opts.Severity = c.Severity
	variables := map[string]string{}
	for name, value := range c.Variables {
		variables[name], _ = text(value)
	}
	maps.Copy(variables, opts.Variables)
	opts.Variables = variables
}
