package reach

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/ops/examine"
)

// publicPackage weighs a report's findings, and returns it in the public types.
func publicPackage(r *examine.Run, report *examine.Report) *Package {
	judged := r.Weigh(report.Findings, report.Binding...)
	p := &Package{
		Path: report.Path, Base: report.Base(), Kind: Folder, Strays: report.Strays, ID: report.ID, Version: report.Version,
		Verdict: Verdict(judged.Verdict), Roots: publicRoots(report.Roots), Files: publicFiles(report.Files),
		Findings: publicFindings(judged, report.Excerpts), Ignored: judged.Ignored, HashesSkipped: report.HashesSkipped, Edges: report.Edges,
	}
	if report.Kind != nil {
		p.Kind = Kind(report.Kind.Name())
	}
	return p
}

func publicRoots(roots audit.Roots) Roots {
	return Roots{cmp.Or(RootSource(roots.Source), Discovered), orEmpty(slices.Sorted(slices.Values(roots.Entries))), roots.Shares}
}

func publicFiles(files []audit.File) []File {
	public := make([]File, len(files))
	for i, f := range files {
		public[i] = File{Path: f.Path, Size: f.Size, Status: Status(f.Status), Reason: f.Reason, Caution: Caution(f.Caution), Extra: f.Extra}
		if archive := f.Tree.Archive; archive != nil {
			public[i].Archive = archive.Path
		}
	}
	return public
}

func publicFindings(judged examine.Judgement, excerpts map[audit.Position]*audit.Excerpt) []Finding {
	public := make([]Finding, len(judged.Findings))
	for i, f := range judged.Findings {
		public[i] = Finding{
			Rule: f.Rule.ID, Spec: f.Rule.Spec, Severity: Severity(f.Severity), File: f.File, Line: f.Line, Column: f.Column, Site: f.Site,
			Target: f.Target, Message: f.Message, Hint: f.Hint, Count: f.Count, Fix: Fix(f.Fix),
			Excerpt: (*Excerpt)(excerpts[audit.Position{File: f.File, Line: f.Line, Column: f.Column}]),
		}
	}
	return public
}

func sizeOf(files []File) (bytes int64) {
	for _, f := range files {
		bytes += f.Size
	}
	return bytes
}

// orEmpty keeps a list from being null in JSON.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
