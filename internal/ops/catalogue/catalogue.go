// Package catalogue finds the packages that some paths stand for, examines them in parallel, and hands over their
// reports in order. A broken package never stops the rest.
package catalogue

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
)

// Yield takes one report. Its error ends the run.
type Yield func(*examine.Report) error

// Check judges every package in or below the paths.
func Check(ctx context.Context, r *examine.Run, paths []string, yield Yield) error {
	return each(ctx, r, paths, yield, func(s examine.Source) (batch, error) { return discover(ctx, r, s) })
}

// Audit takes each path as one working folder, zip or layer.
func Audit(ctx context.Context, r *examine.Run, paths []string, yield Yield) error {
	return each(ctx, r, paths, yield, func(s examine.Source) (batch, error) { return batch{tasks: []task{auditTask(r, s)}}, nil })
}

// task examines a folder or a zip. Only a zip can turn out to hold several packages, or none.
type task struct {
	examine.Source
	// kind is what to call the source if it cannot be opened.
	kind    kind.Kind
	examine func(context.Context) (outcome, error)
}

type outcome struct {
	reports []*examine.Report
	// strays holds the findings about what belongs to no package. Their File counts from the catalogue's top.
	strays []rule.Finding
	// misuse ends the run.
	misuse error
}

func only(report *examine.Report, err error) (outcome, error) {
	return outcome{reports: []*examine.Report{report}}, err
}

// batch is what one path stands for.
type batch struct {
	tasks  []task
	strays []rule.Finding
}

func auditTask(r *examine.Run, s examine.Source) task {
	return task{s, nil, func(ctx context.Context) (outcome, error) { return only(r.AuditSource(ctx, s)) }}
}

func each(ctx context.Context, r *examine.Run, paths []string, yield Yield, find func(examine.Source) (batch, error)) error {
	steps, err := plan(ctx, r, paths, find)
	if err != nil {
		return err
	}
	c := &collator{yield: yield, firstWithID: map[string]string{}}
	return work.Ordered(ctx, r.Pool, len(steps), func(i int) func() error {
		s := steps[i]
		if s.task == nil {
			return func() error { return c.endCatalogue(s.catalogue, s.strays) }
		}
		done := perform(ctx, r, s.task)
		return func() error {
			// A read that was interrupted says nothing of the package.
			if err := cmp.Or(ctx.Err(), done.misuse); err != nil {
				return err
			}
			return c.add(done)
		}
	}, func(handOver func() error) error { return handOver() })
}

// step is a task, or else the end of one path's tasks.
type step struct {
	task      *task
	catalogue examine.Source
	strays    []rule.Finding
}

func plan(ctx context.Context, r *examine.Run, paths []string, find func(examine.Source) (batch, error)) (steps []step, err error) {
	if len(paths) == 0 {
		return nil, usage.Errorf("no path given")
	}
	planned, ended, zips := map[string]bool{}, map[string]bool{}, 0
	for _, path := range paths {
		s, err := r.Locate(ctx, path)
		if err != nil {
			return nil, err
		}
		b, err := find(s)
		if err != nil {
			return nil, err
		}
		for i, t := range b.tasks {
			// One package named twice is not two packages with one id.
			if key := examine.Absolute(t.Path); !planned[key] {
				planned[key], steps = true, append(steps, step{task: &b.tasks[i]})
				if t.Archive != nil {
					zips++
				}
			}
		}
		if key := examine.Absolute(s.Path); !ended[key] {
			ended[key], steps = true, append(steps, step{catalogue: s, strays: b.strays})
		}
	}
	if r.SHA256 != "" && (len(planned) != 1 || zips != 1) {
		return nil, usage.Errorf("a SHA-256 can be compared with exactly one zip")
	}
	r.Pool.Packages.Store(int64(len(planned)))
	return steps, nil
}

// perform turns any failure into a finding.
func perform(ctx context.Context, r *examine.Run, t *task) (done outcome) {
	fail := func(f rule.Finding) outcome {
		return outcome{reports: []*examine.Report{{Source: t.Source, Kind: t.kind, Findings: []rule.Finding{f}}}}
	}
	r.Pool.PackagesStarted.Add(1)
	defer func() {
		if cause := recover(); cause != nil {
			done = fail(rule.Finding{
				Rule: rule.UnreadableFile, Message: fmt.Sprintf("usdreach failed on this package: %v", cause),
				Hint: "This is a bug in usdreach. Please report it with this trace: " + string(debug.Stack()),
			})
		}
		r.Pool.PackagesDone.Add(1)
	}()
	done, err := t.examine(ctx)
	if usage.Is(err) {
		return outcome{misuse: err}
	} else if err != nil {
		return fail(examine.Unopened(err))
	}
	return done
}

// collator sees the outcomes in order, and finds what only shows across packages.
type collator struct {
	yield       Yield
	firstWithID map[string]string
	strays      []rule.Finding
}

func (c *collator) add(done outcome) error {
	c.strays = append(c.strays, done.strays...)
	for _, report := range done.reports {
		key := words.Fold(report.ID + "@" + report.Version)
		if first, seen := c.firstWithID[key]; seen {
			report.Findings = append(report.Findings, rule.Finding{
				Rule: rule.PackageIDDuplicate, File: report.Kind.Manifest(), Target: report.ID,
				Message: "the id " + report.ID + " is also that of " + first, Hint: "Give one of them a new id, or remove the copy.",
			})
		} else if report.ID != "" {
			c.firstWithID[key] = report.Path
		}
		if err := c.yield(report); err != nil {
			return err
		}
	}
	return nil
}

// endCatalogue reports what belongs to no package, in the form of one.
func (c *collator) endCatalogue(s examine.Source, strays []rule.Finding) error {
	strays, c.strays = append(c.strays, strays...), nil
	if len(strays) == 0 {
		return nil
	}
	return c.yield(&examine.Report{Source: s, Strays: true, Findings: strays})
}
