// Package reach tells whether a 3D asset package is whole: every file that its USD layers need is inside, every
// file inside is needed, and its manifests tell the truth.
//
// Check judges finished packages and Audit working folders. A package that fails is a result, not an error:
// functions return an error only for bad arguments (a *UsageError), a failed write, or a context that ended.
package reach

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/rule"
)

// Check judges finished packages: manifests, hashes and reachability. Each path is a SimReady or Luma package
// as a folder or zip, a definition file, a Luma registry, or a folder that holds many packages.
func Check(ctx context.Context, opts Options, paths ...string) (*Report, error) {
	return collect(func(yield func(*Package) error) error { return CheckEach(ctx, opts, paths, yield) })
}

// CheckEach is Check for catalogues: it hands over each package in order, one at a time, and keeps none.
// It stops at the first error of yield, and returns it.
func CheckEach(ctx context.Context, opts Options, paths []string, yield func(*Package) error) error {
	return each(ctx, opts, paths, (*run).discover, yield)
}

// Audit looks at working folders, zips or single layers before publishing. It walks as Check does, but infers
// the roots where none are declared, and neither requires nor judges a manifest.
func Audit(ctx context.Context, opts Options, paths ...string) (*Report, error) {
	return collect(func(yield func(*Package) error) error { return AuditEach(ctx, opts, paths, yield) })
}

// AuditEach is to Audit as CheckEach is to Check.
func AuditEach(ctx context.Context, opts Options, paths []string, yield func(*Package) error) error {
	return each(ctx, opts, paths, (*run).auditTask, yield)
}

func collect(produce func(yield func(*Package) error) error) (*Report, error) {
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

// task examines one package.
type task struct {
	path    string
	kind    Kind
	isZip   bool
	examine func(ctx context.Context) (*draft, error)
}

func each(ctx context.Context, opts Options, paths []string, plan func(*run, context.Context, source) ([]task, error), yield func(*Package) error) error {
	r, err := newRun(ctx, opts)
	if err != nil {
		return err
	}
	defer r.close()
	tasks, err := r.planAll(ctx, paths, plan)
	if err != nil {
		return err
	}
	r.pool.Packages.Store(int64(len(tasks)))
	firstWithID := map[string]string{}
	return work.Ordered(ctx, r.pool, len(tasks), func(i int) *draft { return r.perform(ctx, tasks[i]) }, func(d *draft) error {
		if key := words.Fold(d.ID + "@" + d.Version); d.ID != "" {
			if first, seen := firstWithID[key]; seen {
				d.add(duplicateID(d, first))
			} else {
				firstWithID[key] = d.Path
			}
		}
		return yield(r.finish(d))
	})
}

func (r *run) planAll(ctx context.Context, paths []string, plan func(*run, context.Context, source) ([]task, error)) (tasks []task, err error) {
	if len(paths) == 0 {
		return nil, usage("no path given")
	}
	planned := map[string]bool{}
	for _, path := range paths {
		s, err := identify(path)
		if err != nil {
			return nil, err
		}
		more, err := plan(r, ctx, s)
		if err != nil {
			return nil, err
		}
		for _, t := range more {
			// One package named twice is not two packages with one id.
			if key := absolute(t.path) + "\x00" + string(t.kind); !planned[key] {
				planned[key], tasks = true, append(tasks, t)
			}
		}
	}
	if r.opts.SHA256 != "" && (len(tasks) != 1 || !tasks[0].isZip) {
		return nil, usage("a SHA-256 can be compared with exactly one zip")
	}
	return tasks, nil
}

// perform turns any failure into a finding, since one broken package must not stop the rest.
func (r *run) perform(ctx context.Context, t task) (d *draft) {
	r.pool.PackagesStarted.Add(1)
	defer func() {
		if cause := recover(); cause != nil {
			d = &draft{findings: []rule.Finding{{
				Rule: rule.UnreadableFile, Message: fmt.Sprintf("usdreach failed on this package: %v", cause),
				Hint: "This is a bug in usdreach. Please report it with this trace: " + string(debug.Stack()),
			}}}
		}
		d.Path, d.Kind = t.path, t.kind
		r.pool.PackagesDone.Add(1)
	}()
	d, err := t.examine(ctx)
	if err != nil {
		d = &draft{findings: []rule.Finding{unopened(err)}}
	}
	return d
}

func duplicateID(d *draft, first string) rule.Finding {
	return rule.Finding{
		Rule: rule.PackageIDDuplicate, File: d.manifest, Target: d.ID,
		Message: "the id " + d.ID + " is also that of " + first, Hint: "Give one of them a new id, or remove the copy.",
	}
}
