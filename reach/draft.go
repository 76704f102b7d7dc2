package reach

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/store"
)

// draft is a package's report before its findings are weighed.
type draft struct {
	Package
	findings []finding.Finding
	excerpts map[position]*Excerpt
	// manifest is the file that holds the package's id.
	manifest string
}

func (d *draft) add(findings ...finding.Finding) { d.findings = append(d.findings, findings...) }

// conclude copies out what the report needs, so that the files and the graph can be let go.
func (a *analysis) conclude() *draft {
	d := a.draft
	d.Files = make([]File, len(a.listed))
	for i, file := range a.listed {
		d.Files[i] = File{Path: file.Path, Size: file.Size, Status: a.statusOf(file), Reason: a.standings[file].reason}
		if archive := file.Tree.Archive; archive != nil {
			d.Files[i].Archive = archive.Path
		}
	}
	if a.opts.Edges && a.walk != nil {
		d.Edges = a.edges()
	}
	if a.opts.Quote {
		d.excerpts = a.quote()
	}
	return &d
}

func (a *analysis) edges() []Edge {
	isListed := func(file *store.File) bool {
		_, doubted := a.standings[file]
		return doubted || a.walk.Needed[file] && simready.IsContent(file.Outermost().Name)
	}
	edges := make([]Edge, 0, len(a.walk.Edges))
	for _, e := range a.walk.Edges {
		if isListed(e.From) && isListed(e.To) && (!e.Maybe || !a.walk.Needed[e.To]) {
			edges = append(edges, Edge{e.From.Path, e.To.Path, e.Ref.Kind, e.Ref.Path, e.Ref.Site, e.Ref.Line, e.Ref.Column, e.Maybe, false})
		}
	}
	for _, m := range a.walk.Missing {
		edges = append(edges, Edge{m.From.Path, m.Wanted, m.Ref.Kind, m.Ref.Path, m.Ref.Site, m.Ref.Line, m.Ref.Column, false, true})
	}
	pair := func(a, b Edge) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Kind, b.Kind))
	}
	slices.SortStableFunc(edges, pair)
	return slices.CompactFunc(edges, func(a, b Edge) bool { return pair(a, b) == 0 && a.Missing == b.Missing })
}

// finish weighs the findings, sorts them and gives the verdict.
func (r *run) finish(d *draft) *Package {
	p := d.Package
	p.Verdict, p.Findings = Pass, make([]Finding, 0, len(d.findings))
	slices.SortFunc(d.findings, func(a, b finding.Finding) int {
		if order := cmp.Compare(a.File, b.File); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Rule, b.Rule),
			cmp.Compare(a.Site, b.Site), cmp.Compare(a.Target, b.Target), cmp.Compare(a.Message, b.Message), cmp.Compare(a.Hint, b.Hint))
	})
	for i, f := range d.findings {
		// Repeats are skipped, not removed, since a seal weighs one draft several times.
		if i > 0 && f == d.findings[i-1] {
			continue
		}
		rule, _ := lookupRule(f.Rule)
		if !rule.Fixed() && slices.Contains(r.opts.Ignore, f.Rule) {
			if p.Ignored == nil {
				p.Ignored = map[string]int{}
			}
			p.Ignored[f.Rule]++
			continue
		}
		severity := r.severityOf(rule, f.Mild)
		if rule.Fixed() {
			p.Verdict = Incomplete
		} else if severity == Error {
			p.Verdict = p.Verdict.Worse(Fail)
		}
		p.Findings = append(p.Findings, Finding{
			Rule: f.Rule, Spec: rule.Spec, Severity: severity, File: f.File, Line: f.Line, Column: f.Column, Site: f.Site,
			Target: f.Target, Message: f.Message, Hint: f.Hint, Count: f.Count, Excerpt: d.excerpts[position{f.File, f.Line, f.Column}],
		})
	}
	p.Roots = Roots{cmp.Or(p.Roots.Source, Discovered), orEmpty(p.Roots.Entries)}
	slices.Sort(p.Roots.Entries)
	p.Files = orEmpty(p.Files)
	return &p
}

func (r *run) severityOf(rule Rule, mild bool) Severity {
	severity := rule.Severity
	if mild {
		severity = Warning
	}
	if chosen, ok := r.opts.Severity[rule.ID]; ok && !rule.Fixed() {
		severity = chosen
	}
	if severity == Warning && r.opts.Strict {
		return Error
	}
	return severity
}

// orEmpty keeps a list from being null in JSON.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
