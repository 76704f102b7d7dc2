package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// keys are a promise to users.
var keys = []string{"keep", "ignore", "profile", "runtime_modules", "severity", "variables"}

func fromDocument(document map[string]any) (*Config, error) {
	c := &Config{}
	for _, key := range slices.Sorted(maps.Keys(document)) {
		var err error
		switch value := document[key]; key {
		case "keep":
			c.Keep, err = globs(key, value)
		case "ignore":
			c.Ignore, err = list(key, value)
		case "profile":
			if name, isOne := value.(string); isOne {
				value = []any{name}
			}
			c.Profiles, err = list(key, value)
		case "runtime_modules":
			c.RuntimeModules, err = globs(key, value)
		case "severity":
			c.Severity, err = table(key, value, severity)
		case "variables":
			c.Variables, err = table(key, value, variable)
		default:
			err = unknownKey(key)
		}
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

func unknownKey(key string) error {
	likely := words.Closest(key, keys)
	for _, known := range keys {
		if likely == "" && strings.HasPrefix(words.Fold(key), known[:3]) {
			likely = known
		}
	}
	if likely != "" {
		return fmt.Errorf("unknown key %q; did you mean %s?", key, likely)
	}
	return fmt.Errorf("unknown key %q; the keys are %s", key, words.List(keys, len(keys)))
}

func list(key string, value any) (texts []string, err error) {
	items, isList := value.([]any)
	for _, item := range items {
		if text, ok := item.(string); ok {
			texts = append(texts, text)
		}
	}
	if !isList || len(texts) != len(items) {
		return nil, fmt.Errorf(`%s must be a list of strings, as in %[1]s = ["..."]`, key)
	}
	return texts, nil
}

// globs takes a backslash for a slash on every system, so that a shared file gives one verdict everywhere.
func globs(key string, value any) ([]string, error) {
	patterns, err := list(key, value)
	for i := range patterns {
		patterns[i] = strings.ReplaceAll(patterns[i], `\`, "/")
	}
	return patterns, err
}

func table[V any](key string, value any, read func(name string, value any) (V, error)) (map[string]V, error) {
	entries, isTable := value.(map[string]any)
	if !isTable {
		return nil, fmt.Errorf("%s must be a table: write [%[1]s], and its entries below", key)
	}
	values := map[string]V{}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		var err error
		if values[name], err = read(name, entries[name]); err != nil && slices.Contains(keys, name) {
			return nil, fmt.Errorf("%s stands below [%s], which makes it part of that table; move it to the top", name, key)
		} else if err != nil {
			return nil, err
		}
	}
	return values, nil
}

func severity(rule string, value any) (reach.Severity, error) {
	text, ok := value.(string)
	if !ok {
		return "", fmt.Errorf(`the severity of %s must be "error", "warning" or "note"`, rule)
	}
	return reach.Severity(text), nil
}

func variable(name string, value any) (string, error) {
	if name == "" {
		return "", errors.New("a variable has no name")
	}
	switch value.(type) {
	case string, bool, int64:
		return fmt.Sprint(value), nil
	}
	return "", fmt.Errorf("the variable %s must be a string, a boolean or an integer", name)
}
