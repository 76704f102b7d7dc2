package reach

import (
	"context"
	"fmt"
	"path"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// packageTask opens a source, lets examine judge it, and drafts the report while its files can still be quoted.
func (r *run) packageTask(s source, kind Kind, examine func(context.Context, *analysis) error) task {
	attempt := func(ctx context.Context) (*draft, error) {
		o, err := r.open(ctx, s)
		if err != nil {
			return nil, err
		}
		defer o.close()
		a := r.newAnalysis(o, kind)
		if err := examine(ctx, a); err != nil {
			return nil, err
		}
		if r.opts.SHA256 != "" {
			err = a.compareZip(ctx, luma.ParseSHA256(r.opts.SHA256), "the one given")
		}
		return a.conclude(), err
	}
	return task{path: s.shown, kind: kind, isZip: s.zip != nil, examine: func(ctx context.Context) (*draft, error) {
		for {
			if d, err := attempt(ctx); err != nil || !s.focus.Widen() {
				return d, err
			}
		}
	}}
}

func (r *run) auditTask(_ context.Context, s source) ([]task, error) {
	return []task{r.packageTask(s, Folder, func(ctx context.Context, a *analysis) error { return a.audit(ctx) })}, nil
}

func (a *analysis) audit(ctx context.Context) error {
	a.declared = a.readRoots()
	a.addZipFaults()
	if a.declared != nil && len(a.opts.Roots) == 0 {
		a.add(a.declared.Lost...)
	}
	if a.holdsCode = a.isLuma(); a.holdsCode {
		return a.reach(ctx, Discovered)
	}
	return a.reach(ctx, Inferred)
}

// isLuma recognises a Luma package that was not given as one.
func (a *analysis) isLuma() bool {
	top := "."
	if a.zip != nil {
		top = wrapperOf(a.tree)
	}
	file := a.tree.File(path.Join(top, luma.ManifestName))
	return file != nil && a.layer == "" && a.tree.File(simready.DefinitionName) == nil && luma.IsManifest(file)
}

func (r *run) simReadyTask(s source) task {
	return r.packageTask(s, SimReady, func(ctx context.Context, a *analysis) error {
		a.declared, a.manifest, a.HashesSkipped = a.readRoots(), simready.DefinitionName, r.opts.NoHash
		a.addZipFaults()
		// The walk and the hashing run side by side; an error can only be the context's.
		var verified []rule.Finding
		var id string
		err := r.pool.Each(ctx, 2, func(i int) {
			if i == 0 {
				id, verified, _ = simready.Verify(ctx, r.pool, a.tree, a.declared, r.opts.NoHash)
			} else {
				_ = a.reach(ctx, Discovered)
			}
		})
		if err != nil {
			return err
		}
		a.ID = id
		a.add(verified...)
		a.add(simready.Pointers(a.result.With(audit.Companion))...)
		return nil
	})
}

func (a *analysis) addZipFaults() {
	a.add(resolve.ArchiveFindings(a.whole, "", "Make the zip again, with `usdreach seal --zip`.")...)
}

func (r *run) lumaTask(s source, registry *luma.Registry) task {
	return r.packageTask(s, Luma, func(ctx context.Context, a *analysis) error {
		if a.zip != nil {
			wrapper := wrapperOf(a.whole)
			if a.whole.File(path.Join(wrapper, luma.ManifestName)) == nil {
				wrapper = ""
			}
			if wrapper != "" {
				a.tree = a.whole.Sub(wrapper)
			}
			a.add(luma.ArchiveFindings(a.whole, wrapper)...)
			if a.HashesSkipped = r.opts.NoHash; !r.opts.NoHash {
				damaged, err := luma.DamagedEntries(ctx, a.pool, a.whole)
				if err != nil {
					return err
				}
				a.add(damaged...)
			}
		}
		a.holdsCode = true
		p := luma.Check(a.tree, luma.Options{Engine: r.engine, Registry: registry, Zip: a.zip})
		a.ID, a.Version, a.manifest = p.Name, p.Version, luma.ManifestName
		a.add(p.Findings...)
		if err := a.compareListing(ctx, p.Listed); err != nil {
			return err
		}
		return a.reach(ctx, Discovered)
	})
}

func (a *analysis) compareListing(ctx context.Context, listed *luma.Listing) error {
	switch {
	case listed == nil:
	case listed.Size >= 0 && listed.Size != a.zip.Size:
		a.addChecksum(fmt.Sprintf("the zip has %s, but the registry says %s", words.Count(int(a.zip.Size), "byte"), words.Number(listed.Size)))
	case listed.SHA256 != "" && !a.opts.NoHash:
		return a.compareZip(ctx, listed.SHA256, "the registry's")
	}
	return nil
}

func (a *analysis) compareZip(ctx context.Context, want, whose string) error {
	job := &digest.Job{File: a.zip, Set: digest.Set{digest.SHA256: true}}
	if err := digest.Run(ctx, a.pool, []*digest.Job{job}); err != nil {
		return err
	}
	if got := job.Sums[digest.SHA256]; job.Err == nil && got != want {
		a.addChecksum(fmt.Sprintf("the zip's SHA-256 is %x, but %s is %x", got, whose, want))
	}
	return job.Err
}

func (a *analysis) addChecksum(message string) {
	a.add(rule.Finding{Rule: rule.LumaChecksum, Message: message, Hint: "Fetch the zip again, or publish the change as a new version."})
}

// registryTasks returns the task for a registry itself, then one for each of its zips.
func (r *run) registryTasks(ctx context.Context, dir string) []task {
	own := task{path: display(dir), kind: LumaRegistry}
	tree, err := r.openRegistry(ctx, dir)
	if err != nil {
		own.examine = func(context.Context) (*draft, error) { return nil, err }
		return []task{own}
	}
	registry := luma.ReadRegistry(tree)
	own.examine = func(context.Context) (*draft, error) {
		a := r.newAnalysis(&opened{source: folderSource(dir), tree: tree, whole: tree}, LumaRegistry)
		a.add(registry.Findings...)
		a.add(audit.Unlisted(a.tree)...)
		return a.conclude(), nil
	}
	tasks := []task{own}
	for _, file := range registry.Zips {
		tasks = append(tasks, r.lumaTask(zipSource(dir, file), registry))
	}
	return tasks
}

func zipSource(dir string, file *store.File) source {
	return source{shown: display(filepath.Join(dir, filepath.FromSlash(file.Name))), zip: file}
}
