// Package audit goes from a tree and its dependencies to findings: it chooses the roots, gives each file its
// status, and says why a file that nothing needs may be wanted all the same. It knows no kind of package.
package audit

import (
	"cmp"
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Settings are the user's choices.
type Settings struct {
	resolve.Options
	// Roots replace the declared or inferred roots. Each is a name or a glob.
	Roots []string
	// Keep holds globs for files that are wanted although no root needs them.
	Keep []string
	// Strict takes no file for a companion unless Keep names it.
	Strict bool
	// Profiles names the gates whose checks are added.
	Profiles []string
	// Selection, if not nil, asks for File.Selected. It holds a variant for each set whose selection it overrides.
	Selection map[string]string
}

// Layout is what the kind of a package says about its names.
type Layout struct {
	// IsContent is false for the package's own manifests.
	IsContent func(name string) bool
	// IsAnnotation recognises the manifests that tell of some files, where the others list them all.
	IsAnnotation func(name string) bool
	// IsInnerManifest recognises content that is a manifest of another package.
	IsInnerManifest func(name string) bool
	// IsJudged, if set, recognises the spare files that the kind reports under a rule of its own.
	IsJudged func(name string) bool
	// HoldsCode is set for a package that may load any of its files.
	HoldsCode bool
}

// Request is one package to audit.
type Request struct {
	Settings
	Layout
	Tree *store.Tree
	// Layer is set when one file was named: it is a root, and its neighbours are not judged.
	Layer string
	// Folder is where Tree lies on disk, as the user spelled it. It is empty for a zip.
	Folder string
	// Declared is nil without a roots file.
	Declared *Declared
	// Fallback is Inferred or Discovered: how to find roots that are neither given nor declared.
	Fallback RootSource
	// Extras are the files that the package's author lists as wanted.
	Extras []string
	// Doubt, if set, is why no file may be called unreachable.
	Doubt string
}

// Result is the outcome of an audit. It is valid until the tree is closed.
type Result struct {
	Roots Roots
	// Files holds the content files and the entries of each needed usdz, sorted by path.
	Files    []File
	Findings []rule.Finding
	// Repairs holds the paths whose findings have a Fix. A path with two faults stands twice.
	Repairs []Repair
	Walk    *resolve.Walk
}

// Run audits a package. It fails only when ctx ends, or Selection names no variant.
func Run(ctx context.Context, pool *work.Pool, req Request) (*Result, error) {
	resolver := resolve.New(req.Tree, pool, req.Options)
	// The names are sorted beside the walk, which starts with one file and so leaves a core idle.
	var start walked
	var walkErr error
	steps := []func(){func() { start, walkErr = walkFromRoots(ctx, resolver, &req) }, func() { req.Tree.Names("") }}
	if err := pool.Each(ctx, len(steps), func(i int) { steps[i]() }); err != nil || walkErr != nil {
		return nil, cmp.Or(err, walkErr)
	}
	walk := start.walk
	files := listFiles(&req, start.Roots, walk)
	opening, err := judgeOpening(ctx, pool, start, files)
	if err != nil {
		return nil, err
	}
	start.doubt = cmp.Or(start.doubt, opening.doubt)
	sorter := newSorter(&req, pool, resolver, walk, files)
	faults, err := judgeFaults(ctx, pool, newAdviser(&req, resolver, walk, sorter.index), len(sorter.spare))
	if err != nil {
		return nil, err
	}
	// The neighbours of one layer matter only if they could hide a file that it needs.
	var unlisted []rule.Finding
	if req.Layer == "" || slices.ContainsFunc(walk.Faults, (*resolve.Fault).IsLost) {
		unlisted = Unlisted(req.Tree)
	}
	kept, unmatched := req.kept(files)
	if err := sorter.sort(ctx, start.Roots, kept, leads{faults.likely, opening.damaged}, doubtOf(&req, start, unlisted)); err != nil {
		return nil, err
	}
	findings := sorter.appendFindings(faults.findings, start.Source == Discovered)
	findings = append(findings, slices.Concat(start.findings, unlisted, unmatched, judgeNames(&req, walk))...)
	result := &Result{Roots: start.Roots, Files: files, Findings: findings, Repairs: faults.repairs, Walk: walk}
	return result, opening.conclude(&req, result)
}

// doubtOf says why no file may be called unreachable, or returns "".
func doubtOf(req *Request, start walked, unlisted []rule.Finding) string {
	switch {
	case len(unlisted) > 0:
		return "the folder " + unlisted[len(unlisted)-1].File + " could not be listed"
	case start.doubt == "" && len(start.walk.Blind) > 0:
		return "what " + start.walk.Blind[0].Path + " needs could not be read"
	}
	return cmp.Or(start.doubt, req.Doubt)
}

// With returns the files on disk that have a status.
func (r *Result) With(status Status) (files []*store.File) {
	for _, file := range r.Files {
		if file.Status == status && file.Tree.Archive == nil {
			files = append(files, file.File)
		}
	}
	return files
}

func content(req *Request) []*store.File {
	return slices.DeleteFunc(slices.Clone(req.Tree.Files), func(f *store.File) bool { return !req.IsContent(f.Name) })
}
