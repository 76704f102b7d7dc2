package seal

import (
	"cmp"
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Roots is the roots file that a folder needs.
type Roots struct {
	*audit.Result
	// Document is the file's text, or nil if there is none to give.
	Document []byte
	Written  bool
	// Refusals says why there is none to give or to store. Warnings says that storing it broke a seal.
	Refusals, Warnings []rule.Finding
}

// InferRoots works out the roots file of dir, in which one that is there has no say. With mayWrite it stores it,
// and with force even over a different one.
func InferRoots(ctx context.Context, r *examine.Run, dir string, mayWrite, force bool) (*Roots, error) {
	o, err := r.OpenWorking(ctx, dir)
	if err == nil && mayWrite {
		err = cmp.Or(o.Writable(), r.OutputOutside(o.Place.Dir))
	}
	if err != nil {
		return nil, err
	}
	result, err := r.Walk(ctx, o, kind.PlainTerms())
	if err != nil {
		return nil, err
	}
	old := o.Roots()
	planned := rootsFile(old, result.Roots.Entries)
	roots := &Roots{Result: result, Refusals: rootRefusals(result, planned, o.Tree)}
	if len(roots.Refusals) > 0 {
		return roots, nil
	}
	roots.Document = sortedRootsFile(old, result.Roots.Entries).Data
	switch replaces := planned.Existed && !planned.Unchanged; {
	case !mayWrite:
		return roots, nil
	case replaces && !force:
		roots.Refusals = []rule.Finding{writeOnce(old)}
		return roots, nil
	case replaces:
		roots.Warnings = brokenSeal(o.Tree)
	}
	roots.Written = !planned.Unchanged
	return roots, write.Store(o.Place.Dir, []write.Manifest{planned})
}

// rootRefusals returns why there is no roots file to give: an unreadable layer may name what looks like a root.
func rootRefusals(result *audit.Result, planned write.Manifest, tree *store.Tree) []rule.Finding {
	refusals := slices.DeleteFunc(slices.Clone(result.Findings), func(f rule.Finding) bool {
		return !f.Rule.Has(rule.LeavesIncomplete | rule.LosesRoot)
	})
	if len(refusals) > 0 {
		return refusals
	}
	return simready.JudgeRoots(simready.Planned(planned.Data, planned.Path), tree).Findings
}

func writeOnce(old *simready.Roots) rule.Finding {
	message := "is there already and differs, and metadata is write-once"
	if len(old.Entries) > 0 {
		message += ": it lists " + words.List(old.Entries, 5)
	}
	return rule.Finding{
		Rule: rule.MetadataModified, File: simready.RootsPath, Message: message,
		Hint: "If the package was never published, pass --force. If it was, also seal it under a new id.",
	}
}

// brokenSeal warns if a definition holds the hash of the roots file that is being replaced.
func brokenSeal(tree *store.Tree) []rule.Finding {
	m := simready.Read(tree, simready.DefinitionName)
	if m == nil || !simready.JudgeDefinition(m).Registers(simready.RootsName) {
		return nil
	}
	return []rule.Finding{{
		Rule: rule.MetadataModified, File: simready.RootsPath, Mild: true,
		Message: "is registered in the definition, so the package fails a check until it is sealed again",
		Hint:    "Run `usdreach seal` with a new --id, or with --force if the package was never published.",
	}}
}
