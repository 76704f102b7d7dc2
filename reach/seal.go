package reach

import (
	"context"
	"encoding/hex"

	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// SealOptions says what to seal a folder as.
type SealOptions struct {
	Options
	// ID, License and Description default to those of the definition that is there.
	ID, License, Description string
	// Force lets a changed package keep its id, which is right only if it was never published.
	Force bool
	// DryRun works everything out and writes nothing.
	DryRun bool
	// Zip is a file outside the folder to write the sealed package to as well.
	Zip string
}

// SealReport is the outcome of Seal.
type SealReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Pass when the folder is, or in a dry run would be, a package that passes.
	Verdict Verdict `json:"verdict"`
	// Sealed is true when the manifests are in place, or in a dry run could be. It can be so under the verdict
	// Fail: a stale conformance file does not stop a seal, but fails a check until it is removed.
	Sealed  bool   `json:"sealed"`
	DryRun  bool   `json:"dry_run"`
	ID      string `json:"id"`
	License string `json:"license"`
	// ContentHash and PackageHash are SHA-256 digests in hexadecimal, or empty if the folder was not sealed.
	ContentHash string `json:"content_hash"`
	PackageHash string `json:"package_hash"`
	// Written lists the manifests that changed, or in a dry run would, in the order of writing.
	Written []Written `json:"written"`
	// Zip is the archive that was written, or in a dry run would be. There is none unless the verdict is Pass.
	Zip string `json:"zip,omitempty"`
	// Warnings holds what is worth knowing but breaks no rule.
	Warnings []string `json:"warnings"`
	// Package is the audit, with any findings of the seal itself.
	Package Package `json:"package"`
}

// Written is a manifest that was written.
type Written struct {
	Path string `json:"path"`
	Size int64  `json:"size"`
	// Replaced is true if there was a file before.
	Replaced bool `json:"replaced"`
}

// Seal audits a folder and, if that passes, writes its roots file, BOM and definition with all hashes.
func Seal(ctx context.Context, opts SealOptions, dir string) (*SealReport, error) {
	return run(ctx, opts.Options, func(r *examine.Run) (*SealReport, error) {
		request := seal.Request{ID: opts.ID, License: opts.License, Description: opts.Description, Force: opts.Force}
		plan, err := seal.Folder(ctx, r, dir, request, opts.Zip, opts.DryRun)
		if err != nil {
			return nil, err
		}
		p := publicPackage(r, plan.Report)
		report := &SealReport{
			SchemaVersion: SchemaVersion, Verdict: p.Verdict, Sealed: plan.Sealed != nil, DryRun: opts.DryRun, ID: p.ID,
			License: plan.License, Written: []Written{}, Warnings: orEmpty(plan.Warnings), Package: *p,
		}
		if report.Sealed {
			report.ContentHash = hex.EncodeToString([]byte(plan.Sealed.ContentHash[digest.SHA256]))
			report.PackageHash = hex.EncodeToString([]byte(plan.Sealed.PackageHash[digest.SHA256]))
		}
		for _, m := range plan.Manifests {
			if !m.Unchanged {
				report.Written = append(report.Written, Written{m.Path, int64(len(m.Data)), m.Existed})
			}
		}
		if p.Verdict == Pass {
			report.Zip = opts.Zip
		}
		return report, nil
	})
}
