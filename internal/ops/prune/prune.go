// Package prune works out the copy of a folder that lacks its unreachable files, and makes it.
package prune

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Plan is a pruned copy worked out, with nothing written. It is valid while the package is open.
type Plan struct {
	// Report is the audit of the original.
	Report *examine.Report
	// Possible is false if something needed could not be read. The fields below are then empty.
	Possible bool
	write.Selection
	// Left holds the files that the copy lacks, and Kept the unreachable ones that it holds for their caution.
	Left, Kept []audit.File
	// NeedsSeal is set, once Folder has made the copy, if its manifests no longer fit it.
	NeedsSeal bool
}

// Prepare audits a package and chooses what its copy holds. With force, a caution keeps no file.
func Prepare(ctx context.Context, r *examine.Run, o *examine.Opened, force bool) (*Plan, error) {
	if kind.WorkingTerms(o.Package).HoldsCode {
		return nil, usage.Errorf("%s is a Luma package, whose code may load any file, so none can be left out", o.Path)
	}
	lenient := *r
	lenient.Strict = false // companions always stay
	result, err := lenient.Audit(ctx, o)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Report: r.Report(o, result, result.Findings)}
	if plan.Possible = r.Weigh(result.Findings).Verdict != examine.Incomplete; !plan.Possible {
		return plan, nil
	}
	left := map[*store.File]bool{}
	for _, file := range result.Files {
		switch {
		case file.Status != audit.Unreachable || file.Tree.Archive != nil:
		case file.Caution != "" && !force:
			plan.Kept = append(plan.Kept, file)
		default:
			plan.Left, left[file.File] = append(plan.Left, file), true
		}
	}
	plan.Selection = without(o.Tree, func(f *store.File) bool { return left[f] || write.IsLeftover(f.Name) })
	return plan, nil
}

func without(tree *store.Tree, isLeft func(*store.File) bool) write.Selection {
	leadsToLeft := func(link *store.Link) bool {
		m, _ := tree.Find(link.Name)
		if m.Folder == "" {
			return m.File != nil && isLeft(m.File)
		}
		below := tree.Below(m.Folder)
		return len(below) > 0 && !slices.ContainsFunc(below, func(f *store.File) bool { return !isLeft(f) })
	}
	return write.Selection{
		Files:   slices.DeleteFunc(slices.Clone(tree.Files), isLeft),
		Links:   slices.DeleteFunc(slices.Clone(tree.Links), leadsToLeft),
		Folders: tree.EmptyFolders(), // a path may name one
	}
}

// Folder makes the pruned copy of dir as the new folder out.
func Folder(ctx context.Context, r *examine.Run, dir, out string, force bool) (*Plan, error) {
	o, err := r.OpenWorking(ctx, dir)
	if err != nil {
		return nil, err
	}
	switch _, err := os.Lstat(filepath.Clean(out)); {
	case out == "":
		return nil, usage.Errorf("give the folder to copy to with --to")
	case err == nil:
		return nil, usage.Errorf("%s exists already; prune only makes a new folder", out)
	case examine.Overlaps(filepath.Clean(out), o.Place.Dir):
		return nil, usage.Errorf("%s must lie outside %s", out, o.Path)
	}
	if err := cmp.Or(r.OutputOutside(o.Place.Dir), r.OutputOutside(out)); err != nil {
		return nil, err
	}
	plan, err := Prepare(ctx, r, o, force)
	if err != nil || !plan.Possible {
		return plan, err
	}
	// A copy of everything fits its manifests if the original does, which can be found out meanwhile.
	if len(plan.Files) == len(o.Tree.Files) {
		var copyErr, sealErr error
		steps := []func(){
			func() { copyErr = write.Copy(ctx, r.Pool, out, plan.Selection) },
			func() { plan.NeedsSeal, sealErr = seal.NeedsSeal(ctx, r.Pool, o.Tree, false) },
		}
		err := r.Pool.Each(ctx, len(steps), func(i int) { steps[i]() })
		return plan, cmp.Or(err, copyErr, sealErr)
	}
	if err := write.Copy(ctx, r.Pool, out, plan.Selection); err != nil {
		return nil, err
	}
	pruned, err := store.OpenFolder(ctx, r.Pool, filepath.Clean(out), false)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), error(&write.ReadError{Name: out, Err: err}))
	}
	defer store.CloseReader(pruned)
	plan.NeedsSeal, err = seal.NeedsSeal(ctx, r.Pool, pruned, len(plan.Left) > 0)
	return plan, err
}
