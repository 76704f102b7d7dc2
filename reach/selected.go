package reach

import (
	"context"
	"maps"
	"slices"

	"github.com/usdreach/usdreach/internal/ops/catalogue"
	"github.com/usdreach/usdreach/internal/ops/examine"
)

// Selected is Graph for only the files that the roots load with their authored variant selections, and the edges
// between them. In doubt a file is listed. variants, which may be nil, names a variant for some sets in place of the
// authored one. The verdict and the findings still cover every variant.
func Selected(ctx context.Context, opts Options, path string, variants map[string]string) (*Dependencies, error) {
	opts.Edges = true
	return run(ctx, opts, func(r *examine.Run) (d *Dependencies, err error) {
		r.Selection = map[string]string{}
		maps.Copy(r.Selection, variants)
		err = catalogue.Audit(ctx, r, []string{path}, func(report *examine.Report) error {
			selected := map[string]bool{}
			for _, file := range report.Files {
				selected[file.Path] = file.Selected
			}
			d = dependenciesOf(publicPackage(r, report))
			d.Files = slices.DeleteFunc(d.Files, func(f File) bool { return !selected[f.Path] })
			d.Edges = slices.DeleteFunc(d.Edges, func(e Edge) bool { return !selected[e.From] || !selected[e.To] && !e.Missing })
			return nil
		})
		return d, err
	})
}
