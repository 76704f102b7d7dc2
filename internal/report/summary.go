package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// Name returns a package's id, with its version if it has one.
func Name(pkg *reach.Package) string { return strings.TrimSpace(pkg.ID + " " + pkg.Version) }

// Summary words a package's totals, as in "2 errors. 41 of 42 files reachable from 1 root; 84.2 MB unreachable."
func Summary(pkg *reach.Package) string {
	t := pkg.Totals()
	summary := findingCounts(t)
	if t.Ignored > 0 {
		summary += " (" + strings.Join(slices.Sorted(maps.Keys(pkg.Ignored)), ", ") + ")"
	}
	switch summary += "."; {
	case t.Files == 0:
	case pkg.Kind == reach.Luma:
		summary += " " + words.Count(t.Files, "file") + ", " + words.Bytes(t.Bytes) + "."
	default:
		summary += " " + fileCounts(pkg, t) + "."
	}
	if pkg.HashesSkipped {
		summary += hashesSkipped
	}
	return summary
}

func fileCounts(pkg *reach.Package, t reach.Totals) string {
	counts := fmt.Sprintf("%s of %s reachable from %s", words.Number(int64(t.Needed)), words.Count(t.Files, "file"), words.Count(len(pkg.Roots.Entries), "root"))
	extras := tallyOf(pkg.Files, isExtra)
	if t.Companions > extras.files {
		counts += "; " + words.Count(t.Companions-extras.files, "companion")
	}
	if extras.files > 0 {
		counts += "; " + words.Count(extras.files, "extra") + " (" + words.Bytes(extras.bytes) + ")"
	}
	if t.Unknown > 0 {
		counts += "; " + words.Number(int64(t.Unknown)) + " unknown"
	}
	if t.Unreachable > 0 {
		counts += "; " + unreachableWords(t.UnreachableBytes, t.Unreachable, tallyOf(pkg.Files, isSpare))
	}
	return counts
}

// unreachableWords tells what prune would drop apart from what it would keep for a caution.
func unreachableWords(bytes int64, files int, spare tally) string {
	switch text := words.Bytes(bytes) + " unreachable"; {
	case spare.files == files:
		return text
	case spare.files == 0:
		return text + ", none of which prune would drop"
	case words.Bytes(spare.bytes) == words.Bytes(bytes):
		return text + ", of which prune would drop all but " + words.Bytes(bytes-spare.bytes)
	default:
		return text + ", of which prune would drop " + words.Bytes(spare.bytes)
	}
}

// tally is a number of files and their size.
type tally struct {
	files int
	bytes int64
}

func (t tally) String() string {
	return words.Count(t.files, "file") + " (" + words.Bytes(t.bytes) + ")"
}

func isAny(reach.File) bool     { return true }
func isExtra(f reach.File) bool { return f.Extra }
func isSpare(f reach.File) bool { return f.Status == reach.Unreachable && f.Caution == "" }

// tallyOf leaves out the entries of a usdz, as reach.Totals does.
func tallyOf(files []reach.File, counts func(reach.File) bool) (t tally) {
	for _, f := range files {
		if f.Archive == "" && counts(f) {
			t.files, t.bytes = t.files+1, t.bytes+f.Size
		}
	}
	return t
}

const hashesSkipped = " Hashes were skipped."

func findingCounts(t reach.Totals) string {
	counts := "no errors"
	if t.Errors > 0 {
		counts = words.Count(t.Errors, "error")
	}
	if t.Warnings > 0 {
		counts += ", " + words.Count(t.Warnings, "warning")
	}
	if t.Ignored > 0 {
		counts += ", " + words.Number(int64(t.Ignored)) + " ignored"
	}
	return counts
}
