// Package reach tells whether a 3D asset package is whole: every file that its USD layers need is inside, every
// file inside is needed, and its manifests tell the truth.
//
// Check judges finished packages and Audit working folders. A package that fails is a result, not an error:
// functions return an error only for bad arguments (a *UsageError), a failed write, or a context that ended.
package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/catalogue"
	"github.com/usdreach/usdreach/internal/ops/examine"
)

// Check judges finished packages: manifests, hashes and reachability. Each path is a SimReady or Luma package
// as a folder or zip, a definition file, a Luma registry, or a folder that holds many packages.
func Check(ctx context.Context, opts Options, paths ...string) (*Report, error) {
	return gather(func(yield func(*Package) error) error { return CheckEach(ctx, opts, paths, yield) })
}

// CheckEach is Check for catalogues: it hands over each package in order, one at a time, and keeps none.
// It stops at the first error of yield, and returns it.
func CheckEach(ctx context.Context, opts Options, paths []string, yield func(*Package) error) error {
	return each(ctx, opts, paths, catalogue.Check, yield)
}

// Audit looks at working folders, zips or single layers before publishing. It walks as Check does, but infers
// the roots where none are declared, and neither requires nor judges a manifest.
func Audit(ctx context.Context, opts Options, paths ...string) (*Report, error) {
	return gather(func(yield func(*Package) error) error { return AuditEach(ctx, opts, paths, yield) })
}

// AuditEach is to Audit as CheckEach is to Check.
func AuditEach(ctx context.Context, opts Options, paths []string, yield func(*Package) error) error {
	return each(ctx, opts, paths, catalogue.Audit, yield)
}

func gather(produce func(yield func(*Package) error) error) (*Report, error) {
	report := &Report{SchemaVersion: SchemaVersion, Verdict: Pass, Packages: []Package{}}
	err := produce(func(p *Package) error {
		report.Packages, report.Verdict = append(report.Packages, *p), report.Verdict.Worse(p.Verdict)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return report, nil
}

func each(ctx context.Context, opts Options, paths []string, job func(context.Context, *examine.Run, []string, catalogue.Yield) error, yield func(*Package) error) error {
	_, err := run(ctx, opts, func(r *examine.Run) (*struct{}, error) {
		return nil, job(ctx, r, paths, func(report *examine.Report) error { return yield(publicPackage(r, report)) })
	})
	return err
}
