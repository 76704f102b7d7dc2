package store

import (
	"path"
	"strings"
)

// TemporaryPrefix starts the name of whatever usdreach has not finished writing.
const TemporaryPrefix = ".usdreach-tmp-"

// Meant returns the name that a path in a manifest or on a command line is meant to be, however it is spelled.
func Meant(written string) string { return path.Clean(strings.ReplaceAll(written, `\`, "/")) }

// Locate finds the file that a clean name is meant to be, whatever its case. A match without a file is a broken link.
func (t *Tree) Locate(name string) (Match, bool) {
	m, ok := t.Find(name)
	if !ok {
		if folded := t.FindFolded(name); len(folded) > 0 {
			m, ok = folded[0], true
		}
	}
	return m, ok && m.Folder == ""
}
