package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// How much is shown without --all.
const (
	mostLines = 120
	// longReport is the length past which a report ends with a count for each rule.
	longReport = 40
	// An entry lists as many items as fit, from manyItems down to fewItems.
	manyItems, fewItems = 8, 2
	entriesPerSection   = 12
)

// report prints a package's findings and then the tail, in at most mostLines together.
func (p *Printer) report(pkg *reach.Package, prefix string, tail func(*Printer)) {
	sections, end := p.shownSections(pkg), p.draft(tail)
	counts := ruleCounts{}
	counts.add(sections)
	table := p.draft(func(p *Printer) { p.printCounts(counts) })
	body, whole := p.fit(sections, prefix, mostLines-len(end)-len(table))
	if whole && len(body)+len(end) <= longReport {
		table = nil
	}
	p.emit(body, table, end)
}

func (p *Printer) shownSections(pkg *reach.Package) []section {
	return slices.DeleteFunc(p.sections(pkg), func(s section) bool { return p.Quiet && s.severity != reach.Error })
}

// fit returns the sections as lines that take no more than room, and whether every entry is among them.
func (p *Printer) fit(sections []section, prefix string, room int) (lines []string, whole bool) {
	drafts, shown := make([][]string, len(sections)), make([]int, len(sections))
	draw := func(i, entries, items int) []string {
		return p.draft(func(p *Printer) { p.printSection(sections[i], entries, items, prefix) })
	}
	isWhole := func() bool {
		return slices.EqualFunc(sections, shown, func(s section, n int) bool { return n == len(s.entries) })
	}
	for items := manyItems; items >= fewItems; items /= 2 {
		for i, s := range sections {
			shown[i] = p.most(entriesPerSection, len(s.entries))
			drafts[i] = draw(i, shown[i], items)
		}
		if lines = slices.Concat(drafts...); p.All || len(lines) <= room {
			return lines, isWhole()
		}
	}
	// The sections take turns, so that one rule's many entries cannot crowd out another's first.
	clear(drafts)
	clear(shown)
	for turn := range entriesPerSection {
		for i, s := range sections {
			if shown[i] < turn || turn >= len(s.entries) {
				continue
			}
			if longer := draw(i, turn+1, fewItems); len(longer)-len(drafts[i]) <= room {
				room -= len(longer) - len(drafts[i])
				drafts[i], shown[i] = longer, turn+1
			}
		}
	}
	return slices.Concat(drafts...), isWhole()
}

// ruleCounts counts findings by rule and severity.
type ruleCounts map[string]map[reach.Severity]int

func (c ruleCounts) add(sections []section) {
	for _, s := range sections {
		c.count(s.rule, s.severity, s.count)
	}
}

func (c ruleCounts) count(id string, severity reach.Severity, findings int) {
	if c[id] == nil {
		c[id] = map[reach.Severity]int{}
	}
	c[id][severity] += findings
}

// printCounts gives a rule a line, or several rules one if there are many.
func (p *Printer) printCounts(c ruleCounts) {
	const mostRows = 12
	if len(c) == 0 {
		return
	}
	ids := slices.Sorted(maps.Keys(c))
	slices.SortStableFunc(ids, func(a, b string) int {
		return slices.Compare([]int{c[b][reach.Error], c[b][reach.Warning]}, []int{c[a][reach.Error], c[a][reach.Warning]})
	})
	widest := len(slices.MaxFunc(ids, func(a, b string) int { return len(a) - len(b) }))
	var cells []string
	for _, id := range ids {
		var counts []string
		for _, severity := range severities {
			if n := c[id][severity]; n > 0 {
				counts = append(counts, words.Count(n, string(severity)))
			}
		}
		cells = append(cells, fmt.Sprintf("%-*s  %-14s", widest, id, strings.Join(counts, ", ")))
	}
	title := "Findings by rule (--all lists each):"
	if p.All {
		title = "Findings by rule:"
	}
	p.Linef("%s", p.paint(bold, title))
	for row := range slices.Chunk(cells, min(4, 1+(len(cells)-1)/mostRows)) {
		p.Linef("   %s", strings.TrimRight(strings.Join(row, "  "), " "))
	}
	p.Linef("")
}
