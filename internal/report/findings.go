package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// Findings prints the findings by cause and urgency. prefix goes before each file's name.
func (p *Printer) Findings(findings []reach.Finding, files []reach.File, prefix string) {
	p.report(&reach.Package{Findings: findings, Files: files}, prefix, func(*Printer) {})
}

// printSection prints a section's first entries, each with its first items, and counts the rest.
func (p *Printer) printSection(s section, entries, items int, prefix string) {
	// In a list of files, one hint serves a run of them.
	isListed := func(e entry) bool { return e.form == repeated && has(e.head, rule.AboutSpareFile) }
	hidden := s.count
	for i, e := range s.entries[:entries] {
		hidden -= len(e.findings)
		p.printHead(e.head, prefix)
		if i+1 == entries || !isListed(e) || !isListed(s.entries[i+1]) || s.entries[i+1].head.Hint != e.head.Hint {
			p.printBody(e, prefix, items)
			p.Linef("")
		}
	}
	if hidden == 0 {
		return
	}
	var bytes int64
	for _, e := range s.entries[entries:] {
		bytes += e.bytes
	}
	size := ""
	if bytes > 0 {
		size = ", " + words.Bytes(bytes)
	}
	p.Linef("... and %s more of [%s]%s. --all shows them.", words.Number(int64(hidden)), s.rule, size)
	p.Linef("")
}

func (p *Printer) printHead(f *reach.Finding, prefix string) {
	place := prefix + f.File
	if f.File == "" || f.File == "./" && prefix != "" {
		place = strings.TrimSuffix(prefix, "/")
	}
	if place = positioned(p.short(place, longestLine/3), f.Line, f.Column); place != "" {
		place += ": "
	}
	p.Linef("%s%s %s %s", p.paint(bold, place), p.paint(styleOf(f.Severity), string(f.Severity)+":"), messageOf(f), p.paint(dim, "["+f.Rule+"]"))
	if f.Excerpt != nil {
		p.printExcerpt(f)
	} else if site := siteWords(f.Site); site != "" {
		p.Linef("   At %s.", site)
	}
	if f.Count > 1 {
		p.Linef("   It stands %s times in this file.", words.Number(int64(f.Count)))
	}
}

func (p *Printer) printBody(e entry, prefix string, items int) {
	others := e.findings[1:]
	printItems(p, e.items, 2*items, func(item string) string { return item })
	switch e.form {
	case repeated:
		if len(others) > 0 {
			p.Linef("   Likewise, %s more: %s.", words.Number(int64(len(others))), nameList(others, items, func(f *reach.Finding) string { return cmp.Or(prefix+f.File, "the package") }))
		}
	case ofPaths:
		printItems(p, e.findings, min(items, 3), func(f *reach.Finding) string {
			return positioned(prefix+f.File, f.Line, f.Column) + ": " + strings.TrimSuffix(f.Target+" -> "+f.Fix.Path, " -> ")
		})
	case ofFolder:
		p.Linef("      %s", nameList(e.files, min(items, 3), func(f reach.File) string { return strings.TrimPrefix(f.Path, e.head.File) }))
	case ofFiles:
		printItems(p, e.files, min(items, 4), func(f reach.File) string {
			return fmt.Sprintf("%s (%s): %s", strings.TrimPrefix(f.Path, e.head.File), words.Bytes(f.Size), f.Reason)
		})
	case ofCompanion:
		printItems(p, groupBy(e.files, func(f reach.File) string { return f.Reason }), min(items, 4), func(same []reach.File) string {
			return nameList(same, 2, func(f reach.File) string { return prefix + f.Path }) + ": " + same[0].Reason
		})
	case alike:
	}
	p.Linef("   %s", e.head.Hint)
	if e.form == alike {
		p.printAlike(e.head, others, prefix, items)
	}
	if e.mending.Command != "" {
		p.Linef("   %s: %s", e.mending.Lead, e.mending.Command)
	}
}

func (p *Printer) printAlike(example *reach.Finding, others []*reach.Finding, prefix string, items int) {
	where, sameFile := inFiles(others), others[len(others)-1].File == example.File
	if sameFile {
		where = "there"
	}
	if example.Severity != reach.Error {
		items = min(items, 3)
	}
	p.Linef("   Likewise, %s more %s:", words.Number(int64(len(others))), where)
	printItems(p, others, items, func(f *reach.Finding) string {
		if sameFile && f.Line == 0 {
			return f.Message
		}
		return positioned(prefix+f.File, f.Line, f.Column) + ": " + f.Message
	})
}

// printItems prints the first items a line each, and counts the rest.
func printItems[T any](p *Printer, items []T, most int, line func(T) string) {
	shown := p.most(most, len(items))
	if shown+1 == len(items) {
		shown++ // it takes no more room than its count
	}
	for _, item := range items[:shown] {
		p.Linef("      %s", line(item))
	}
	if shown < len(items) {
		p.Linef("      ... and %s more", words.Number(int64(len(items)-shown)))
	}
}

func nameList[T any](items []T, most int, name func(T) string) string {
	names := make([]string, len(items))
	for i, item := range items[:min(most, len(items))] {
		names[i] = name(item)
	}
	return words.List(names, most)
}

// short cuts a name down, unless all is asked for.
func (p *Printer) short(name string, most int) string {
	if p.All {
		return name
	}
	return cutMiddle(words.Printable(name), most)
}

func (p *Printer) printExcerpt(f *reach.Finding) {
	before, fault, after := excerptParts(f.Excerpt)
	number := strconv.Itoa(f.Line)
	if !p.All && cells([]rune(before+fault)) > longestPart { // escapes have made it long, and a cut would move the mark
		before, fault = "...", p.short(fault, longestPart/2)
	}
	mark := "^" + strings.Repeat("~", max(0, cells([]rune(fault))-1))
	p.Linef("   %s %s", p.paint(dim, number+" |"), strings.TrimRight(before+fault+after, " "))
	p.Linef("   %s %s%s", p.paint(dim, strings.Repeat(" ", len(number))+" |"), strings.Repeat(" ", cells([]rune(before))), p.paint(styleOf(f.Severity), mark))
}

// cells returns how wide text is on a terminal, once it is escaped.
func cells(text []rune) (n int) {
	for _, r := range words.Printable(string(text)) {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
