package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// Packages are printed as they finish, so these shares of mostLines are fixed in advance. The rest is for the totals.
const (
	streamedLines = 80
	// passingLines is less, so that packages that pass cannot use up the room of those that do not.
	passingLines = 40
	memberLines  = 36
)

// catalogue prints many packages as text.
type catalogue struct {
	*Printer
	verdicts map[reach.Verdict]int
	worst    reach.Verdict
	sum      reach.Totals
	spare    tally
	rules    ruleCounts
	failing  [][]string
	unhashed bool
	// lines counts what is printed, and unshown the packages that found no room. shortened is set if findings found none.
	lines, unshown int
	shortened      bool
	// parted is set when the last line printed was blank.
	parted bool
}

func (c *catalogue) stream(lines []string) {
	c.emit(lines)
	c.lines += len(lines)
}

func (c *catalogue) part() {
	if !c.parted {
		c.stream([]string{""})
	}
	c.parted = true
}

// printMember prints one package of many. Notes would drown the rest there, so they wait for --all.
func (c *catalogue) printMember(p *reach.Package) {
	c.record(p)
	const frame = 3 // the line of totals, and a blank one on each side
	room := streamedLines - c.lines - frame
	if p.Verdict == reach.Pass {
		if room = passingLines - c.lines - frame; c.Quiet {
			return
		}
	}
	if room < 0 && !c.All {
		c.unshown++
		return
	}
	sections := slices.DeleteFunc(c.shownSections(p), func(s section) bool { return s.severity == reach.Note && !c.All })
	body, whole := c.fit(sections, filePrefix(p), min(room, memberLines))
	if c.shortened = c.shortened || !whole; len(body) > 0 {
		c.part()
	}
	c.stream(body)
	c.stream(c.draft(func(line *Printer) {
		if p.Strays {
			line.Linef("%s", namedSummary(p))
		} else {
			line.Linef("%s %s", line.verdict(p.Verdict), namedSummary(p))
		}
	}))
	if c.parted = false; len(body) > 0 {
		c.part()
	}
}

func (c *catalogue) record(p *reach.Package) {
	t, spare := p.Totals(), tallyOf(p.Files, isSpare)
	if c.worst = c.worst.Worse(p.Verdict); !p.Strays {
		c.verdicts[p.Verdict]++
	}
	c.sum.Errors, c.sum.Warnings, c.sum.Ignored = c.sum.Errors+t.Errors, c.sum.Warnings+t.Warnings, c.sum.Ignored+t.Ignored
	c.sum.Files, c.sum.Bytes = c.sum.Files+t.Files, c.sum.Bytes+t.Bytes
	c.sum.Unreachable, c.sum.UnreachableBytes = c.sum.Unreachable+t.Unreachable, c.sum.UnreachableBytes+t.UnreachableBytes
	c.spare = tally{c.spare.files + spare.files, c.spare.bytes + spare.bytes}
	c.unhashed = c.unhashed || p.HashesSkipped
	for _, f := range p.Findings {
		if f.Severity == reach.Error || !c.Quiet {
			c.rules.count(f.Rule, f.Severity, 1)
		}
	}
	if p.Verdict != reach.Pass {
		c.failing = append(c.failing, []string{string(p.Verdict), words.Number(int64(t.Errors)), c.short(p.Path, longestLine/3), strings.Join(errorRules(p), ", ")})
	}
}

func errorRules(p *reach.Package) (ids []string) {
	for _, f := range p.Findings {
		if f.Severity == reach.Error && !slices.Contains(ids, f.Rule) {
			ids = append(ids, f.Rule)
		}
	}
	return ids
}

func (c *catalogue) printTotals() {
	if c.Quiet && c.worst == reach.Pass {
		return
	}
	if c.unshown > 0 {
		c.stream([]string{fmt.Sprintf("... and %s. --all shows them.", words.Count(c.unshown, "more package"))})
		c.parted = false
	}
	c.part()
	end := c.draft(func(p *Printer) {
		if c.lines > longReport || c.unshown > 0 || c.shortened {
			p.printCounts(c.rules)
		}
		p.Linef("%s %s", p.verdict(c.worst), c.totals())
	})
	c.emit(c.draft(func(p *Printer) {
		if len(c.failing) == 0 {
			return
		}
		const frame = 3 // the heading, the count of the rest and a blank line
		shown := p.most(mostLines-c.lines-len(end)-frame, len(c.failing))
		p.table(append([][]string{{"Verdict", "Errors", "Package", "Rules"}}, c.failing[:shown]...))
		if shown < len(c.failing) {
			p.Linef("... and %s more that did not pass.", words.Number(int64(len(c.failing)-shown)))
		}
		p.Linef("")
	}), end)
}

func (c *catalogue) totals() string {
	var counts []string
	packages := 0
	for _, v := range []reach.Verdict{reach.Pass, reach.Fail, reach.Incomplete} {
		if c.verdicts[v] > 0 {
			label := map[reach.Verdict]string{reach.Pass: "passed", reach.Fail: "failed", reach.Incomplete: "incomplete"}[v]
			packages, counts = packages+c.verdicts[v], append(counts, words.Number(int64(c.verdicts[v]))+" "+label)
		}
	}
	rest := ""
	if c.sum.UnreachableBytes > 0 {
		rest = "; " + unreachableWords(c.sum.UnreachableBytes, c.sum.Unreachable, c.spare)
	}
	if rest += "."; c.unhashed {
		rest += hashesSkipped
	}
	return fmt.Sprintf("%s: %s; %s. %s, %s%s", words.Count(packages, "package"), strings.Join(counts, ", "),
		findingCounts(c.sum), words.Count(c.sum.Files, "file"), words.Bytes(c.sum.Bytes), rest)
}

// table aligns columns under a heading.
func (p *Printer) table(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cells([]rune(cell)))
		}
	}
	for n, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-cells([]rune(cell))+2))
		}
		if text := strings.TrimRight(line.String(), " "); n == 0 {
			p.Linef("%s", p.paint(bold, text))
		} else {
			p.Linef("%s", text)
		}
	}
}
