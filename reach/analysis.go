package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/resolve"
)

// analysis is the work on one package.
type analysis struct {
	*run
	*opened
	draft
	declared *simready.Roots
	// holdsCode is set for a Luma package, which may load any of its files.
	holdsCode bool
	result    *audit.Result
}

func (r *run) newAnalysis(o *opened, kind Kind) *analysis {
	a := &analysis{run: r, opened: o}
	a.Path, a.Kind = o.shown, kind
	if o.zip == nil {
		a.Base = display(o.folder)
	}
	return a
}

func (a *analysis) readRoots() *simready.Roots {
	if a.layer != "" {
		return nil
	}
	if m := simready.Read(a.tree, simready.RootsPath); m != nil {
		return simready.JudgeRoots(m, a.tree)
	}
	return nil
}

// reach chooses the roots, walks from them and gives every file its status.
func (a *analysis) reach(ctx context.Context, fallback RootSource) (err error) {
	req := audit.Request{
		Settings: audit.Settings{
			Options: resolve.Options{Variables: a.opts.Variables, RuntimeModules: a.opts.RuntimeModules},
			Roots:   a.opts.Roots, Keep: a.opts.Keep, Strict: a.opts.Strict,
		},
		Layout: audit.Layout{IsContent: simready.IsContent, IsInnerManifest: simready.IsInnerManifest, HoldsCode: a.holdsCode},
		Tree:   a.tree, Layer: a.layer, Folder: a.Base, Fallback: audit.RootSource(fallback),
	}
	if a.Kind == SimReady {
		req.IsJudged = simready.IsNestedDefinition
	}
	if a.declared != nil {
		req.Declared = &audit.Declared{Entries: a.declared.Entries, Files: a.declared.Files, Whole: a.declared.Whole()}
	}
	if a.result, err = audit.Run(ctx, a.pool, req); err == nil {
		a.Roots = Roots{RootSource(a.result.Roots.Source), a.result.Roots.Entries}
		a.add(a.result.Findings...)
	}
	return err
}
