package report

import (
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// addSARIFFix gives a result its finding's fix as a property and, where that is a plain swap of text, as an edit.
func addSARIFFix(result object, f *reach.Finding, at Place) {
	if f.Fix.Path == "" {
		return
	}
	result["properties"] = object{"fix": f.Fix}
	if !at.Exact || !isPlainSwap(f) {
		return
	}
	description, start := "Write "+f.Fix.Path, f.Column+len("@")
	if !f.Fix.Sure {
		description += " (a guess)"
	}
	result["fixes"] = []object{{
		"description": sarifText(description),
		"artifactChanges": []object{{"artifactLocation": sarifArtifact(at), "replacements": []object{{
			"deletedRegion":   object{"startLine": f.Line, "startColumn": start, "endColumn": start + utf8.RuneCountInString(f.Target)},
			"insertedContent": object{"text": f.Fix.Path},
		}}}},
	}}
}

// isPlainSwap reports whether writing the fix over the target mends the fault. Only a USD layer spells a file's path
// as it is: other formats have prefixes, escapes and module names, which `usdreach fix` knows.
func isPlainSwap(f *reach.Finding) bool {
	if f.Excerpt == nil || f.Line == 0 || f.Target == "" {
		return false
	}
	_, marked, _ := excerptParts(f.Excerpt)
	return marked == "@"+f.Target+"@" && !strings.Contains(f.Fix.Path, "@") && words.Printable(f.Fix.Path) == f.Fix.Path
}
