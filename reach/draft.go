package reach

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/rule"
)

// draft is a package's report before its findings are weighed.
type draft struct {
	Package
	findings []rule.Finding
	excerpts map[audit.Position]*audit.Excerpt
	// manifest is the file that holds the package's id.
	manifest string
}

func (d *draft) add(findings ...rule.Finding) { d.findings = append(d.findings, findings...) }

// conclude copies out what the report needs, so that the files and the graph can be let go.
func (a *analysis) conclude() *draft {
	d := a.draft
	var files []audit.File
	if a.result != nil {
		files = a.result.Files
		if a.opts.Edges {
			d.Edges = a.result.Edges()
		}
	}
	d.Files = make([]File, len(files))
	for i, file := range files {
		d.Files[i] = File{Path: file.Path, Size: file.Size, Status: Status(file.Status), Reason: file.Reason, Caution: Caution(file.Caution), Extra: file.Extra}
		if archive := file.Tree.Archive; archive != nil {
			d.Files[i].Archive = archive.Path
		}
	}
	if a.opts.Quote {
		d.excerpts = audit.Quote(a.tree, files, a.findings)
	}
	return &d
}

// finish weighs the findings, sorts them and gives the verdict.
func (r *run) finish(d *draft) *Package {
	p := d.Package
	p.Verdict, p.Findings = Pass, make([]Finding, 0, len(d.findings))
	slices.SortFunc(d.findings, func(a, b rule.Finding) int {
		if order := cmp.Compare(a.File, b.File); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Rule.ID, b.Rule.ID),
			cmp.Compare(a.Site, b.Site), cmp.Compare(a.Target, b.Target), cmp.Compare(a.Message, b.Message), cmp.Compare(a.Hint, b.Hint))
	})
	for i, f := range d.findings {
		// Repeats are skipped, not removed, since a seal weighs one draft several times.
		if i > 0 && f == d.findings[i-1] {
			continue
		}
		rule := publicRule(f.Rule)
		if !rule.Fixed() && slices.Contains(r.opts.Ignore, rule.ID) {
			if p.Ignored == nil {
				p.Ignored = map[string]int{}
			}
			p.Ignored[rule.ID]++
			continue
		}
		severity := r.severityOf(rule, f.Mild)
		if rule.Fixed() {
			p.Verdict = Incomplete
		} else if severity == Error {
			p.Verdict = p.Verdict.Worse(Fail)
		}
		p.Findings = append(p.Findings, Finding{
			Rule: rule.ID, Spec: rule.Spec, Severity: severity, File: f.File, Line: f.Line, Column: f.Column, Site: f.Site,
			Target: f.Target, Message: f.Message, Hint: f.Hint, Count: f.Count, Fix: Fix(f.Fix),
			Excerpt: (*Excerpt)(d.excerpts[audit.Position{File: f.File, Line: f.Line, Column: f.Column}]),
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
