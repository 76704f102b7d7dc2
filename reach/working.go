package reach

import (
	"cmp"
	"context"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/publish"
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
		return cmp.Or(ctx.Err(), error(&publish.ReadError{Name: dir, Err: err}))
	}
	defer o.close()
	return use(r.newAnalysis(o, Folder))
}

// report finishes the audit, and adds findings that no option may ignore or soften. With strict, those
// are errors even where their rule only warns.
func (a *analysis) report(strict bool, binding ...finding.Finding) Package {
	p := a.finish(a.conclude())
	plain := (&run{opts: Options{Strict: strict}}).finish(&draft{findings: binding})
	p.Findings, p.Verdict = append(p.Findings, plain.Findings...), p.Verdict.Worse(plain.Verdict)
	return *p
}
