package reach

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// survey is what one folder or zip of a catalogue holds.
type survey struct {
	tasks []task
	// folders and zips are yet to be surveyed.
	folders, zips []string
	registry      string
	// strays holds the findings about what belongs to no package. Their File is a path for reports.
	strays []rule.Finding
}

// discover finds the packages that a path given to Check stands for.
func (r *run) discover(ctx context.Context, s source) ([]task, error) {
	if s.layer != "" {
		return r.auditTask(ctx, s)
	}
	var all survey
	if s.zip != nil {
		all = r.surveyZip(s, true)
	} else if err := r.surveyBelow(ctx, s.folder, &all); err != nil {
		return nil, err
	}
	if len(all.tasks) == 0 {
		if s.zip == nil && exists(s.folder, luma.ManifestName) && !exists(s.folder, simready.MetadataFolder) {
			return []task{r.lumaTask(s, r.registry)}, nil
		}
		return []task{r.simReadyTask(s)}, nil
	}
	slices.SortStableFunc(all.tasks, func(a, b task) int { return strings.Compare(a.path+"/", b.path+"/") })
	if len(all.strays) > 0 {
		all.tasks = append(all.tasks, straysTask(s, all.strays))
	}
	return all.tasks, nil
}

func exists(dir string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, filepath.FromSlash(name)))
		return err == nil
	})
}

func (r *run) surveyBelow(ctx context.Context, top string, all *survey) error {
	// A package that only lost its definition is no catalogue, whatever lies inside it.
	if !exists(top, simready.DefinitionName) && exists(top, simready.BOMPath, simready.RootsPath) {
		return nil
	}
	for folders, zips := []string{top}, []string(nil); len(folders)+len(zips) > 0; {
		level := make([]survey, len(folders)+len(zips))
		err := r.pool.Each(ctx, len(level), func(i int) {
			if i < len(folders) {
				level[i] = r.surveyFolder(folders[i])
			} else if file, err := store.OpenFile(zips[i-len(folders)]); err == nil {
				level[i] = r.surveyZip(source{shown: display(zips[i-len(folders)]), zip: file}, false)
			} else {
				level[i].strays = []rule.Finding{rule.Unreadable(display(zips[i-len(folders)]), err)}
			}
		})
		if err != nil {
			return err
		}
		folders, zips = nil, nil
		for _, s := range level {
			if s.registry != "" {
				s.tasks = r.registryTasks(ctx, s.registry)
			}
			folders, zips = append(folders, s.folders...), append(zips, s.zips...)
			all.tasks, all.strays = append(all.tasks, s.tasks...), append(all.strays, s.strays...)
		}
	}
	return nil
}

func (r *run) surveyFolder(dir string) (s survey) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		s.strays = append(s.strays, rule.Unreadable(display(dir), err))
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	// Only a regular file is read, since a link could lead anywhere.
	reads := func(name string, test func(*store.File) bool) bool {
		file, err := store.OpenFile(filepath.Join(dir, name))
		i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
		return err == nil && (entries[i].Type().IsRegular() || r.opts.FollowSymlinks) && test(file)
	}
	switch {
	case has(simready.DefinitionName), has(simready.MetadataFolder) && isHalfSealed(dir):
		return survey{tasks: []task{r.simReadyTask(folderSource(dir))}}
	case has(luma.IndexName) && reads(luma.IndexName, luma.IsIndex),
		has(luma.ManifestsFolder) && has(luma.PackagesFolder) && (has(luma.IndexName) || holdsListing(dir)):
		return survey{registry: dir}
	case has(luma.ManifestName) && (has(luma.RuntimeFolder) || reads(luma.ManifestName, luma.IsManifest)):
		return survey{tasks: []task{r.lumaTask(folderSource(dir), r.registry)}}
	}
	var layers []string
	for _, entry := range entries {
		full := filepath.Join(dir, entry.Name())
		isZip := format.Extension(entry.Name()) == "zip"
		switch {
		case entry.Name() == store.GitFolder:
		case entry.IsDir():
			s.folders = append(s.folders, full)
		case format.Of(entry.Name()) == format.USD:
			layers = append(layers, entry.Name())
		case isZip && (entry.Type().IsRegular() || entry.Type()&fs.ModeSymlink != 0 && r.opts.FollowSymlinks):
			s.zips = append(s.zips, full)
		case entry.Type()&fs.ModeSymlink != 0 && (isZip || isFolder(full)):
			s.strays = append(s.strays, rule.Finding{
				Rule: rule.Symlink, File: display(full), Mild: true, Message: "is a symbolic link, so no package behind it was checked",
				Hint: "Name it on the command line to check it.",
			})
		}
	}
	if len(layers) > 0 {
		s.strays = append(s.strays, strayLayers(display(filepath.Join(dir, layers[0])), len(layers)))
	}
	return s
}

func isHalfSealed(dir string) bool {
	return holds(filepath.Join(dir, simready.MetadataFolder), func(e fs.DirEntry) bool { return simready.IsTemporary(e.Name()) })
}

// holdsListing recognises a registry that lost its index.
func holdsListing(dir string) bool {
	dir = filepath.Join(dir, luma.ManifestsFolder)
	return holds(dir, func(e fs.DirEntry) bool { return e.IsDir() && exists(dir, e.Name()+"/"+luma.IndexName) })
}

// holds looks into a folder, but not through a link. One that cannot be listed is reported when it is surveyed.
func holds(dir string, test func(fs.DirEntry) bool) bool {
	if info, err := os.Lstat(dir); err != nil || !info.IsDir() {
		return false
	}
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, test)
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// surveyZip finds the packages in a zip. One that the user named is taken for a Luma package on less evidence.
func (r *run) surveyZip(zip source, named bool) (s survey) {
	tree, err := zip.zip.OpenZip()
	if err != nil {
		if luma.NamedLikeZip(zip.zip.Name) {
			return survey{tasks: []task{r.lumaTask(zip, r.registry)}}
		}
		return survey{tasks: []task{r.simReadyTask(zip)}}
	}
	defer store.CloseReader(tree)
	folders := definitionFolders(tree)
	if len(folders) == 0 && isLumaZip(tree, zip.zip.Name, named) {
		return survey{tasks: []task{r.lumaTask(zip, r.registry)}}
	}
	if len(folders) > 1 {
		zip.shared = shareZip(zip.zip, len(folders))
	}
	packaged := map[*store.File]bool{}
	for _, folder := range folders {
		inner := zip
		if folder != "." {
			inner.inside = folder
		}
		if len(folders) > 1 {
			inner.shown += "/" + folder
		}
		s.tasks = append(s.tasks, r.simReadyTask(inner))
		for _, file := range tree.Below(folder) {
			packaged[file] = true
		}
	}
	var layers []string
	for _, file := range tree.Files {
		if !packaged[file] && format.Of(file.Name) == format.USD && !strings.HasPrefix(file.Name, "__MACOSX/") {
			layers = append(layers, file.Name)
		}
	}
	if len(layers) > 0 {
		s.strays = []rule.Finding{strayLayers(zip.shown+"/"+layers[0], len(layers))}
	}
	return s
}

func isLumaZip(tree *store.Tree, name string, named bool) bool {
	top := wrapperOf(tree)
	if tree.File(simready.BOMPath) != nil || tree.File(simready.RootsPath) != nil {
		return false
	}
	if file := tree.File(path.Join(top, luma.ManifestName)); file != nil {
		return named || luma.NamedLikeZip(name) || tree.HasFolder(path.Join(top, luma.RuntimeFolder)) || luma.IsManifest(file)
	}
	hasLayers := slices.ContainsFunc(tree.Files, func(f *store.File) bool { return format.Of(f.Name) == format.USD })
	hasRuntime := tree.HasFolder(luma.RuntimeFolder) || tree.HasFolder(path.Join(top, luma.RuntimeFolder))
	return luma.NamedLikeZip(name) && (hasRuntime || !hasLayers) || named && hasRuntime
}

func strayLayers(first string, count int) rule.Finding {
	message := "belongs to no package, so it was not checked"
	if count > 1 {
		message = "belongs to no package, like " + words.Count(count-1, "more USD file") + " beside it, so they were not checked"
	}
	return rule.Finding{
		Rule: rule.DefinitionMissing, File: first, Mild: true, Message: message,
		Hint: "If a package lost its " + simready.DefinitionName + ", restore it or run `usdreach seal`.",
	}
}

// straysTask reports what belongs to no package, as a package of kind Folder.
func straysTask(s source, strays []rule.Finding) task {
	return task{path: s.shown, kind: Folder, examine: func(context.Context) (*draft, error) {
		d := &draft{Package: Package{Strays: true}, findings: slices.Clone(strays)}
		if s.zip == nil {
			d.Base = s.shown
		}
		for i := range d.findings {
			d.findings[i].File = strings.TrimPrefix(d.findings[i].File, strings.TrimSuffix(s.shown, "/")+"/")
		}
		return d, nil
	}}
}
