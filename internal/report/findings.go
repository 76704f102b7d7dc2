package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// How much is shown without --all.
const (
	groupsPerRule    = 25
	unreachableShown = 100
	repeatsNamed     = 8
	longestMessage   = 8000
)

// group is one fault, and the further files that have it too.
type group struct {
	*reach.Finding
	also []string
}

// Findings prints the findings by urgency, with repeats grouped. prefix goes before each file's name.
func (p *Printer) Findings(findings []reach.Finding, files []reach.File, prefix string) {
	for _, ofRule := range byUrgency(&reach.Package{Findings: findings, Files: files}) {
		if !p.Quiet || ofRule[0].Severity == reach.Error {
			p.printRule(groupRepeats(ofRule, prefix), prefix)
		}
	}
}

func groupRepeats(findings []*reach.Finding, prefix string) (groups []group) {
	index := map[[2]string]int{}
	for _, f := range findings {
		key := [2]string{f.Message, f.Hint}
		if at, seen := index[key]; seen && f.Rule != rule.UnreachableFile.ID {
			groups[at].also = append(groups[at].also, prefix+f.File)
		} else {
			index[key], groups = len(groups), append(groups, group{Finding: f})
		}
	}
	return groups
}

func sizeOf(files []reach.File, path string) int64 {
	if i, ok := slices.BinarySearchFunc(files, path, func(f reach.File, path string) int { return strings.Compare(f.Path, path) }); ok {
		return files[i].Size
	}
	return 0
}

func (p *Printer) printRule(groups []group, prefix string) {
	isList := groups[0].Rule == rule.UnreachableFile.ID
	shown := p.most(groupsPerRule, len(groups))
	if isList {
		shown = p.most(unreachableShown, len(groups))
	}
	for i, g := range groups[:shown] {
		p.printFinding(g, prefix)
		// In a list of files, one hint serves a run of them.
		if !isList || i+1 == shown || groups[i+1].Hint != g.Hint {
			p.Linef("   %s", p.clip(g.Hint))
			p.Linef("")
		}
	}
	if hidden := groups[shown:]; len(hidden) > 0 {
		count := 0
		for _, g := range hidden {
			count += 1 + len(g.also)
		}
		p.Linef("... and %s more of [%s]. --all shows them.", words.Number(int64(count)), groups[0].Rule)
		p.Linef("")
	}
}

func (p *Printer) printFinding(g group, prefix string) {
	place := positioned(strings.TrimSuffix(prefix+g.File, "/"), g.Line, g.Column)
	if place != "" {
		place += ": "
	}
	p.Linef("%s%s %s %s", p.paint(bold, place), p.paint(styleOf(g.Severity), string(g.Severity)+":"), p.clip(g.Message), p.paint(dim, "["+g.Rule+"]"))
	if g.Excerpt != nil {
		p.printExcerpt(g.Finding)
	} else if site := siteWords(g.Site); site != "" {
		p.Linef("   At %s.", site)
	}
	if g.Count > 1 {
		p.Linef("   It stands %s times in this file.", words.Number(int64(g.Count)))
	}
	if len(g.also) > 0 {
		p.Linef("   Likewise, %s more: %s.", words.Number(int64(len(g.also))), words.List(g.also, p.most(repeatsNamed, len(g.also))))
	}
}

// clip drops the middle of a message that quotes a monstrous path.
func (p *Printer) clip(text string) string {
	if p.All || len(text) <= longestMessage {
		return text
	}
	const kept = 200
	return strings.ToValidUTF8(text[:kept], "") + " ... " + strings.ToValidUTF8(text[len(text)-kept:], "")
}

func (p *Printer) printExcerpt(f *reach.Finding) {
	before, fault, after := excerptParts(f.Excerpt)
	number := strconv.Itoa(f.Line)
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
