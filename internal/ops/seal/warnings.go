package seal

import (
	"context"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
)

func warnings(ctx context.Context, r *examine.Run, o *examine.Opened, sealedAs order, d *documents) (warnings []string, err error) {
	if strings.Contains(sealedAs.ID, "@") {
		warnings = append(warnings, "the spec allows @ in an id, but NVIDIA's validator refuses it")
	}
	if len(d.Unrenewed) > 0 {
		warnings = append(warnings, "digests that usdreach cannot compute were kept, and no longer fit: "+words.List(d.Unrenewed, 5))
	}
	if empty := slices.DeleteFunc(o.Tree.EmptyFolders(), func(name string) bool { return !simready.IsContent(name + "/") }); len(empty) > 0 {
		warnings = append(warnings, "no BOM or zip carries an empty folder; if it is needed, put a .keep file in "+words.List(empty, 5))
	}
	if len(d.Unlisted) > 0 {
		warnings = append(warnings, "the package is sealed under this id without listing "+words.List(d.Unlisted, 5)+
			" as extras, so a plain `usdreach check` may fail it; a new --id or --force lists them")
	}
	used, err := neededOptions(ctx, r, o, sealedAs)
	if len(used) > 0 {
		warnings = append(warnings, "the package passes only with "+words.List(used, len(used))+", which it does not carry: a plain `usdreach check` will fail this folder")
	}
	return warnings, err
}

// neededOptions returns the options that were given and do not travel, if the audit passed only by them.
func neededOptions(ctx context.Context, r *examine.Run, o *examine.Opened, sealedAs order) (used []string, err error) {
	for flag, isUsed := range map[string]bool{
		"--var": len(r.Variables) > 0, "--runtime-module": len(r.RuntimeModules) > 0,
		"--ignore": len(r.Ignore) > 0, "severity settings": len(r.Severity) > 0, "--follow-symlinks": r.FollowSymlinks,
	} {
		if isUsed {
			used = append(used, flag)
		}
	}
	if len(used) == 0 {
		return nil, nil
	}
	plain := *r
	plain.Options = examine.Options{Settings: audit.Settings{Roots: sealedAs.Roots}}
	if r.FollowSymlinks {
		if o, err = plain.Open(ctx, o.Source); err != nil {
			return nil, err
		}
		r.Hold(o)
	}
	terms := kind.WorkingTerms(o.Package)
	terms.Extras = sealedAs.Extras
	result, err := plain.Walk(ctx, o, terms)
	if err != nil || plain.Weigh(result.Findings).Verdict == examine.Pass {
		return nil, err
	}
	slices.Sort(used)
	return used, nil
}
