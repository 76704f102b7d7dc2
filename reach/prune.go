package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/prune"
)

// PruneReport is the outcome of Prune.
type PruneReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Pass once the copy is made, whatever the audit found, and Incomplete if it could not be.
	Verdict Verdict `json:"verdict"`
	To      string  `json:"to"`
	// Copied counts the files in the copy, manifests included.
	Copied      int   `json:"copied"`
	CopiedBytes int64 `json:"copied_bytes"`
	// Left lists the files that were left out.
	Left      []File `json:"left"`
	LeftBytes int64  `json:"left_bytes"`
	// Kept lists the unreachable files that were copied all the same, each for its Caution.
	Kept      []File `json:"kept"`
	KeptBytes int64  `json:"kept_bytes"`
	// NeedsSeal is true when the copy's manifests no longer fit it, so that it must be sealed under a new id.
	NeedsSeal bool `json:"needs_seal"`
	// Package is the audit of the original.
	Package Package `json:"package"`
}

// Prune copies a folder to out, which must not exist, without the unreachable files that carry no Caution. It
// never changes dir. Companions are always kept, so Options.Strict has no effect.
func Prune(ctx context.Context, opts Options, dir, out string) (*PruneReport, error) {
	return PruneWith(ctx, PruneOptions{Options: opts}, dir, out)
}

// PruneOptions adjusts PruneWith.
type PruneOptions struct {
	Options
	// Force leaves out the files with a Caution too.
	Force bool
}

// PruneWith is Prune with options of its own.
func PruneWith(ctx context.Context, opts PruneOptions, dir, out string) (*PruneReport, error) {
	opts.Strict = false
	return run(ctx, opts.Options, func(r *examine.Run) (*PruneReport, error) {
		plan, err := prune.Folder(ctx, r, dir, out, opts.Force)
		if err != nil {
			return nil, err
		}
		report := &PruneReport{
			SchemaVersion: SchemaVersion, Verdict: Incomplete, To: examine.Display(out), Copied: len(plan.Files),
			Left: publicFiles(plan.Left), Kept: publicFiles(plan.Kept), NeedsSeal: plan.NeedsSeal, Package: *publicPackage(r, plan.Report),
		}
		if report.LeftBytes, report.KeptBytes = sizeOf(report.Left), sizeOf(report.Kept); plan.Possible {
			report.Verdict = Pass
		}
		for _, file := range plan.Files {
			report.CopiedBytes += file.Size
		}
		return report, nil
	})
}
