// Package seal works out the manifests that make a folder a SimReady package, and stores them.
package seal

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Request is what to seal a folder as. reach.SealOptions describes each field.
type Request struct {
	ID, License, Description string
	Force                    bool
	// ForZip says that the package will be zipped, so that it may hold no link.
	ForZip bool
}

// Plan is a seal worked out, with nothing written. It is valid while the package is open.
type Plan struct {
	// Report is the audit, with any findings of the seal itself.
	Report  *examine.Report
	License string
	// Sealed is the definition as it will be. It is nil if nothing may be written, and the fields below are empty.
	Sealed *simready.Definition
	// Passes is false if the sealed package will fail a check all the same, for a stale conformance file.
	Passes bool
	// Manifests holds every manifest of the sealed package in the order of writing, and Content all its other files.
	Manifests []write.Manifest
	Content   []*store.File
	// Warnings holds what is worth knowing but breaks no rule.
	Warnings []string
}

// Prepare audits a package and, if that passes, works out its manifests.
func Prepare(ctx context.Context, r *examine.Run, o *examine.Opened, req Request) (*Plan, error) {
	order, err := complete(req, o)
	if err != nil {
		return nil, err
	}
	result, err := r.Audit(ctx, o)
	if err != nil {
		return nil, err
	}
	plan := &Plan{License: order.License}
	// conclude gives the plan its report, and tells whether that passes.
	conclude := func(findings, binding []rule.Finding) bool {
		plan.Report = r.Report(o, result, findings, binding...)
		plan.Report.ID = order.ID
		return r.Weigh(findings, binding...).Verdict == examine.Pass
	}
	findings, obstacles := splitObstacles(result, req.ForZip)
	if order.definitionIsUnparsed() {
		obstacles = append(obstacles, unparsed(order.Definition.Manifest)...)
	}
	if !conclude(findings, obstacles) {
		return plan, nil
	}
	targets := linkTargets(result)
	order.Roots, order.Extras = result.Roots.Entries, append(keptFiles(result), targets...)
	d, err := planDocuments(ctx, r.Pool, o.Tree, order)
	if err != nil {
		return nil, err
	}
	if req.ForZip && len(without(targets, d.Unlisted)) < len(targets) {
		d.Refusals = append(d.Refusals, changeRefused(order.Definition, "a package that does not list its links' targets as extras, as its zip must"))
	}
	findings = slices.Concat(findings, d.Advice, o.GitFolders(true))
	plan.Passes = conclude(findings, slices.Concat(d.Refusals, d.Stale))
	if r.Weigh(findings, d.Refusals...).Verdict != examine.Pass { // Strict makes errors of advice
		return plan, nil
	}
	plan.Sealed, plan.Report.ID, plan.Manifests, plan.Content = d.Sealed, d.Sealed.ID, d.Manifests, simready.Content(o.Tree)
	plan.Warnings, err = warnings(ctx, r, o, order, d)
	return plan, err
}

// complete takes what a request leaves out from the definition that is there.
func complete(req Request, o *examine.Opened) (order, error) {
	full := order{ID: req.ID, License: req.License, Description: req.Description, Force: req.Force, Declared: o.Roots(), OldExtras: o.Extras()}
	if m := simready.Read(o.Tree, simready.DefinitionName); m != nil {
		full.Definition = simready.JudgeDefinition(m)
		full.ID, full.License = cmp.Or(req.ID, full.Definition.ID), cmp.Or(req.License, full.Definition.License)
	}
	var err error
	switch complaint := simready.JudgeID(full.ID); {
	case full.definitionIsUnparsed(): // it may hold the id and the licence, so the fault is the file's
	case full.ID == "":
		err = usage.Errorf("%s has no package id yet: give one with --id, such as com.acme.props.crate.1", o.Path)
	case complaint != "":
		err = usage.Errorf("the id %q %s", full.ID, complaint)
	case strings.TrimSpace(full.License) == "":
		err = usage.Errorf("%s has no licence yet: give one with --license, such as CC-BY-4.0", o.Path)
	case !utf8.ValidString(full.License) || !utf8.ValidString(full.Description):
		err = usage.Errorf("the licence and the description must be UTF-8 text")
	}
	return full, err
}

func (o order) definitionIsUnparsed() bool {
	return o.Definition != nil && o.Definition.Root == nil && len(o.Definition.Findings) > 0 && !o.Force
}

// splitObstacles sets apart what an audit only warns of, or can be told to ignore, but a seal cannot go on with.
func splitObstacles(result *audit.Result, forZip bool) (others, obstacles []rule.Finding) {
	for _, f := range result.Findings {
		switch isLink := f.Rule == rule.Symlink && forZip; {
		case f.Rule == rule.SeveralRoots:
			obstacles = append(obstacles, refusalFor(f, "A stale layer looks like a root. Name each true root with --root."))
		case isLink && f.Mild:
			obstacles = append(obstacles, refusalFor(f, "Replace it with a copy, or pass --follow-symlinks to pack each link to a file as that file."))
		case isLink, f.Rule.Has(rule.LosesRoot):
			obstacles = append(obstacles, f)
		default:
			others = append(others, f)
		}
	}
	return others, obstacles
}
