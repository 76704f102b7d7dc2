// Package fix works out which paths of a package to change, and changes them.
//
// It audits the package, lays the mended files over it without writing them, and audits again, since a mended path
// may bring in layers with faults of their own. What the last audit finds is what would be left.
package fix

import (
	"context"
	"errors"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Request says which changes to make besides the sure ones.
type Request struct {
	Guess bool
	// Map holds new prefixes by their old ones.
	Map map[string]string
}

// Reasons for a Change that are no rule.
const (
	Mapped    = "map"
	Cancelled = "cancelled"
)

// Change is one path that changes wherever a file holds it or, without a Ref's kind, that file's encoding.
type Change struct {
	File string
	// Ref is the path's first place in the file.
	Ref      asset.Ref
	Old, New string
	// Reason is the id of the rule that the old path breaks, or Mapped or Cancelled.
	Reason string
	Sure   bool
	// Obstacle says why the change is not made. It is empty if it is.
	Obstacle string
}

// Plan is a package mended, with nothing written. It is valid while the package is open.
type Plan struct {
	// Changes and Skipped are sorted.
	Changes, Skipped []Change
	// Tree is the mended package, and Report its audit.
	Tree   *store.Tree
	Report *examine.Report
	// Files is what to write, in order.
	Files []write.Replacement
	// NeedsSeal is set when the changes break a seal.
	NeedsSeal bool
}

// Prepare works out the changes to a package.
func Prepare(ctx context.Context, r *examine.Run, o *examine.Opened, req Request) (*Plan, error) {
	mapping, err := repath.NewMapping(req.Map)
	if err != nil {
		return nil, err
	}
	run := *r
	run.KeepUses = true
	m := &mender{run: &run, original: o, mapping: mapping, guess: req.Guess, files: map[*store.File]*file{}}
	var result *audit.Result
	mended := o
	for {
		if result, err = run.Audit(ctx, mended); err != nil {
			return nil, err
		}
		changed := m.propose(result, false) || m.guess && m.propose(result, true) || m.withdrawBroken(result)
		if !changed {
			if changed, err = m.followArcs(ctx, result); err != nil {
				return nil, err
			}
		}
		if !changed {
			break
		}
		tree, err := m.overlay(ctx)
		if err != nil {
			return nil, err
		}
		mended = o.Part(o.Path, kind.NewPackage(tree, nil, ""))
	}
	findings := slices.DeleteFunc(result.Findings, func(f rule.Finding) bool { return write.IsUnfinished(f.File) })
	plan := &Plan{Tree: mended.Tree, Report: r.Report(mended, result, findings), Files: m.replacements(mended.Tree)}
	plan.Changes, plan.Skipped = m.list()
	plan.NeedsSeal = len(plan.Files) > 0 && (o.Tree.File(simready.DefinitionName) != nil || o.Tree.File(simready.BOMPath) != nil)
	return plan, nil
}

// IsLeft reports whether a finding is of the sort that mending is there to end: a faulty path or encoding.
func IsLeft(f *rule.Finding) bool {
	return f.Rule.Spec == rule.MissingDependency.Spec || f.Rule == rule.Encoding || f.Fix.Path != "" || f.Rule.Has(rule.LeavesIncomplete|rule.LosesRoot)
}

// Verdict is Pass if the package needs no more mending. With written, the plan's changes count as made.
func (p *Plan) Verdict(r *examine.Run, written bool) examine.Verdict {
	verdict := r.Weigh(slices.DeleteFunc(slices.Clone(p.Report.Findings), func(f rule.Finding) bool { return !IsLeft(&f) })).Verdict
	if verdict == examine.Pass && len(p.Changes) > 0 && !written {
		return examine.Fail
	}
	return verdict
}

// InPlace works out the changes to a folder, or to one layer and what it needs, and with mayWrite makes them.
func InPlace(ctx context.Context, r *examine.Run, name string, req Request, mayWrite bool) (*Plan, error) {
	s, err := r.Locate(ctx, name)
	switch {
	case err != nil:
		return nil, err
	case s.Archive != nil:
		return nil, usage.Errorf("%s is a zip; unpack it, and mend the folder", s.Path)
	case mayWrite && s.Writable() != nil:
		return nil, s.Writable()
	}
	if mayWrite && s.Layer == "" {
		if err := r.OutputOutside(name); err != nil {
			return nil, err
		}
	}
	var plan *Plan
	var original *store.Tree
	err = r.Focused(ctx, s, func(o *examine.Opened) (err error) {
		original = o.Tree
		plan, err = Prepare(ctx, r, o, req)
		return err
	})
	switch _, isUsage := errors.AsType[*usage.Error](err); {
	case err != nil && original == nil && !isUsage:
		return nil, &write.ReadError{Name: s.Path, Err: err}
	case err != nil || !mayWrite:
		return plan, err
	}
	return plan, write.Replace(ctx, r.Pool, s.Place.Dir, original, plan.Files)
}
