package config

import (
	"os"
	"path/filepath"
)

// Name is the file that Find looks for.
const Name = "usdreach.toml"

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
