package report

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

var severities = []reach.Severity{reach.Error, reach.Warning, reach.Note}

// byUrgency groups a package's findings by rule and severity, in the order in which to mend them. Unreachable
// files come last of their severity, largest first, since mending a path can show that one is needed.
func byUrgency(p *reach.Package) (groups [][]*reach.Finding) {
	for i := range p.Findings {
		f := &p.Findings[i]
		at := slices.IndexFunc(groups, func(g []*reach.Finding) bool { return g[0].Rule == f.Rule && g[0].Severity == f.Severity })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], f)
	}
	for _, g := range groups {
		if has(g[0], rule.AboutSpareFile) {
			sizes := make(map[*reach.Finding]int64, len(g))
			for _, f := range g {
				sizes[f] = fileOf(p, f.File).Size
			}
			slices.SortStableFunc(g, func(a, b *reach.Finding) int { return cmp.Compare(sizes[b], sizes[a]) })
		}
	}
	slices.SortStableFunc(groups, func(a, b []*reach.Finding) int { return urgencyRank(a[0]) - urgencyRank(b[0]) })
	return groups
}

func urgencyRank(f *reach.Finding) int {
	if has(f, rule.LeavesIncomplete) {
		return -1
	}
	rank := 2 * slices.Index(severities, f.Severity)
	if has(f, rule.AboutSpareFile) {
		rank++
	}
	return rank
}
