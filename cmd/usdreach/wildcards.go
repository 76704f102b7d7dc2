package main

import (
	"path/filepath"
	"strings"
)

// expandWildcards does for * and ? what Windows' shells leave to each program. No name there can hold either.
// An operand that matches nothing stays, to be reported.
func expandWildcards(operands []string) (paths []string) {
	for _, operand := range operands {
		var matches []string
		if strings.ContainsAny(operand[len(filepath.VolumeName(operand)):], "*?") {
			matches, _ = filepath.Glob(strings.ReplaceAll(operand, "[", "[[]")) // with [ escaped, no pattern is malformed
		}
		if matches == nil {
			matches = []string{operand}
		}
		paths = append(paths, matches...)
	}
	return paths
}
