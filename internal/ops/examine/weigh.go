package examine

import (
	"cmp"
	"slices"

	"github.com/usdreach/usdreach/internal/rule"
)

// Verdict sums up some findings. Package reach describes each.
type Verdict string

// The verdicts.
const (
	Pass       Verdict = "pass"
	Fail       Verdict = "fail"
	Incomplete Verdict = "incomplete"
)

// Weighed is a finding with the severity that it has in this run.
type Weighed struct {
	*rule.Finding
	Severity rule.Severity
}

// Judgement is findings, weighed and sorted, and the verdict that follows.
type Judgement struct {
	Verdict  Verdict
	Findings []Weighed
	// Ignored counts, by rule, the findings that were left out.
	Ignored map[string]int
}

// Weigh applies the options to findings. Those that are binding are errors, whatever the options.
func (o *Options) Weigh(findings []rule.Finding, binding ...rule.Finding) Judgement {
	j := Judgement{Verdict: Pass, Findings: make([]Weighed, 0, len(findings)+len(binding))}
	for _, f := range sortedOnce(findings) {
		if f.Rule.Has(rule.LeavesIncomplete) || !slices.Contains(o.Ignore, f.Rule.ID) {
			j.add(f, o.severityOf(f))
			continue
		}
		if j.Ignored == nil {
			j.Ignored = map[string]int{}
		}
		j.Ignored[f.Rule.ID]++
	}
	if len(binding) > 0 {
		for _, f := range sortedOnce(binding) {
			j.add(f, rule.Error)
		}
		slices.SortStableFunc(j.Findings, func(a, b Weighed) int { return cmp.Compare(a.File, b.File) })
	}
	return j
}

func (j *Judgement) add(f *rule.Finding, severity rule.Severity) {
	j.Findings = append(j.Findings, Weighed{f, severity})
	if f.Rule.Has(rule.LeavesIncomplete) {
		j.Verdict = Incomplete
	} else if severity == rule.Error && j.Verdict == Pass {
		j.Verdict = Fail
	}
}

func (o *Options) severityOf(f *rule.Finding) rule.Severity {
	severity := f.Rule.Severity
	if f.Mild {
		severity = rule.Warning
	}
	if chosen, ok := o.Severity[f.Rule.ID]; ok && !f.Rule.Has(rule.LeavesIncomplete) {
		severity = chosen
	}
	if severity == rule.Warning && o.Strict {
		return rule.Error
	}
	return severity
}

// sortedOnce returns the findings in the order of reports, without repeats.
func sortedOnce(findings []rule.Finding) []*rule.Finding {
	sorted := make([]*rule.Finding, len(findings))
	for i := range findings {
		sorted[i] = &findings[i]
	}
	slices.SortFunc(sorted, func(a, b *rule.Finding) int {
		if order := cmp.Compare(a.File, b.File); order != 0 {
			return order
		}
		if order := cmp.Or(a.Line-b.Line, a.Column-b.Column); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Rule.ID, b.Rule.ID), cmp.Compare(a.Site, b.Site), cmp.Compare(a.Target, b.Target),
			cmp.Compare(a.Message, b.Message), cmp.Compare(a.Hint, b.Hint))
	})
	return slices.CompactFunc(sorted, func(a, b *rule.Finding) bool { return *a == *b })
}
