package reach

import (
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
)

// Rule describes one check.
type Rule struct {
	ID string `json:"id"`
	// Spec is the requirement that the rule enforces, or the name of its group, such as "Portability".
	Spec string `json:"spec"`
	// Severity is the usual one; Why names any case in which it is milder.
	Severity Severity `json:"severity"`
	Summary  string   `json:"summary"`
	Why      string   `json:"why"`
	Fix      string   `json:"fix"`
}

// Fixed reports whether the rule makes a verdict Incomplete. Such a rule cannot be ignored or softened.
func (r Rule) Fixed() bool { return r.Spec == rule.UnreadableFile.Spec }

// Rules returns every rule, grouped by spec.
func Rules() (rules []Rule) {
	for _, r := range rule.All() {
		rules = append(rules, publicRule(r))
	}
	return rules
}

func publicRule(r *rule.Rule) Rule {
	return Rule{r.ID, r.Spec, Severity(r.Severity), r.Summary, r.Why, r.Fix}
}

// Explain returns the rule with this id, or a *UsageError that suggests the nearest.
func Explain(id string) (Rule, error) {
	r, err := examine.FindRule(id)
	if err != nil {
		return Rule{}, err
	}
	return publicRule(r), nil
}
