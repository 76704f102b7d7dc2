package seal

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Folder seals dir, and also writes it to the file zip unless that is "" or the package would fail a check.
func Folder(ctx context.Context, r *examine.Run, dir string, req Request, zip string, dryRun bool) (*Plan, error) {
	o, err := r.OpenWorking(ctx, dir)
	if err != nil {
		return nil, err
	}
	if err = cmp.Or(r.OutputOutside(o.Place.Dir), r.OutputOutside(zip)); !dryRun {
		err = cmp.Or(err, o.Writable())
	}
	if req.ForZip = zip != ""; req.ForZip {
		err = cmp.Or(err, checkZip(zip, o))
	}
	if err != nil {
		return nil, err
	}
	plan, err := Prepare(ctx, r, o, req)
	if err != nil || plan.Sealed == nil {
		return plan, err
	}
	if req.ForZip && !plan.Passes {
		plan.Warnings = append(plan.Warnings, zip+" is not written, since it would fail a check")
	}
	if dryRun || ctx.Err() != nil {
		return plan, ctx.Err()
	}
	if err := write.Store(o.Place.Dir, plan.Manifests); err != nil || !req.ForZip || !plan.Passes {
		return plan, err
	}
	return plan, write.Zip(ctx, r.Pool, zip, plan.Manifests, plan.Content)
}

// checkZip lets the archive replace nothing but an earlier zip.
func checkZip(zip string, o *examine.Opened) error {
	name := filepath.Clean(zip)
	old, err := store.OpenFile(name)
	switch {
	case zip == "-":
		return usage.Errorf("the zip cannot go to standard output: give it a file name")
	case examine.Overlaps(name, o.Place.Dir):
		return usage.Errorf("the zip %s must lie outside %s", zip, o.Path)
	case err == nil && old.Mode.IsDir(), os.IsPathSeparator(zip[len(zip)-1]):
		return usage.Errorf("the zip %s is a folder: give it a file name", zip)
	case err == nil && (!old.Mode.IsRegular() || old.Size > 0 && (format.IsUsdz(name) || !examine.IsZip(old))):
		return usage.Errorf("%s exists and is no zip, so it is not replaced", zip)
	}
	return nil
}
