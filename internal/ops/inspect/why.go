package inspect

import (
	"path"
	"path/filepath"
	"slices"

	"github.com/usdreach/usdreach/graph"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Why returns the file of an audit that the user means, and a shortest way to it from a root. given is relative
// to the package, or else a path on disk that lies inside it.
func Why(report *examine.Report, given string) (audit.File, []graph.Edge, error) {
	file, err := find(report, given)
	if err != nil {
		return file, nil, err
	}
	g := graph.New(report.Edges)
	if file.Status != audit.Root && file.Status != audit.Reachable {
		g = g.WithMaybe()
	}
	return file, g.Chain(slices.Sorted(slices.Values(report.Roots.Entries)), file.Path), nil
}

func find(report *examine.Report, given string) (audit.File, error) {
	names := []string{given, store.Meant(given)}
	if inside, err := filepath.Rel(examine.Absolute(report.Base()), examine.Absolute(given)); err == nil && report.Base() != "" {
		names = append(names, filepath.ToSlash(inside))
	}
	for _, name := range names {
		if i := slices.IndexFunc(report.Files, func(f audit.File) bool { return f.Path == name }); i >= 0 {
			return report.Files[i], nil
		}
	}
	// The neighbours of one layer are not listed, and nothing is of a package that could not be opened.
	isUnopened := len(report.Files) == 0 && slices.ContainsFunc(report.Findings, func(f rule.Finding) bool { return f.Rule.Has(rule.LeavesIncomplete) })
	for _, name := range names[1:] {
		if isUnopened || report.Layer != "" && exists(report.Place, name) {
			reason := "no path from " + report.Path + " was found to lead to it"
			return audit.File{File: &store.File{Name: name, Path: name}, Status: audit.Unknown, Reason: reason}, nil
		}
	}
	if likely := nearest(report.Files, names[1]); likely != "" {
		return audit.File{}, usage.Errorf("%s has no file %s; did you mean %s?", report.Path, given, likely)
	}
	return audit.File{}, usage.Errorf("%s has no file %s", report.Path, given)
}

func exists(place examine.Place, name string) bool {
	if store.Escapes(name) {
		return false
	}
	_, err := store.FileAt(place.Backend, path.Join(place.Name, name))
	return err == nil
}

func nearest(files []audit.File, name string) string {
	paths, base := make([]string, len(files)), words.Fold(path.Base(name))
	for i, f := range files {
		if paths[i] = f.Path; words.Fold(path.Base(f.Path)) == base {
			return f.Path
		}
	}
	return words.Closest(name, paths)
}
