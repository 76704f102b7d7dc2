package examine

import (
	"cmp"
	"context"
	"slices"

	"github.com/usdreach/usdreach/graph"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Report is what is known of one package. It reads nothing more, so it outlives the listing and the walk.
type Report struct {
	Source
	// Kind is nil for what is not judged as a package.
	Kind kind.Kind
	// Strays marks the report on what a catalogue holds outside any package.
	Strays        bool
	ID, Version   string
	HashesSkipped bool
	Roots         audit.Roots
	Files         []audit.File
	Edges         []graph.Edge
	// Findings are yet to be weighed. Binding holds the errors that no option may ignore or soften.
	Findings, Binding []rule.Finding
	Excerpts          map[audit.Position]*audit.Excerpt
}

// Walk runs the bare audit of a package under some terms.
func (r *Run) Walk(ctx context.Context, o *Opened, terms *kind.Terms) (*audit.Result, error) {
	req := audit.Request{
		Settings: r.Settings, Layout: terms.Layout, Declared: terms.Declared, Fallback: terms.Fallback, Extras: terms.Extras, Doubt: terms.Doubt,
		Tree: o.Tree, Layer: o.Layer, Folder: o.Base(),
	}
	result, err := audit.Run(ctx, r.Pool, req)
	if err != nil {
		return nil, err
	}
	return result, r.guardWanted(o, result)
}

// Audit looks at a working folder, zip or layer. The result's findings include those of the zip and of the lists it obeys.
func (r *Run) Audit(ctx context.Context, o *Opened) (*audit.Result, error) {
	if o.Layer != "" {
		return r.Walk(ctx, o, kind.PlainTerms())
	}
	result, err := r.Walk(ctx, o, kind.WorkingTerms(o.Package))
	if err != nil {
		return nil, err
	}
	result.Findings = append(result.Findings, o.WorkingFaults(len(r.Roots) == 0)...)
	return result, nil
}

// AuditSource opens a source and audits it. Around one layer, it lists no more than that layer's paths ask for.
func (r *Run) AuditSource(ctx context.Context, s Source) (*Report, error) {
	var focus *store.Focus
	if s.Layer != "" {
		focus = &store.Focus{}
	}
	for {
		if report, err := r.auditOnce(ctx, s, focus); err != nil || !focus.Widen() {
			return report, err
		}
	}
}

func (r *Run) auditOnce(ctx context.Context, s Source, focus *store.Focus) (*Report, error) {
	o, err := r.open(ctx, s, focus)
	if err != nil {
		return nil, err
	}
	defer store.CloseReader(o)
	result, err := r.Audit(ctx, o)
	if err != nil {
		return nil, err
	}
	differences, err := r.compareZip(ctx, o)
	doubts, vouchErr := r.vouchFor(ctx, o, result, result.Findings)
	return r.Report(o, result, append(append(result.Findings, differences...), doubts...)), cmp.Or(err, vouchErr)
}

// Check judges a finished package of some kind.
func (r *Run) Check(ctx context.Context, o *Opened, k kind.Kind) (*Report, error) {
	o = o.Part(o.Path, o.Unwrapped(k))
	var (
		verified           kind.Verified
		result             *audit.Result
		verifyErr, walkErr error
	)
	// The hashing and the walk run side by side.
	steps := []func(){func() { verified, verifyErr = k.Verify(ctx, r.Pool, o.Package, r.Against) }}
	if terms := k.Terms(o.Package); terms != nil {
		steps = append(steps, func() { result, walkErr = r.Walk(ctx, o, terms) })
	}
	if err := r.Pool.Each(ctx, len(steps), func(i int) { steps[i]() }); cmp.Or(err, verifyErr, walkErr) != nil {
		return nil, cmp.Or(err, verifyErr, walkErr)
	}
	findings, err := r.compareZip(ctx, o)
	if result != nil {
		// No walk reads a companion, and a package that hashes nothing would pass with a pointer in its place.
		findings = slices.Concat(result.Findings, findings, simready.Pointers(result.With(audit.Companion)))
	}
	findings = append(findings, verified.Findings...)
	doubts, vouchErr := r.vouchFor(ctx, o, result, findings)
	report := r.Report(o, result, append(findings, doubts...))
	report.Kind, report.ID, report.Version, report.HashesSkipped = k, verified.ID, verified.Version, verified.HashesSkipped
	return report, cmp.Or(err, vouchErr)
}

func (r *Run) compareZip(ctx context.Context, o *Opened) ([]rule.Finding, error) {
	if r.SHA256 == "" || o.Zip == nil {
		return nil, nil
	}
	return o.CompareZip(ctx, r.Pool, luma.ParseSHA256(r.SHA256), "the one given")
}

// Report takes what a report needs while the package is open. result may be nil, and its own findings are not used.
func (r *Run) Report(o *Opened, result *audit.Result, findings []rule.Finding, binding ...rule.Finding) *Report {
	report := &Report{Source: o.Source, Findings: findings, Binding: binding}
	if result != nil {
		report.Roots, report.Files = result.Roots, result.Files
		if r.Edges {
			report.Edges = result.Edges()
		}
	}
	if r.Quote {
		report.Excerpts = audit.Quote(o.Tree, report.Files, findings)
	}
	return report
}
