package reach

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/textenc"
)

const (
	// An excerpt shows this many characters before a fault, and from its start on.
	quotedBefore, quotedAfter = 60, 120
	// quotesPerFile is more than any report shows in full.
	quotesPerFile = 200
)

type position struct {
	file         string
	line, column int
}

// quote reads the line of each finding that has one.
func (a *analysis) quote() map[position]*Excerpt {
	byFile := map[string][]finding.Finding{}
	for _, f := range a.findings {
		if f.Line > 0 && len(byFile[f.File]) < quotesPerFile {
			byFile[f.File] = append(byFile[f.File], f)
		}
	}
	excerpts := map[position]*Excerpt{}
	for name, findings := range byFile {
		file := a.tree.File(name)
		if i, ok := slices.BinarySearchFunc(a.listed, name, func(f *store.File, name string) int { return strings.Compare(f.Path, name) }); ok {
			file = a.listed[i]
		}
		if file != nil {
			quoteFile(file, findings, excerpts)
		}
	}
	return excerpts
}

// quoteFile gives up without a word where the file cannot be read, since the finding stands without a quote.
func quoteFile(file *store.File, findings []finding.Finding, excerpts map[position]*Excerpt) {
	r, err := file.Open()
	if err != nil {
		return
	}
	defer store.CloseReader(r)
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	spans := make([]textenc.Span, len(findings))
	for i, f := range findings {
		spans[i] = textenc.Span{Line: f.Line, From: max(1, f.Column-quotedBefore), To: f.Column + quotedAfter}
	}
	for i, text := range textenc.Cut(r, spans) {
		f := findings[i]
		if runes := []rune(text); strings.Trim(text, " \t{") != "" { // a lone brace shows nothing
			start := min(max(0, f.Column-spans[i].From), len(runes))
			excerpts[position{f.File, f.Line, f.Column}] = &Excerpt{text, start, markLength(string(runes[start:]), f.Target)}
		}
	}
}

// markLength spans the target with its delimiters, if the text starts so, and otherwise one character.
func markLength(text, target string) int {
	const longestDelimiter = len("@@@")
	at := strings.Index(text, target[:min(len(target), quotedAfter-longestDelimiter)]) // the quote may end within it
	if target == "" || at < 0 || at > longestDelimiter {
		return 1
	}
	return min(utf8.RuneCountInString(target)+2*at, utf8.RuneCountInString(text))
}
