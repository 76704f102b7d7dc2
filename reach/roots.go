package reach

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/seal"
)

// RootsOptions adjusts InferRoots.
type RootsOptions struct {
	Options
	// Write stores the roots file. Force lets it replace a different one, whose unknown fields are kept.
	Write, Force bool
}

// RootsReport is the outcome of InferRoots. As JSON it is itself a valid roots file.
type RootsReport struct {
	SchemaVersion int    `json:"schema_version"`
	FormatVersion string `json:"format_version"`
	// Verdict is Pass when there is a roots file to give, and it was stored if that was asked. Faults of the
	// content, such as unreachable files, have no part in it.
	Verdict Verdict  `json:"verdict"`
	Entries []string `json:"entries"`
	// Roots says what each entry contributes.
	Roots []RootShare `json:"roots"`
	// Unreachable lists the files that these roots leave unreachable.
	Unreachable []File `json:"unreachable"`
	// Document is the roots file's text, or empty if there is none to give.
	Document string `json:"document"`
	// Written is true if the file was stored, and false too if it was already right.
	Written bool `json:"written"`
	// Findings says why the verdict is not Pass, or warns that the write broke a seal.
	Findings []Finding `json:"findings"`
}

// RootShare is a root, and how many files no other root reaches, itself included.
type RootShare struct {
	Path  string `json:"path"`
	Files int    `json:"files"`
}

// InferRoots works out the roots file that a folder needs, from Options.Roots or else from the USD files that
// no other file names. A roots file that is there has no say in it.
func InferRoots(ctx context.Context, opts RootsOptions, dir string) (*RootsReport, error) {
	return run(ctx, opts.Options, func(r *examine.Run) (*RootsReport, error) {
		roots, err := seal.InferRoots(ctx, r, dir, opts.Write, opts.Force)
		if err != nil {
			return nil, err
		}
		judged := (&examine.Options{}).Weigh(roots.Warnings, roots.Refusals...) // no option has a say in these
		report := &RootsReport{
			SchemaVersion: SchemaVersion, FormatVersion: simready.FormatVersion, Verdict: Verdict(judged.Verdict),
			Entries: publicRoots(roots.Roots).Entries, Roots: []RootShare{}, Document: string(roots.Document), Written: roots.Written,
			Unreachable: slices.DeleteFunc(publicFiles(roots.Files), func(f File) bool { return f.Status != Unreachable || f.Archive != "" }),
			Findings:    publicFindings(judged, nil),
		}
		for i, count := range roots.Shares() {
			report.Roots = append(report.Roots, RootShare{roots.Roots.Files[i].Name, count})
		}
		return report, nil
	})
}
