// Package collect gathers all that some roots need, from anywhere on disk, into one package.
//
// It walks a tree of the whole disk, which lists a folder only once a path has led there. It then gives each file
// its place, rewrites the paths that would no longer lead to it, and audits the result before any of it is written.
package collect

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/fix"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Request is what to collect. reach.CollectOptions describes its fields.
type Request struct {
	fix.Request
	Roots, SearchPaths, Allow []string
	Download                  []string
	DryRun                    bool
}

// Placed is a file of the new package, and where on disk it comes from.
type Placed struct {
	*store.File
	Source string
}

// Plan is a package collected, with nothing written.
type Plan struct {
	// Obstacles is why there can be no package. Their files count from Home, the first root's folder. If there are
	// any, the fields below it are empty.
	Obstacles []rule.Finding
	Home      string
	// Files has the first root first, and the rest sorted.
	Files   []Placed
	Folders []string
	Changes []fix.Change
	// Findings is what an audit of the new package finds.
	Findings []rule.Finding
}

// Into collects into a new folder or, if out ends in .usdz, an archive.
func Into(ctx context.Context, r *examine.Run, req Request, out string) (*Plan, error) {
	if err := checkRequest(ctx, r, req, out); err != nil {
		return nil, err
	}
	mapping, err := repath.NewMapping(req.Map)
	if err != nil {
		return nil, err
	}
	g := newGatherer(r, req, mapping)
	if g.disk.servers, err = newServers(ctx, r, req.Download); err != nil {
		return nil, err
	}
	if err := g.gather(ctx); err != nil {
		return nil, err
	}
	if err := g.guardSources(out); err != nil {
		return nil, err
	}
	plan, err := g.plan(ctx, out)
	if err != nil || len(plan.Obstacles) > 0 || req.DryRun {
		return plan, err
	}
	files := make([]*store.File, len(plan.Files))
	for i, file := range plan.Files {
		files[i] = file.File
	}
	if format.IsUsdz(out) {
		return plan, write.Usdz(ctx, r.Pool, out, files)
	}
	return plan, write.Copy(ctx, r.Pool, out, write.Selection{Files: files, Folders: plan.Folders})
}

// guardSources refuses to go on if making out, or writing the run's report, would cost a source.
func (g *gatherer) guardSources(out string) error {
	isSource := func(file *store.File) bool {
		_, doubted := g.walk.Doubts(file)
		return doubted || g.walk.Needs(file)
	}
	if slices.ContainsFunc(g.tree.Below(nameOf(examine.Absolute(write.Beside(out)))), isSource) {
		return usage.Errorf("files in %s are needed, but it would be cleared as what an earlier run left", write.Beside(out))
	}
	if output, err := os.Stat(g.run.Output); err == nil {
		for _, file := range g.tree.Files {
			if file.Size != output.Size() || !isSource(file) {
				continue
			}
			if info, err := os.Stat(pathOf(file.Name)); err == nil && os.SameFile(info, output) {
				return usage.Errorf("the output %s would overwrite the input %s", g.run.Output, pathOf(file.Name))
			}
		}
	}
	return g.run.OutputOutside(out)
}

func checkRequest(ctx context.Context, r *examine.Run, req Request, out string) error {
	switch _, err := os.Lstat(filepath.Clean(out)); {
	case r.FS != nil:
		return usage.Errorf("collect reads only from the disk")
	case len(req.Roots) == 0:
		return usage.Errorf("give the layer to collect")
	case out == "":
		return usage.Errorf("give the folder or usdz to make with --to")
	case err == nil:
		return usage.Errorf("%s exists already; collect only makes a new folder or usdz", out)
	}
	for i, name := range slices.Concat(req.Roots, req.SearchPaths) {
		if strings.Contains(name, "://") {
			return usage.Errorf("%s is not on disk; `usdreach pull` downloads a package", store.WithoutSecrets(name))
		}
		switch file, _, err := r.Stat(ctx, name); {
		case err != nil:
			return err
		case i >= len(req.Roots):
			if !file.Mode.IsDir() {
				return usage.Errorf("the search path %s is not a folder", name)
			}
		case file.Mode.IsDir():
			return usage.Errorf("%s is a folder; give its root layer, which `usdreach roots` can find", name)
		case file.Special() || !format.Of(name).Readable():
			return usage.Errorf("%s is no layer, material or mesh that can be read", name)
		case i == 0 && format.IsUsdz(out) && (format.Of(name) != format.USD || format.IsUsdz(name)):
			return usage.Errorf("a usdz must start with a .usd, .usda or .usdc layer, which %s is not", name)
		}
	}
	for _, glob := range req.Allow {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return usage.Errorf("%q is not a valid glob", glob)
		}
	}
	return nil
}
