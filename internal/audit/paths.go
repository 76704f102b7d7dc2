package audit

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Repair is a faulty path, and the file path to write in its place.
type Repair struct {
	From *store.File
	Ref  *asset.Ref
	Rule *rule.Rule
	rule.Fix
}

// roomForOthers saves copying a long list of faults for the sake of a few more findings.
const roomForOthers = 16

// judged is the walk's faults, in words.
type judged struct {
	findings []rule.Finding
	repairs  []Repair
	// likely holds, for each fault, the file that its hint suggests, if any.
	likely []*store.File
}

func judgeFaults(ctx context.Context, pool *work.Pool, a *adviser, room int) (judged, error) {
	faults := a.walk.Faults
	j := judged{findings: make([]rule.Finding, len(faults), len(faults)+room+roomForOthers), likely: make([]*store.File, len(faults))}
	const run = 64 // faults to a job
	err := pool.Each(ctx, (len(faults)+run-1)/run, func(job int) {
		for i := job * run; i < min(len(faults), (job+1)*run); i++ {
			if f := faults[i]; f.Ref != nil {
				advice := a.suggest(f)
				j.findings[i], j.likely[i] = pathFinding(f, advice), advice.likely
			}
		}
	})
	for i, f := range faults {
		if f.Ref == nil {
			j.findings = append(j.findings, fileFindings(f)...)
		} else if found := &j.findings[i]; found.Fix.Path != "" {
			j.repairs = append(j.repairs, Repair{f.File, f.Ref, found.Rule, found.Fix})
		}
	}
	j.findings = slices.DeleteFunc(j.findings, func(f rule.Finding) bool { return f.Rule == nil })
	return j, err
}
