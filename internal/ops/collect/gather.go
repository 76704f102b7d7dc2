package collect

import (
	"cmp"
	"context"
	"net/url"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// gatherer finds the files.
type gatherer struct {
	Request
	run     *examine.Run
	mapping repath.Mapping
	disk    *disk
	// roots and searchPaths are names in the disk's tree, and home is the first root's folder.
	roots, searchPaths []string
	home               string
	// found holds what a search path or a guess gave for a path that names nothing.
	found map[sought]finding

	// The last round's tree and walk.
	tree *store.Tree
	walk *resolve.Walk
	// kept holds the files below home that the run's Keep globs match.
	kept []*store.File
}

type sought struct {
	file string
	kind asset.Kind
	path string
}

type finding struct {
	path    string
	guessed bool
}

func newGatherer(r *examine.Run, req Request, mapping repath.Mapping) *gatherer {
	return &gatherer{Request: req, run: r, mapping: mapping, disk: newDisk(r.Pool), found: map[sought]finding{}}
}

// gather walks again and again, until a walk has asked for nothing new.
func (g *gatherer) gather(ctx context.Context) (err error) {
	for _, folder := range g.SearchPaths {
		g.searchPaths = append(g.searchPaths, g.folderNamed(folder))
		if g.Guess {
			g.disk.ask(g.folderNamed(folder), true)
		}
	}
	// Most files lie below a root, so listing those folders at once saves a round for each level.
	for _, root := range g.Roots {
		g.disk.ask(g.folderNamed(filepath.Dir(root)), true)
	}
	g.home = g.folderNamed(filepath.Dir(g.Roots[0]))
	g.disk.entersHidden = len(g.run.Keep) > 0
	if _, err := g.disk.widen(ctx); err != nil {
		return err
	}
	for more := true; more; {
		if err := g.walkOnce(ctx); err != nil {
			return err
		}
		// What a search or a guess gives counts only once no earlier place can turn out to hold the file.
		hits := g.search()
		if more, err = g.disk.widen(ctx); err == nil && !more {
			if more = g.adopt(hits); !more && g.Guess {
				hits, err = g.guess(ctx)
				more = g.adopt(hits)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *gatherer) adopt(hits map[sought]finding) (anyNew bool) {
	for key, hit := range hits {
		if _, known := g.found[key]; !known {
			hit.path, _ = repath.CutArguments(hit.path)
			g.found[key], anyNew = hit, true
		}
	}
	return anyNew
}

func (g *gatherer) folderNamed(dir string) string {
	name := nameOf(examine.Absolute(dir))
	return cmp.Or(append(g.disk.find(name), name)...)
}

func (g *gatherer) options() resolve.Options {
	opts := g.run.Settings.Options
	opts.KeepUses, opts.Redirect = true, g.redirect
	return opts
}

func (g *gatherer) walkOnce(ctx context.Context) (err error) {
	if g.tree, err = g.disk.tree(ctx); err != nil {
		return err
	}
	g.roots = nil
	var roots []*store.File
	for _, root := range g.Roots {
		m, _ := g.tree.Locate(path.Join(g.folderNamed(filepath.Dir(root)), filepath.Base(root)))
		if m.File == nil {
			return usage.Errorf("the folder of %s cannot be listed", root)
		}
		g.roots, roots = append(g.roots, m.File.Name), append(roots, m.File)
	}
	g.kept = nil
	for _, file := range g.tree.Below(g.home) {
		if name, _ := cutFolder(file.Name, g.home); g.keeps(name) && !file.Special() {
			g.kept = append(g.kept, file)
		}
	}
	if g.walk, err = resolve.New(g.tree, g.run.Pool, g.options()).Walk(ctx, roots, g.kept); err != nil {
		return err
	}
	for i := range g.walk.Uses {
		if folder := g.folderOf(&g.walk.Uses[i]); folder != "" && g.isBelowRoot(folder) {
			g.disk.ask(folder, true)
		}
	}
	return nil
}

func (g *gatherer) keeps(name string) bool {
	return slices.ContainsFunc(g.run.Keep, func(glob string) bool {
		glob = path.Clean(filepath.ToSlash(glob))
		_, below := cutFolder(name, glob)
		return below || doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob+"/**", name)
	})
}

// folderOf returns the folder that a use names, if it names one.
func (g *gatherer) folderOf(u *resolve.Use) string {
	if u.Spelled != "" && u.From.Tree == g.tree && !format.SearchFor(u.Ref.Kind).Composes && g.tree.HasFolder(u.Spelled) {
		return u.Spelled
	}
	return ""
}

func (g *gatherer) isBelowRoot(name string) bool {
	for _, root := range g.roots {
		if _, below := cutFolder(name, path.Dir(root)); below {
			return true
		}
	}
	return false
}

// cutFolder returns a name from a folder on, which is "." for the folder itself.
func cutFolder(name, folder string) (rest string, below bool) {
	switch {
	case name == folder:
		return ".", true
	case folder == ".":
		return name, true
	case len(name) > len(folder) && name[len(folder)] == '/' && strings.HasPrefix(name, folder):
		return name[len(folder)+1:], true
	}
	return "", false
}

// redirect gives the path to try for one that a file holds.
func (g *gatherer) redirect(from *store.File, kind asset.Kind, written string) string {
	if from.Tree.Archive != nil {
		return written
	}
	written, arguments := repath.CutArguments(g.localize(from, kind, written))
	if found, ok := g.found[sought{from.Name, kind, written}]; ok {
		written = found.path
	}
	return written + arguments
}

// localize applies the mapping, and makes a path relative if it is absolute on this system.
func (g *gatherer) localize(from *store.File, kind asset.Kind, written string) string {
	if len(g.mapping) == 0 && repath.IsAnchored(written) {
		return written
	}
	folder := path.Dir(from.Name)
	written, _ = g.mapping.Apply(written, folder, g.home)
	absolute, arguments := repath.CutArguments(repath.Slashed(written))
	if name, ok := g.disk.servers.nameFor(from.Name, kind, absolute); ok {
		return resolve.Relative(folder, name) + arguments
	}
	if address, err := url.Parse(absolute); err == nil && address.Scheme == "file" {
		if absolute = address.Path; address.Host != "" && address.Host != "localhost" {
			absolute = "//" + address.Host + absolute
		} else if repath.HasDrive(strings.TrimPrefix(absolute, "/")) {
			absolute = strings.TrimPrefix(absolute, "/")
		}
	}
	switch isWindows, isShare := runtime.GOOS == "windows", strings.HasPrefix(absolute, "//"); {
	case isShare || repath.HasDrive(absolute):
		if !isWindows {
			return written
		}
	case !strings.HasPrefix(absolute, "/"), format.SearchFor(kind).Rooted != nil:
		return written
	case isWindows:
		absolute = filepath.VolumeName(pathOf(folder)) + absolute
	}
	return resolve.Relative(folder, nameOf(absolute)) + arguments
}

// search tries the search paths for each path that is not anchored and names nothing.
func (g *gatherer) search() map[sought]finding {
	hits := map[sought]finding{}
	for _, f := range g.walk.Faults {
		if !f.IsLost() || f.File.Tree != g.tree || f.Kind == resolve.Absolute || f.Kind == resolve.Remote || repath.IsAnchored(repath.Slashed(f.Path)) {
			continue
		}
		for _, folder := range g.searchPaths {
			if better, _ := f.Try(resolve.Relative(f.Folder(), path.Join(folder, repath.Slashed(f.Path)))); better != "" {
				hits[sought{f.File.Name, f.Ref.Kind, f.Path}] = finding{path: better}
				break
			}
		}
	}
	return hits
}

// starts returns the roots, and then the kept files that name others.
func (g *gatherer) starts() []string {
	starts := slices.Clone(g.roots)
	for _, file := range g.kept {
		if format.Of(file.Name).Readable() && !slices.Contains(g.roots, file.Name) {
			starts = append(starts, file.Name)
		}
	}
	return starts
}

// audit words the faults of the last walk, and offers its guesses.
func (g *gatherer) audit(ctx context.Context) (*audit.Result, error) {
	terms := kind.PlainTerms()
	return audit.Run(ctx, g.run.Pool, audit.Request{
		Settings: audit.Settings{Options: g.options(), Roots: g.starts()[1:]},
		Layout:   terms.Layout, Fallback: terms.Fallback, Tree: g.tree, Layer: g.roots[0],
	})
}

// guess takes the file that fits best for each path that names none.
func (g *gatherer) guess(ctx context.Context) (map[sought]finding, error) {
	lost := map[rule.Finding][]*resolve.Fault{}
	for _, f := range g.walk.Faults {
		if f.IsLost() && f.File.Tree == g.tree {
			lost[placeOf(f.File, f.Ref)] = append(lost[placeOf(f.File, f.Ref)], f)
		}
	}
	if len(lost) == 0 {
		return nil, nil
	}
	result, err := g.audit(ctx)
	if err != nil {
		return nil, err
	}
	hits := map[sought]finding{}
	for _, found := range result.Findings {
		if faults := lost[placeOnly(found)]; found.Fix.Path != "" && len(faults) == 1 {
			hits[sought{faults[0].File.Name, faults[0].Ref.Kind, faults[0].Path}] = finding{found.Fix.Path, true}
		}
	}
	return hits, nil
}

// placeOf returns a finding that says only where a path stands.
func placeOf(file *store.File, ref *asset.Ref) rule.Finding {
	return rule.Finding{File: file.Path, Line: ref.Line, Column: ref.Column, Site: ref.Site, Target: ref.Path}
}

func placeOnly(f rule.Finding) rule.Finding {
	return rule.Finding{File: f.File, Line: f.Line, Column: f.Column, Site: f.Site, Target: f.Target}
}
