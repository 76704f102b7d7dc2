package report

import (
	"cmp"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// pageDetails holds a package's lists as rows, in which a text is an index into Texts and a file one into Files,
// or -1. That keeps the page small, and tells apart names that would look alike once made valid UTF-8.
type pageDetails struct {
	Texts  []string    `json:"texts"`
	Files  [][]any     `json:"files"`
	Edges  [][]any     `json:"edges"`
	Groups []pageGroup `json:"groups"`

	textIndex, fileIndex map[string]int
	reword               func(string) string
}

// pageGroup is a section. Each entry takes the next of the findings, as many as it says.
type pageGroup struct {
	Rule      string         `json:"rule"`
	Severity  reach.Severity `json:"severity"`
	Spare     bool           `json:"spare"`
	Cautioned bool           `json:"cautioned"`
	Entries   [][]any        `json:"entries"`
	Findings  [][]any        `json:"findings"`
}

func (page *Page) packDetails(p *reach.Package, sections []section) *pageDetails {
	d := &pageDetails{
		Files: [][]any{}, Edges: [][]any{}, Groups: []pageGroup{}, reword: page.Reword,
		textIndex: make(map[string]int, len(p.Files)), fileIndex: make(map[string]int, len(p.Files)),
	}
	for i, f := range p.Files {
		d.fileIndex[f.Path] = i
	}
	for _, f := range p.Files {
		d.Files = append(d.Files, []any{d.text(f.Path), f.Size, d.text(shownStatus(f)), d.text(f.Reason), d.file(f.Archive), d.keepFor(f)})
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
	for _, s := range sections {
		packed := pageGroup{Rule: s.rule, Severity: s.severity, Spare: has(s.entries[0].head, rule.AboutSpareFile), Cautioned: s.cautioned}
		for _, e := range s.entries {
			var summary []any
			if e.head != e.findings[0] {
				summary = d.row(e.head)
			}
			packed.Entries = append(packed.Entries, []any{len(e.findings), d.text(string(e.form)), summary, e.bytes, d.text(e.keep), d.text(e.mending.Lead), d.text(e.mending.Command), d.texts(e.items)})
			for _, f := range e.findings {
				packed.Findings = append(packed.Findings, d.row(f))
			}
		}
		d.Groups = append(d.Groups, packed)
	}
	return d
}

func (d *pageDetails) row(f *reach.Finding) []any {
	hint := f.Hint
	if d.reword != nil {
		hint = d.reword(hint)
	}
	return []any{d.file(f.File), d.text(f.File), f.Line, d.text(siteWords(f.Site)), d.text(messageOf(f)), d.text(hint), f.Count, splitExcerpt(f.Excerpt)}
}

// keepFor returns the value of --keep for a file that it would change.
func (d *pageDetails) keepFor(f reach.File) int {
	if f.Status != reach.Unreachable && f.Status != reach.Unknown {
		return d.text("")
	}
	return d.text(literalGlob(f.Path))
}

// shownStatus sets apart the files whose status alone would mislead.
func shownStatus(f reach.File) string {
	switch {
	case f.Caution != "":
		return "cautioned"
	case f.Extra:
		return "extra"
	}
	return string(f.Status)
}

func (d *pageDetails) text(text string) int {
	i, seen := d.textIndex[text]
	if !seen {
		i = len(d.Texts)
		d.textIndex[text], d.Texts = i, append(d.Texts, words.Printable(text))
	}
	return i
}

func (d *pageDetails) texts(texts []string) []int {
	indexes := make([]int, len(texts))
	for i, text := range texts {
		indexes[i] = d.text(text)
	}
	return indexes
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
