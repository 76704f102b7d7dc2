package reach

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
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
	// NeedsSeal is true when the copy's manifests no longer fit it, so that it must be sealed under a new id.
	NeedsSeal bool `json:"needs_seal"`
	// Package is the audit of the original.
	Package Package `json:"package"`
}

// Prune copies a folder to out, which must not exist, without its unreachable files. It never changes dir.
// Companions are always kept, so Options.Strict has no effect.
func Prune(ctx context.Context, opts Options, dir, out string) (*PruneReport, error) {
	opts.Strict = false
	report := &PruneReport{SchemaVersion: SchemaVersion, Verdict: Incomplete, To: display(out), Left: []File{}}
	err := withFolder(ctx, opts, dir, func(a *analysis) error {
		if err := a.checkPrunable(out); err != nil {
			return err
		}
		if err := a.audit(ctx); err != nil {
			return err
		}
		if report.Package = a.report(); report.Package.Verdict == Incomplete {
			return nil
		}
		selection := a.selectKept()
		report.Verdict, report.Copied, report.Left = Pass, len(selection.Files), filesWith(report.Package.Files, Unreachable)
		for _, file := range selection.Files {
			report.CopiedBytes += file.Size
		}
		report.LeftBytes = report.Package.Totals().UnreachableBytes
		if err := write.Copy(ctx, a.pool, out, selection); err != nil {
			return err
		}
		pruned, err := store.OpenFolder(ctx, a.pool, filepath.Clean(out), false)
		if err != nil {
			return cmp.Or(ctx.Err(), error(&write.ReadError{Name: out, Err: err}))
		}
		defer store.CloseReader(pruned)
		report.NeedsSeal, err = seal.NeedsSeal(ctx, a.pool, pruned, len(report.Left) > 0)
		return err
	})
	if err != nil {
		return nil, err
	}
	return report, nil
}

func (a *analysis) checkPrunable(out string) error {
	switch _, err := os.Lstat(filepath.Clean(out)); {
	case out == "":
		return usage("give the folder to copy to with --to")
	case err == nil:
		return usage("%s exists already; prune only makes a new folder", out)
	case overlaps(filepath.Clean(out), a.folder):
		return usage("%s must lie outside %s", out, a.shown)
	}
	if a.isLuma() {
		return usage("%s is a Luma package, whose code may load any file, so none can be left out", a.shown)
	}
	return nil
}

func (a *analysis) selectKept() write.Selection {
	left := map[*store.File]bool{}
	for _, file := range a.result.With(audit.Unreachable) {
		left[file] = true
	}
	isLeft := func(f *store.File) bool { return left[f] || write.IsLeftover(f.Name) }
	leadsToLeft := func(link *store.Link) bool {
		m, _ := a.tree.Find(link.Name)
		if m.Folder == "" {
			return m.File != nil && isLeft(m.File)
		}
		below := a.tree.Below(m.Folder)
		return len(below) > 0 && !slices.ContainsFunc(below, func(f *store.File) bool { return !isLeft(f) })
	}
	return write.Selection{
		Files:   slices.DeleteFunc(slices.Clone(a.tree.Files), isLeft),
		Links:   slices.DeleteFunc(slices.Clone(a.tree.Links), leadsToLeft),
		Folders: a.tree.EmptyFolders(), // a path may name one
	}
}
