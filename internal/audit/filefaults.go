package audit

import (
	"fmt"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const remakeUsdz = "Make the archive again with usdzip, or export it again."

// fileFindings words the fault of a file as a whole.
func fileFindings(f *resolve.Fault) []rule.Finding {
	found := rule.Finding{File: f.File.Path}
	switch extension := format.Extension(f.File.Name); f.Kind {
	case resolve.BadArchive:
		return ArchiveFindings(f.Entries, f.File.Path, remakeUsdz)
	case resolve.NoRootLayer:
		found.Rule, found.Target, found.Hint = rule.ArchiveInvalid, f.Entries.First, remakeUsdz
		found.Message = "its first entry, " + f.Entries.First + ", is no USD layer"
	case resolve.Pointer:
		found = rule.Pointer(f.File.Path)
	case resolve.Misencoded:
		consequence := "which its format does not allow"
		if format.Of(f.File.Name) == format.USD {
			consequence = "which OpenUSD refuses"
		}
		found = rule.Misencoded(f.File.Path, f.Actual, consequence)
	case resolve.Mismatch:
		better := ".usd, which suits both text and crates"
		if f.Actual == format.UsdzForm {
			better = ".usdz"
		}
		found.Rule, found.Hint = rule.FormatMismatch, "Rename it, and the paths to it, to "+better+"."
		found.Message = "is " + f.Actual + ", which OpenUSD refuses under the extension ." + extension
	case resolve.NotInspected:
		found.Rule, found.Hint = rule.NotInspected, "Check its dependencies in the tool that made it, or convert it to USD."
		found.Message = "may name other files, but usdreach does not read the format ." + extension
	case resolve.TooManySets:
		found.Rule, found.Hint = rule.LimitExceeded, "Set fewer expression variables on the layers that lead to it."
		found.Message = fmt.Sprintf("is reached with more than %d sets of expression variables", resolve.MaxVariableSets)
	default:
		found = rule.Unreadable(f.File.Path, f.Err)
	}
	return []rule.Finding{found}
}

// ArchiveFindings gives one finding for each kind of fault that a zip or usdz has.
func ArchiveFindings(tree *store.Tree, file, hint string) (findings []rule.Finding) {
	for _, fault := range tree.Summary() {
		f := rule.Finding{
			Rule: rule.ArchiveInvalid, File: file, Target: fault.Name, Message: fault.String(), Hint: hint,
			Mild: fault.Kind == store.Misaligned || fault.Kind == store.Backslashes && tree.Archive == nil,
		}
		if fault.Kind == store.CodePage {
			f.Rule, f.Mild = rule.Encoding, true
		}
		findings = append(findings, f)
	}
	return findings
}
