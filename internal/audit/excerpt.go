package audit

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// An excerpt shows this many characters before a fault, and from its start on.
	quotedBefore, quotedAfter = 60, 120
	// quotesPerFile is more than any report shows in full.
	quotesPerFile = 200
)

// Position is where a finding stands.
type Position struct {
	File         string
	Line, Column int
}

// Excerpt is the part of a line around a finding. Start and Length mark the fault in it, in characters from 0.
type Excerpt struct {
	Text          string
	Start, Length int
	// CutBefore and CutAfter say that the line goes on.
	CutBefore, CutAfter bool
}

// Quote reads the line of each finding that has one. files are those of the tree's audit, if it had one.
func Quote(tree *store.Tree, files []File, findings []rule.Finding) map[Position]*Excerpt {
	byFile := map[string][]rule.Finding{}
	for _, f := range findings {
		if f.Line > 0 && len(byFile[f.File]) < quotesPerFile {
			byFile[f.File] = append(byFile[f.File], f)
		}
	}
	excerpts := map[Position]*Excerpt{}
	for name, findings := range byFile {
		file := tree.File(name)
		if i, ok := slices.BinarySearchFunc(files, name, func(f File, name string) int { return strings.Compare(f.Path, name) }); ok {
			file = files[i].File
		}
		if file != nil {
			quoteFile(file, findings, excerpts)
		}
	}
	return excerpts
}

// quoteFile gives up without a word where the file cannot be read, since the finding stands without a quote.
func quoteFile(file *store.File, findings []rule.Finding, excerpts map[Position]*Excerpt) {
	r, err := file.Open()
	if err != nil {
		return
	}
	defer store.CloseReader(r)
	slices.SortStableFunc(findings, func(a, b rule.Finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	spans := make([]textenc.Span, len(findings))
	for i, f := range findings {
		spans[i] = textenc.Span{Line: f.Line, From: max(1, f.Column-quotedBefore), To: f.Column + quotedAfter + 1} // one more, to see a cut
	}
	for i, text := range textenc.Cut(r, spans) {
		f := findings[i]
		runes := []rune(text)
		isCut := len(runes) >= spans[i].To-spans[i].From
		if isCut {
			runes = runes[:len(runes)-1]
			text = string(runes)
		}
		if strings.Trim(text, " \t{") != "" { // a lone brace shows nothing
			start := min(max(0, f.Column-spans[i].From), len(runes))
			excerpts[Position{f.File, f.Line, f.Column}] = &Excerpt{
				Text: text, Start: start, Length: markLength(string(runes[start:]), f.Target), CutBefore: spans[i].From > 1, CutAfter: isCut,
			}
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
