package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/diff"
	"github.com/usdreach/usdreach/internal/ops/examine"
)

// DiffReport is the outcome of Diff.
type DiffReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Fail when a change was made that one id does not allow.
	Verdict Verdict `json:"verdict"`
	Old     Release `json:"old"`
	New     Release `json:"new"`
	// Files holds the content files, Roots the declared roots and Metadata the names in .metadata.
	Files    Changes   `json:"files"`
	Roots    Changes   `json:"roots"`
	Metadata Changes   `json:"metadata"`
	Findings []Finding `json:"findings"`
}

// Release is one side of a diff. ID is empty for a folder that is no package; for Luma it is name@version.
type Release struct {
	Path    string `json:"path"`
	ID      string `json:"id"`
	License string `json:"license"`
}

// Changes lists names, sorted.
type Changes struct {
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	Changed []string `json:"changed"`
}

// Count returns how many names differ.
func (c Changes) Count() int { return len(c.Added) + len(c.Removed) + len(c.Changed) }

// Diff compares two releases of a package, each a folder or a zip. It reads the files, and trusts no BOM.
func Diff(ctx context.Context, opts Options, oldPath, newPath string) (*DiffReport, error) {
	release := func(s diff.Side) Release { return Release{s.Path, s.ID, s.License} }
	changes := func(c diff.Changes) Changes { return Changes{orEmpty(c.Added), orEmpty(c.Removed), orEmpty(c.Changed)} }
	return run(ctx, opts, func(r *examine.Run) (*DiffReport, error) {
		d, err := diff.Compare(ctx, r, oldPath, newPath)
		if err != nil {
			return nil, err
		}
		judged := r.Weigh(d.Findings)
		return &DiffReport{
			SchemaVersion: SchemaVersion, Verdict: Verdict(judged.Verdict), Old: release(d.Old), New: release(d.New),
			Files: changes(d.Files), Roots: changes(d.Roots), Metadata: changes(d.Metadata), Findings: publicFindings(judged, nil),
		}, nil
	})
}
