package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/fix"
)

// FixOptions adjusts FixPaths.
type FixOptions struct {
	Options
	// Write makes the changes. Without it they are only listed.
	Write bool
	// Guess also changes each path that exactly one file fits best.
	Guess bool
	// Map replaces prefixes of paths: it holds the new ones by the old. A relative one starts at the package's top.
	Map map[string]string
}

// FixReport is the outcome of FixPaths.
type FixReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Pass if no path needs mending, or none does any more.
	Verdict Verdict `json:"verdict"`
	// Written is true if the changes were made.
	Written bool     `json:"written"`
	Changes []Change `json:"changes"`
	// Skipped lists the changes that cannot be made, each with its Obstacle.
	Skipped []Change `json:"skipped"`
	// NeedsSeal is true when the changes break the package's seal, so that it must be sealed under a new id.
	NeedsSeal bool `json:"needs_seal"`
	// Package is the audit of the package with the changes made, whether or not they are written.
	Package Package `json:"package"`
}

// Change is a path that is replaced wherever its file holds it. A change of a file's encoding has no Old.
type Change struct {
	File string `json:"file"`
	// Line, Column and Site give the path's first place.
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Site   string `json:"site,omitempty"`
	Old    string `json:"old"`
	New    string `json:"new"`
	// Reason is the id of the rule that Old breaks, or "map"; "cancelled" for a path in delete or reorder that follows
	// its arc; or "moved" for any other path that Collect changes.
	Reason string `json:"reason"`
	// Sure is false for a guess.
	Sure     bool   `json:"sure"`
	Obstacle string `json:"obstacle,omitempty"`
}

// FixPaths is `usdreach fix`. It corrects the paths in a folder, or in one layer or usdz and all that it needs. Only the
// paths change, and each file is replaced whole, so an interrupted call is finished by another.
func FixPaths(ctx context.Context, opts FixOptions, path string) (*FixReport, error) {
	return run(ctx, opts.Options, func(r *examine.Run) (*FixReport, error) {
		plan, err := fix.InPlace(ctx, r, path, fix.Request{Guess: opts.Guess, Map: opts.Map}, opts.Write)
		if err != nil {
			return nil, err
		}
		return &FixReport{
			SchemaVersion: SchemaVersion, Verdict: Verdict(plan.Verdict(r, opts.Write)), Written: opts.Write && len(plan.Changes) > 0,
			Changes: publicChanges(plan.Changes), Skipped: publicChanges(plan.Skipped), NeedsSeal: plan.NeedsSeal, Package: *publicPackage(r, plan.Report),
		}, nil
	})
}

func publicChanges(changes []fix.Change) []Change {
	public := make([]Change, len(changes))
	for i, c := range changes {
		public[i] = Change{c.File, c.Ref.Line, c.Ref.Column, c.Ref.Site, c.Old, c.New, c.Reason, c.Sure, c.Obstacle}
	}
	return public
}
