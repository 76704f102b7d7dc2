package reach

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/ops/catalogue"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/inspect"
	"github.com/usdreach/usdreach/internal/rule"
)

// Dependencies is what the roots of a package or one layer need.
type Dependencies struct {
	SchemaVersion int    `json:"schema_version"`
	Path          string `json:"path"`
	// Verdict is Pass when every path resolved, so that Files is whole. Spare files have no part in it.
	Verdict Verdict `json:"verdict"`
	Roots   Roots   `json:"roots"`
	// Files holds the needed files, and those that an edge marked Maybe leads to, whose Status says so.
	Files []File `json:"files"`
	Edges []Edge `json:"edges"`
	// Findings holds the faults of the roots and of the needed files.
	Findings []Finding `json:"findings"`
}

// Needed returns the paths of the needed files on disk. A usdz stands for its entries.
func (d *Dependencies) Needed() []string {
	paths := []string{}
	for _, file := range d.Files {
		if file.Status.Needed() && file.Archive == "" {
			paths = append(paths, file.Path)
		}
	}
	return paths
}

// Graph returns the dependencies of a folder, a zip or one layer. Roots are chosen as by Audit.
func Graph(ctx context.Context, opts Options, path string) (*Dependencies, error) {
	opts.Edges = true
	report, err := Audit(ctx, opts, path)
	if err != nil {
		return nil, err
	}
	return dependenciesOf(&report.Packages[0]), nil
}

func dependenciesOf(p *Package) *Dependencies {
	d := &Dependencies{SchemaVersion: SchemaVersion, Path: p.Path, Verdict: Pass, Roots: p.Roots, Edges: orEmpty(p.Edges)}
	named := map[string]bool{}
	for _, edge := range d.Edges {
		named[edge.To] = named[edge.To] || !edge.Missing
	}
	d.Files = slices.DeleteFunc(p.Files, func(f File) bool { return !f.Status.Needed() && !named[f.Path] })
	d.Findings = slices.DeleteFunc(p.Findings, func(f Finding) bool {
		return rule.Lookup(f.Rule).Has(rule.AboutSpareFile)
	})
	if p.Verdict == Incomplete || slices.ContainsFunc(d.Findings, func(f Finding) bool { return f.Severity == Error }) {
		d.Verdict = p.Verdict
	}
	return d
}

// Explanation says why a file is needed, or why it is not.
type Explanation struct {
	SchemaVersion int    `json:"schema_version"`
	Path          string `json:"path"`
	File          string `json:"file"`
	Status        Status `json:"status"`
	// Reason is set for a file that is not needed.
	Reason string `json:"reason"`
	// Verdict is Pass when the file is needed, Incomplete when it is not but something could not be read, and
	// otherwise Fail.
	Verdict Verdict `json:"verdict"`
	// Chain is a shortest way from a root. It is empty for a root, and where there is none; for a file that only
	// might be needed, some of its edges are marked Maybe.
	Chain []Edge `json:"chain"`
}

// Why explains one file of a folder, a zip or one layer's dependencies. file is relative to the package, or
// else a path on disk that lies inside it.
func Why(ctx context.Context, opts Options, path, file string) (*Explanation, error) {
	opts.Edges = true
	return run(ctx, opts, func(r *examine.Run) (e *Explanation, err error) {
		err = catalogue.Audit(ctx, r, []string{path}, func(report *examine.Report) error {
			found, chain, err := inspect.Why(report, file)
			if err != nil {
				return err
			}
			e = &Explanation{
				SchemaVersion: SchemaVersion, Path: report.Path, File: found.Path, Status: Status(found.Status), Reason: found.Reason,
				Verdict: Pass, Chain: chain,
			}
			if !e.Status.Needed() {
				e.Verdict = Fail.Worse(Verdict(r.Weigh(report.Findings).Verdict))
			}
			return nil
		})
		return e, err
	})
}
