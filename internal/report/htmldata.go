package report

import (
	"cmp"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// pageRun is what the page needs before any package is opened. page/model.js reads all types of this file.
type pageRun struct {
	Verdict  reach.Verdict `json:"verdict"`
	Rules    []reach.Rule  `json:"rules"`
	Packages []pageSummary `json:"packages"`
}

type pageSummary struct {
	Path             string           `json:"path"`
	Name             string           `json:"name"`
	Kind             reach.Kind       `json:"kind"`
	Strays           bool             `json:"strays"`
	Verdict          reach.Verdict    `json:"verdict"`
	Summary          string           `json:"summary"`
	Config           string           `json:"config"`
	RootSource       reach.RootSource `json:"rootSource"`
	Roots            int              `json:"roots"`
	Errors           int              `json:"errors"`
	Warnings         int              `json:"warnings"`
	Ignored          int              `json:"ignored"`
	HashesSkipped    bool             `json:"hashesSkipped"`
	FileCount        int              `json:"fileCount"`
	Bytes            int64            `json:"bytes"`
	UnreachableBytes int64            `json:"unreachableBytes"`
	Faults           []pageFault      `json:"faults"`
}

// pageFault is a rule that gave errors or warnings.
type pageFault struct {
	Rule     string         `json:"rule"`
	Severity reach.Severity `json:"severity"`
	Rank     int            `json:"rank"`
}

func summarize(p *reach.Package, groups [][]*reach.Finding) pageSummary {
	t := p.Totals()
	s := pageSummary{
		Path: words.Printable(p.Path), Name: words.Printable(packageTitle(p)), Kind: p.Kind, Strays: p.Strays, Verdict: p.Verdict, Summary: Summary(p),
		Config: words.Printable(p.Config), RootSource: p.Roots.Source, Roots: len(p.Roots.Entries),
		Errors: t.Errors, Warnings: t.Warnings, Ignored: t.Ignored, HashesSkipped: p.HashesSkipped,
		FileCount: t.Files, Bytes: t.Bytes, UnreachableBytes: t.UnreachableBytes, Faults: []pageFault{},
	}
	for _, group := range groups {
		if f := group[0]; f.Severity != reach.Note {
			s.Faults = append(s.Faults, pageFault{f.Rule, f.Severity, urgencyRank(f)})
		}
	}
	return s
}

// pageDetails holds a package's lists as rows, in which a text is an index into Texts and a file one into Files,
// or -1. That keeps the page small, and tells apart names that would look alike once made valid UTF-8.
type pageDetails struct {
	Texts  []string    `json:"texts"`
	Files  [][]any     `json:"files"`
	Edges  [][]any     `json:"edges"`
	Groups []pageGroup `json:"groups"`

	textIndex, fileIndex map[string]int
}

type pageGroup struct {
	Rule     string         `json:"rule"`
	Severity reach.Severity `json:"severity"`
	Findings [][]any        `json:"findings"`
}

func packDetails(p *reach.Package, groups [][]*reach.Finding) *pageDetails {
	d := &pageDetails{
		Files: [][]any{}, Edges: [][]any{}, Groups: []pageGroup{},
		textIndex: make(map[string]int, len(p.Files)), fileIndex: make(map[string]int, len(p.Files)),
	}
	for i, f := range p.Files {
		d.fileIndex[f.Path] = i
	}
	for _, f := range p.Files {
		d.Files = append(d.Files, []any{d.text(f.Path), f.Size, d.text(string(f.Status)), d.text(f.Reason), d.file(f.Archive)})
	}
	for _, e := range p.Edges {
		to, missing := d.file(e.To), ""
		if e.Missing || to < 0 {
			to, missing = -1, cmp.Or(e.Path, e.To)
		}
		if from := d.file(e.From); from >= 0 {
			d.Edges = append(d.Edges, []any{from, to, d.text(string(e.Kind)), d.text(missing), d.text(e.Site), e.Line, e.Maybe})
		}
	}
	for _, group := range groups {
		packed := pageGroup{Rule: group[0].Rule, Severity: group[0].Severity}
		for _, f := range group {
			packed.Findings = append(packed.Findings,
				[]any{d.file(f.File), d.text(f.File), f.Line, d.text(siteWords(f.Site)), d.text(f.Message), d.text(f.Hint), f.Count, splitExcerpt(f.Excerpt)})
		}
		d.Groups = append(d.Groups, packed)
	}
	return d
}

func (d *pageDetails) text(text string) int {
	i, seen := d.textIndex[text]
	if !seen {
		i = len(d.Texts)
		d.textIndex[text], d.Texts = i, append(d.Texts, words.Printable(text))
	}
	return i
}

func (d *pageDetails) file(path string) int {
	if i, listed := d.fileIndex[path]; listed {
		return i
	}
	return -1
}

// splitExcerpt returns the parts of an excerpt as the page shows them.
func splitExcerpt(e *reach.Excerpt) []string {
	if e == nil {
		return nil
	}
	before, fault, after := excerptParts(e)
	return []string{words.Printable(strings.TrimLeft(before, " ")), words.Printable(fault), words.Printable(after)}
}
