// Package pull downloads a package, or what some roots need of it, and gives no file its name before it is verified.
package pull

import (
	"cmp"
	"context"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// Result is the outcome of To.
type Result struct {
	Path  string
	Files []Arrived
	// Findings holds the faults of what the roots need, and Binding why files did not arrive.
	Findings, Binding []rule.Finding
}

// Arrived is a file that now lies in the folder.
type Arrived struct {
	*store.File
	// Downloaded is how many of its bytes this run fetched.
	Downloaded int64
	// Verified is false where there was no digest to hold it against.
	Verified bool
}

// To downloads what a URL names into dir. A zip is unpacked.
func To(ctx context.Context, r *examine.Run, address, dir string) (*Result, error) {
	switch info, err := os.Stat(dir); {
	case dir == "":
		return nil, usage.Errorf("give the folder to download to with --to")
	case !store.IsURL(address):
		return nil, usage.Errorf("%s is no URL; to copy from a disk, use `usdreach prune` or `usdreach collect`", address)
	case store.IsURL(dir), err == nil && !info.IsDir():
		return nil, usage.Errorf("%s is not a folder on disk", store.WithoutSecrets(dir))
	}
	if err := r.OutputOutside(dir); err != nil {
		return nil, err
	}
	s, err := r.Locate(ctx, address)
	if err != nil {
		return nil, err
	}
	result := &Result{Path: s.Path}
	o, err := r.Open(ctx, s)
	if err != nil {
		result.Binding = []rule.Finding{examine.Unopened(err)}
		return result, ctx.Err()
	}
	r.Hold(o)
	jobs, folders, err := result.plan(ctx, r, o)
	if err != nil || len(jobs) == 0 {
		return result, err
	}
	return result, result.run(ctx, r, dir, jobs, folders, o.Zip != nil)
}

// plan chooses the files and empty folders, and finds what each file must hash to.
func (p *Result) plan(ctx context.Context, r *examine.Run, o *examine.Opened) (jobs []*job, folders []string, err error) {
	files, isWhole := o.Tree.Files, o.Layer == "" && len(r.Roots) == 0
	if isWhole {
		folders, p.Binding = o.Tree.EmptyFolders(), audit.Unlisted(o.Tree)
		for _, link := range o.Tree.Links {
			p.Binding = append(p.Binding, refusal(rule.Symlink, link.Name, "is a symbolic link", "Make the zip again, with the file in its place."))
		}
		p.Findings = append(o.Caveats(), o.ZipFaults(kind.RezipHint)...)
	} else if files, err = p.needed(ctx, r, o); err != nil {
		return nil, nil, err
	}
	if isWhole && len(files) == 0 && len(p.Binding) == 0 {
		return nil, nil, usage.Errorf("%s holds no file", o.Path)
	}
	byName := map[string]*job{}
	for _, file := range files {
		if isReserved(file.Name) {
			p.Binding = append(p.Binding, refusal(rule.NameCollision, file.Name, "has a name that is Git's or usdreach's own", "Its publisher must rename or remove it."))
			continue
		}
		byName[file.Name] = &job{file: file, listed: file.Listed()}
		jobs = append(jobs, byName[file.Name])
	}
	folders = slices.DeleteFunc(folders, isReserved)
	return jobs, folders, p.addClaims(ctx, r, o.Tree, byName, isWhole)
}

// isReserved also recognises what only some disks take for Git's folder, where a hook would be run.
func isReserved(name string) bool {
	for part := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return r == '/' || r == '\\' }) {
		if strings.TrimRight(part, ". ") == store.GitFolder || part == "git~1" || strings.HasPrefix(part, store.TemporaryPrefix) {
			return true
		}
	}
	return false
}

// needed returns what the roots need or might, and keeps the walk's errors.
func (p *Result) needed(ctx context.Context, r *examine.Run, o *examine.Opened) (files []*store.File, err error) {
	// Around one layer, a walk judges none of the neighbours.
	around := o.Part(o.Path, o.Package)
	narrow := *r
	if around.Layer == "" {
		around.Layer, narrow.Roots = r.Roots[0], r.Roots[1:]
	}
	walked, err := narrow.Walk(ctx, around, kind.PlainTerms())
	if err != nil {
		return nil, err
	}
	p.Findings = append(around.Caveats(), slices.DeleteFunc(walked.Findings, func(f rule.Finding) bool { return f.Rule.Severity != rule.Error || f.Mild })...)
	wanted := map[string]bool{}
	for _, edge := range walked.Edges() {
		wanted[edge.To] = wanted[edge.To] || !edge.Missing
	}
	for _, file := range walked.Files {
		wanted[file.Outermost().Path] = true
	}
	return slices.DeleteFunc(slices.Clone(o.Tree.Files), func(f *store.File) bool { return !wanted[f.Path] }), nil
}

// addClaims holds each file to the manifests of the packages that it lies in.
func (p *Result) addClaims(ctx context.Context, r *examine.Run, tree *store.Tree, jobs map[string]*job, isWhole bool) error {
	var packages []string
	seen := map[string]bool{}
	for name := range jobs {
		for folder := path.Dir(name); !seen[folder]; folder = path.Dir(folder) {
			if seen[folder] = true; tree.File(path.Join(folder, simready.DefinitionName)) != nil {
				packages = append(packages, folder)
			}
		}
	}
	slices.Sort(packages)
	claims, faults := make([][]simready.Claim, len(packages)), make([][]rule.Finding, len(packages))
	if err := r.Pool.Each(ctx, len(packages), func(i int) { claims[i], faults[i] = simready.Claims(tree, packages[i]) }); err != nil {
		return err
	}
	for i, folder := range packages {
		p.Binding = append(p.Binding, faults[i]...)
		if slices.ContainsFunc(faults[i], func(f rule.Finding) bool { return f.Rule.Has(rule.LeavesIncomplete) }) {
			for _, file := range tree.Below(folder) {
				if j := jobs[file.Name]; j != nil {
					j.withheld = true
				}
			}
		}
		for _, claim := range claims[i] {
			if j := jobs[claim.Name]; j != nil && !claim.Escapes {
				j.claims = append(j.claims, claim)
			} else if isWhole && (claim.Escapes || tree.File(claim.Name) == nil) {
				p.Binding = append(p.Binding, absent(folder, claim))
			}
		}
	}
	return nil
}

func absent(folder string, claim simready.Claim) rule.Finding {
	f := rule.Finding{
		Rule: rule.BOMMissingFile, File: path.Join(folder, simready.BOMPath), Target: claim.Name,
		Message: claim.Name + " is listed, but the server does not have it", Hint: publisherHint,
	}
	if claim.IsMetadata {
		f.Rule, f.File = rule.MetadataMissing, path.Join(folder, simready.DefinitionName)
	}
	if claim.Escapes {
		f.Rule, f.Message = rule.BOMPath, "the path \""+claim.Name+"\" lies outside the package, and was not downloaded"
	}
	return f
}

const publisherHint = "The package is broken where it lies. Tell its publisher."

func refusal(broken *rule.Rule, name, what, hint string) rule.Finding {
	return rule.Finding{Rule: broken, File: name, Message: what + ", so it was not written", Hint: hint}
}

func (p *Result) run(ctx context.Context, r *examine.Run, dir string, jobs []*job, folders []string, isZip bool) error {
	into, err := write.OpenDownloads(dir)
	if err != nil {
		return err
	}
	finished := false
	defer func() { into.Close(finished) }()
	jobs = slices.DeleteFunc(jobs, func(j *job) bool { return j.withheld })
	// The largest start first, so that none is left to arrive alone.
	bySize := slices.SortedStableFunc(slices.Values(jobs), func(a, b *job) int { return cmp.Compare(b.file.Size>>20, a.file.Size>>20) })
	for _, j := range jobs {
		r.Pool.Bytes.Add(j.file.Size)
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if r.Pool.Each(ctx, len(bySize), func(i int) {
		if err := bySize[i].run(ctx, &r.Pool.Meter, into); err != nil {
			stop(err)
		}
	}) != nil {
		return context.Cause(ctx)
	}
	for _, folder := range folders {
		if err := into.Mkdir(folder); err != nil {
			return err
		}
	}
	for _, j := range jobs {
		if j.fault.Rule != nil {
			p.Binding = append(p.Binding, j.fault)
		} else {
			p.Files = append(p.Files, Arrived{j.file, j.downloaded, j.hasDigest() || isZip})
		}
	}
	finished = r.Weigh(p.Findings, p.Binding...).Verdict != examine.Incomplete
	return nil
}
