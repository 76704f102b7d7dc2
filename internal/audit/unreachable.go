package audit

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// explainUnreachable gives a reason to each file that nothing speaks for.
func (s *sorter) explainUnreachable(ctx context.Context, likely []*store.File) error {
	var left []*store.File
	s.eachUndecided(func(file *File) { left = append(left, file.File) })
	edges, err := s.follow(ctx, left)
	for _, edge := range edges {
		if file := s.undecided(edge.To); file != nil && file.Reason == "" && edge.From.Outermost() != edge.To {
			file.Reason = "only " + edge.From.Path + " names it, which no root needs either"
		}
	}
	lost := lostLayer(s.walk.Faults, likely)
	s.eachUndecided(func(file *File) {
		switch {
		case file.Reason == "" && IsLitter(file.Name):
			file.Reason, s.hints[file] = "it is litter that a system or an editor left", "Remove it."
		case lost != "" && (format.NamesNothing(file.Name) || format.Of(file.Name).Readable()):
			s.hints[file] = "Find the missing layer " + lost + " first, which may need it. If it does not, remove it, or keep it with --keep."
		case file.Tree.Archive != nil:
			s.hints[file] = "Make the usdz again without it."
		}
		file.Reason = cmp.Or(file.Reason, "nothing names it")
	})
	return err
}

// lostLayer returns the path to a layer of which the package has no trace, or "".
func lostLayer(faults []*resolve.Fault, likely []*store.File) string {
	for i, f := range faults {
		if f.IsLost() && format.SearchFor(f.Ref.Kind).Composes && likely[i] == nil {
			return f.Path
		}
	}
	return ""
}

// appendFindings reports the files that no root needs. lenient makes warnings of the unreachable ones.
func (s *sorter) appendFindings(findings []rule.Finding, lenient bool) []rule.Finding {
	for i := range s.files {
		file := &s.files[i]
		f := rule.Finding{File: file.Path}
		switch {
		case file.Status == Companion:
			f.Rule, f.Message, f.Hint = rule.CompanionFile, "no root needs it, but "+file.Reason, "It stays in the package."
		case file.Status == Unknown && s.hints[file] != "": // otherwise one cause, which is reported, hides them all
			f.Rule, f.Message, f.Hint = rule.MaybeReachable, "may be needed: "+file.Reason, s.hints[file]
		case file.Status == Unreachable && (s.IsJudged == nil || !s.IsJudged(file.Name)):
			f.Rule, f.Message = rule.UnreachableFile, words.Bytes(file.Size)+" that no root needs: "+file.Reason
			f.Hint = cmp.Or(s.hints[file], cautionHint(file.Caution), "Remove it, reference it, or keep it with --keep.")
			f.Mild = lenient || file.Tree.Archive != nil
		default:
			continue
		}
		findings = append(findings, f)
	}
	return findings
}

// IsLitter reports whether a file is one that systems and editors leave behind.
func IsLitter(name string) bool {
	base := path.Base(name)
	return isSystemLitter(name) || strings.HasSuffix(base, "~") || strings.HasPrefix(base, ".#") ||
		slices.Contains([]string{"bak", "orig", "tmp", "swp", "swo", "blend1"}, format.Extension(base))
}

// isSystemLitter leaves out an editor's backups, since one may be the last copy of a file that a path names.
func isSystemLitter(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, "._") || strings.Contains(name, "__MACOSX/") || strings.Contains(name, ".mayaSwatches/") ||
		slices.ContainsFunc([]string{".DS_Store", "Thumbs.db", "desktop.ini"}, func(litter string) bool { return strings.EqualFold(base, litter) })
}
