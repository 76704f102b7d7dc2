package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/collect"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/fix"
)

// CollectOptions adjusts Collect. Of the Options, Roots has no effect; Keep also takes the files that it matches below
// the first root's folder; and a path that breaks a rule in Ignore stays as it is.
type CollectOptions struct {
	Options
	// Guess and Map are as in FixOptions. A relative prefix starts at the first root's folder.
	Guess bool
	Map   map[string]string
	// SearchPaths are folders in which a path that is not anchored is tried last.
	SearchPaths []string
	// Allow holds globs for files that may be taken although they could be private: those that are hidden, or lie
	// outside the roots' folders and are of no known asset type.
	Allow []string
	// Download holds the URLs of folders that paths may lead into. No other is contacted.
	Download []string
	// DryRun writes nothing.
	DryRun bool
}

// CollectReport is the outcome of Collect.
type CollectReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Pass once the package is made, or in a dry run could be.
	Verdict Verdict `json:"verdict"`
	To      string  `json:"to"`
	DryRun  bool    `json:"dry_run"`
	// Obstacles is why nothing was made. Their files are relative to From, the first root's folder.
	Obstacles []Finding `json:"obstacles"`
	From      string    `json:"from"`
	// Files lists the first root, and then the other files by their paths.
	Files   []CollectedFile `json:"files"`
	Changes []Change        `json:"changes"`
	// Findings is what an audit of the new package finds.
	Findings []Finding `json:"findings"`
	// Ignored counts, by rule, the findings that Options.Ignore left out.
	Ignored map[string]int `json:"ignored,omitempty"`
}

// CollectedFile is a file of a collected package.
type CollectedFile struct {
	Path string `json:"path"`
	// Source is the absolute path that it was taken from, with slashes, or its URL.
	Source string `json:"source"`
	Size   int64  `json:"size"`
}

// Collect gathers all that the roots need, from anywhere on disk, into out: a new folder or, if its name ends so, a
// usdz. It changes no source, and writes nothing if a needed file cannot be had.
func Collect(ctx context.Context, opts CollectOptions, roots []string, out string) (*CollectReport, error) {
	return run(ctx, opts.Options, func(r *examine.Run) (*CollectReport, error) {
		plan, err := collect.Into(ctx, r, collect.Request{
			Request: fix.Request{Guess: opts.Guess, Map: opts.Map}, Roots: roots, SearchPaths: opts.SearchPaths, Allow: opts.Allow, DryRun: opts.DryRun,
			Download: opts.Download,
		}, out)
		if err != nil {
			return nil, err
		}
		obstacles, findings := r.Weigh(nil, plan.Obstacles...), r.Weigh(plan.Findings)
		report := &CollectReport{
			SchemaVersion: SchemaVersion, Verdict: Verdict(obstacles.Verdict), To: examine.Display(out), DryRun: opts.DryRun,
			Obstacles: publicFindings(obstacles, nil), From: plan.Home, Files: make([]CollectedFile, len(plan.Files)),
			Changes: publicChanges(plan.Changes), Findings: publicFindings(findings, nil), Ignored: findings.Ignored,
		}
		for i, file := range plan.Files {
			report.Files[i] = CollectedFile{file.Name, file.Source, file.Size}
		}
		return report, nil
	})
}
