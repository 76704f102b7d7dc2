package reach

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/write"
)

// withFolder opens a working folder for a command that writes, and calls use while its files are open.
func withFolder(ctx context.Context, opts Options, dir string, use func(*analysis) error) error {
	r, err := newRun(ctx, opts)
	if err != nil {
		return err
	}
	defer r.close()
	s, err := identifyFolder(dir)
	if err != nil {
		return err
	}
	o, err := r.open(ctx, s)
	if err != nil {
		return cmp.Or(ctx.Err(), error(&write.ReadError{Name: dir, Err: err}))
	}
	defer o.close()
	return use(r.newAnalysis(o, Folder))
}

// overlaps reports whether making name, by way of its temporary, would touch the folder dir.
func overlaps(name, dir string) bool {
	return within(name, dir) || within(filepath.Dir(name), dir) || within(dir, write.Beside(name))
}

// report finishes the audit, and adds errors that no option may ignore or soften.
func (a *analysis) report(binding ...rule.Finding) Package {
	p := a.finish(a.conclude())
	plain := (&run{opts: Options{Strict: true}}).finish(&draft{findings: binding})
	p.Findings, p.Verdict = append(p.Findings, plain.Findings...), p.Verdict.Worse(plain.Verdict)
	slices.SortStableFunc(p.Findings, func(a, b Finding) int { return cmp.Compare(a.File, b.File) })
	return *p
}
