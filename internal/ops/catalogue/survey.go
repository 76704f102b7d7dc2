package catalogue

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// discover finds what to check in a source. A folder that holds no package is checked as one itself.
func discover(ctx context.Context, r *examine.Run, s examine.Source) (batch, error) {
	switch {
	case s.Layer != "":
		return batch{tasks: []task{auditTask(r, s)}}, nil
	case s.Archive != nil:
		return batch{tasks: []task{zipTask(r, &zip{Source: s, name: "."})}}, nil
	}
	top := newFolder(r, s.Place, ".")
	b, zips, err := survey(ctx, r, top)
	if err != nil {
		return batch{}, err
	}
	// Zips are listed when their turn comes, except to learn whether there is any package at all.
	isPackage := len(b.tasks) == 0 && !slices.ContainsFunc(zips, func(z *zip) bool { return z.holdsPackage(ctx, r) })
	if isPackage {
		return batch{tasks: []task{checkTask(r, s, kind.Guess(top.evidence()))}}, nil
	}
	for _, z := range zips {
		b.tasks = append(b.tasks, zipTask(r, z))
	}
	slices.SortStableFunc(b.tasks, func(a, b task) int { return strings.Compare(a.Path+"/", b.Path+"/") })
	return b, nil
}

func checkTask(r *examine.Run, s examine.Source, k kind.Kind) task {
	return task{s, k, func(ctx context.Context) (outcome, error) {
		o, err := r.Open(ctx, s)
		if err != nil {
			return outcome{}, err
		}
		defer store.CloseReader(o)
		return only(r.Check(ctx, o, k))
	}}
}

// survey goes down a level at a time, and into no package.
func survey(ctx context.Context, r *examine.Run, top *folder) (b batch, zips []*zip, err error) {
	for level := []*folder{top}; len(level) > 0; {
		found := make([]finds, len(level))
		if err := r.Pool.Each(ctx, len(level), func(i int) { found[i] = level[i].survey(ctx) }); err != nil {
			return b, nil, err
		}
		level = nil
		for _, f := range found {
			level, zips = append(level, f.folders...), append(zips, f.zips...)
			b.tasks, b.strays = append(b.tasks, f.tasks...), append(b.strays, f.strays...)
		}
	}
	return b, zips, nil
}

// finds is what one folder holds.
type finds struct {
	batch
	folders []*folder
	zips    []*zip
}

func (f *folder) survey(ctx context.Context) (found finds) {
	switch k := kind.Of(f.evidence()); k {
	case nil:
	case kind.LumaRegistry:
		return finds{batch: batch{tasks: registryTasks(ctx, f.run, f.Place)}}
	default:
		return finds{batch: batch{tasks: []task{checkTask(f.run, examine.FolderSource(f.Place), k)}}}
	}
	top := f.list(".")
	if top.err != nil {
		found.strays = append(found.strays, rule.Unreadable(f.name, top.err))
	}
	var layers []string
	for _, entry := range top.entries {
		name, isZip, isLink := path.Join(f.name, entry.Name), format.Extension(entry.Name) == "zip", entry.Target != ""
		switch {
		case entry.Name == store.GitFolder, isResourceFork(entry.Name):
		case entry.Mode.IsDir() && !isLink:
			found.folders = append(found.folders, newFolder(f.run, f.Below(entry.Name), name))
		case format.Of(entry.Name) == format.USD:
			layers = append(layers, name)
		case isZip && f.mayRead(entry):
			if file, err := f.stat(entry.Name); err == nil {
				found.zips = append(found.zips, &zip{Source: examine.ZipSource(f.Place, file), name: name})
			} else {
				found.strays = append(found.strays, rule.Unreadable(name, err))
			}
		case isOtherArchive(entry.Name):
			found.strays = append(found.strays, rule.Finding{
				Rule: rule.DefinitionMissing, File: name, Mild: true, Message: "is an archive that usdreach does not open, so no package in it was checked",
				Hint: "Unpack it and check the folder, or publish a zip.",
			})
		case isLink && (isZip || f.leadsToFolder(entry)):
			found.strays = append(found.strays, rule.Finding{
				Rule: rule.Symlink, File: name, Mild: true, Message: "is a symbolic link, so no package behind it was checked",
				Hint: "Name it on the command line to check it.",
			})
		}
	}
	found.strays = append(found.strays, strayLayers(layers)...)
	return found
}

// isResourceFork recognises the ._name files that macOS leaves beside each file on foreign disks and in zips.
func isResourceFork(name string) bool { return strings.HasPrefix(path.Base(name), "._") }

func isOtherArchive(name string) bool {
	return slices.Contains([]string{"tar", "tgz", "tbz2", "txz", "7z", "rar"}, format.Extension(name)) ||
		format.Extension(strings.TrimSuffix(name, path.Ext(name))) == "tar"
}

func strayLayers(names []string) []rule.Finding {
	message := "belongs to no package, so it was not checked"
	switch {
	case len(names) == 0:
		return nil
	case len(names) > 1:
		message = "belongs to no package, like " + words.Count(len(names)-1, "more USD file") + " beside it, so they were not checked"
	}
	return []rule.Finding{{
		Rule: rule.DefinitionMissing, File: names[0], Mild: true, Message: message,
		Hint: "If a package lost its " + kind.SimReady.Manifest() + ", restore it or run `usdreach seal`.",
	}}
}

// registryTasks returns the task for a registry itself, then one for each of its zips.
func registryTasks(ctx context.Context, r *examine.Run, place examine.Place) []task {
	s := examine.FolderSource(place)
	o, err := r.Open(ctx, s)
	if err != nil {
		return []task{{s, kind.LumaRegistry, func(context.Context) (outcome, error) { return outcome{}, err }}}
	}
	r.Hold(o)
	within := *r
	within.Against.Registry = luma.ReadRegistry(o.Tree)
	tasks := []task{{s, kind.LumaRegistry, func(ctx context.Context) (outcome, error) { return only(within.Check(ctx, o, kind.LumaRegistry)) }}}
	for _, file := range within.Against.Registry.Zips {
		tasks = append(tasks, checkTask(&within, examine.ZipSource(place, file), kind.Luma))
	}
	return tasks
}
