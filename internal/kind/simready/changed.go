package simready

import (
	"bytes"
	"slices"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// largestCompared bounds the text files that are read again only for the sake of a hint.
const largestCompared = 4 << 20

// reportChanged reports a file that is not as the BOM declares it, with the cause where that can be told.
func (v *verifier) reportChanged(file *store.File, declared digest.Sums, broken *rule.Rule, message string) {
	if file.IsPointer() {
		v.findings = append(v.findings, rule.Pointer(file.Path))
		return
	}
	hint := resealHint
	if mayBeText(file.Name) && !v.noHash && declared[digest.SHA256] != "" {
		if data, err := file.ReadAll(largestCompared); err == nil {
			hint = changedHint(declared, data)
		}
	}
	v.findings = append(v.findings, rule.Finding{Rule: broken, File: file.Path, Target: file.Path, Message: message, Hint: hint})
}

func mayBeText(name string) bool {
	return format.Of(name).Readable() || slices.Contains([]string{"", "txt", "md", "json"}, format.Extension(name))
}

// changedHint names Git's line-end conversion where undoing it would restore the file.
func changedHint(declared digest.Sums, data []byte) string {
	lf := bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	for _, converted := range [][]byte{lf, bytes.ReplaceAll(lf, []byte("\n"), []byte("\r\n"))} {
		if len(converted) != len(data) && mismatchOf(declared, converted) == "" {
			return "Only its line ends differ, which Git's conversion does. Put `* -text` in .gitattributes, and check it out again."
		}
	}
	return resealHint
}
