package reach

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/usdreach/usdreach/graph"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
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
	p, err := auditWithEdges(ctx, opts, path)
	if err != nil {
		return nil, err
	}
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
	return d, nil
}

func auditWithEdges(ctx context.Context, opts Options, path string) (*Package, error) {
	opts.Edges = true
	report, err := Audit(ctx, opts, path)
	if err != nil {
		return nil, err
	}
	return &report.Packages[0], nil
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
	p, err := auditWithEdges(ctx, opts, path)
	if err != nil {
		return nil, err
	}
	found, err := findFile(p, file)
	if err != nil {
		return nil, err
	}
	e := &Explanation{
		SchemaVersion: SchemaVersion, Path: p.Path, File: found.Path, Status: found.Status, Reason: found.Reason,
		Verdict: Pass, Chain: shortestChain(p, found),
	}
	if !found.Status.Needed() {
		e.Verdict = Fail.Worse(p.Verdict)
	}
	return e, nil
}

func findFile(p *Package, given string) (File, error) {
	names := []string{given, store.Meant(given)}
	if inside, err := filepath.Rel(absolute(p.Base), absolute(given)); err == nil && p.Base != "" {
		names = append(names, filepath.ToSlash(inside))
	}
	for _, name := range names {
		if i := slices.IndexFunc(p.Files, func(f File) bool { return f.Path == name }); i >= 0 {
			return p.Files[i], nil
		}
	}
	// The neighbours of one layer are not listed, and nothing is of a package that could not be opened.
	for _, name := range names[1:] {
		if p.Base != "" && p.Base != p.Path && filepath.IsLocal(name) && exists(p.Base, name) || len(p.Files) == 0 && p.Verdict == Incomplete {
			return File{Path: name, Status: Unknown, Reason: "no path from " + p.Path + " was found to lead to it"}, nil
		}
	}
	paths := make([]string, len(p.Files))
	likely := ""
	for i, f := range p.Files {
		if paths[i] = f.Path; likely == "" && words.Fold(path.Base(f.Path)) == words.Fold(path.Base(names[1])) {
			likely = f.Path
		}
	}
	if likely == "" {
		likely = words.Closest(names[1], paths)
	}
	if likely != "" {
		return File{}, usage("%s has no file %s; did you mean %s?", p.Path, given, likely)
	}
	return File{}, usage("%s has no file %s", p.Path, given)
}

func shortestChain(p *Package, to File) []Edge {
	g := graph.New(p.Edges)
	if !to.Status.Needed() {
		g = g.WithMaybe()
	}
	return g.Chain(p.Roots.Entries, to.Path)
}
