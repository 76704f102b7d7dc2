package fix

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/rewrite"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// mender holds the changes so far. They are always to the original files, however many audits led to them.
type mender struct {
	run      *examine.Run
	original *examine.Opened
	mapping  repath.Mapping
	guess    bool
	files    map[*store.File]*file
	// patched holds the files on disk that the last overlay changed.
	patched map[*store.File]asset.Patch
}

// file is an original file, and its changes.
type file struct {
	*store.File
	// changes goes by the original path, and made by what the last patch has in its place.
	changes map[rewrite.Path]*change
	made    map[rewrite.Path][]*change
	patch   asset.Patch
	stale   bool
	// failure says why the file cannot be rewritten at all.
	failure string
	// cancels lists the paths of the arcs that it deletes or reorders, once scanned is set.
	cancels []string
	scanned bool
}

type change struct {
	Change
	// folder is the one that the path counts from.
	folder string
	// revisions counts how often New itself turned out to be faulty, as a mapped path in the wrong case is.
	revisions int
}

// encoding stands for the change to a file's encoding among those to its paths.
var encoding = rewrite.Path{}

// fileFor returns the original of a file of any overlay.
func (m *mender) fileFor(current *store.File) *file {
	original := m.originalOf(current)
	if m.files[original] == nil {
		m.files[original] = &file{File: original, changes: map[rewrite.Path]*change{}}
	}
	return m.files[original]
}

func (m *mender) originalOf(current *store.File) *store.File {
	tree := m.original.Tree
	if archive := current.Tree.Archive; archive != nil {
		tree, _ = m.originalOf(archive).Entries() // the overlay's was made from it
	}
	original := tree.File(current.Name)
	return cmp.Or(original.Original, original)
}

// spelled is the key for a path as it is read back.
func spelled(kind asset.Kind, path string) rewrite.Path {
	if kind == asset.MaterialXFile {
		path = strings.TrimPrefix(path, "./")
	}
	return rewrite.Path{Kind: kind, File: path}
}

func (f *file) block(c *change, obstacle string) {
	c.Obstacle, f.stale = obstacle, true
}

// overlay returns the package with all changes that can be made, and blocks the others.
func (m *mender) overlay(ctx context.Context) (*store.Tree, error) {
	stale := slices.DeleteFunc(slices.Collect(maps.Values(m.files)), func(f *file) bool { return !f.stale })
	if err := m.run.Pool.Each(ctx, len(stale), func(i int) {
		if m.isLink(stale[i].Outermost()) {
			stale[i].failure = "it is a link to outside the folder, and nothing is written through one"
		}
		stale[i].rewrite()
	}); err != nil {
		return nil, err
	}
	patches := map[*store.File]asset.Patch{}
	for _, f := range m.files {
		if f.patch != nil {
			patches[f.File] = f.patch
		}
	}
	var failed map[*store.File]error
	m.patched, failed = rewrite.Lift(patches)
	for _, f := range m.files {
		if err := failed[f.Outermost()]; err != nil {
			f.fail(err.Error())
		}
	}
	contents := map[string]store.Content{}
	for file, patch := range m.patched {
		contents[file.Name] = rewrite.Patched(file, patch)
	}
	return m.original.Tree.With(contents), nil
}

// isLink reports whether a file is a link that the run's options follow.
func (m *mender) isLink(file *store.File) bool {
	if !m.run.FollowSymlinks || m.original.Place.Dir == "" {
		return false
	}
	info, err := os.Lstat(filepath.Join(m.original.Place.Dir, file.Name))
	return err == nil && !info.Mode().IsRegular()
}

func (f *file) fail(why string) {
	f.failure, f.patch, f.made, f.stale = why, nil, nil, false
	for _, c := range f.changes {
		c.Obstacle = cmp.Or(c.Obstacle, why)
	}
}

func (f *file) rewrite() {
	if f.failure != "" {
		f.fail(f.failure)
		return
	}
	f.patch, f.made, f.stale = nil, map[rewrite.Path][]*change{}, false
	changes, cancelled := &rewrite.Changes{}, map[string]string{}
	changes.Cancelled = func(path string) string { return cmp.Or(cancelled[path], path) }
	for key, c := range f.changes {
		switch {
		case c.Obstacle != "":
			continue
		case key.Kind == asset.Cancelled:
			cancelled[c.Old] = c.New
		case key != encoding:
			changes.Add(&c.Ref, c.Old, c.New)
		}
		f.made[spelled(key.Kind, c.New)] = append(f.made[spelled(key.Kind, c.New)], c)
	}
	if len(f.made) == 0 {
		return
	}
	patch, unmade, err := rewrite.File(f.File, changes)
	if err != nil {
		f.fail(rule.Cause(err))
		return
	}
	for _, path := range unmade {
		f.block(f.changes[path], "its format has no way to spell the new path there")
	}
	if f.patch = patch; f.stale {
		f.rewrite()
	}
}

// replacements puts first the layers that cancel an arc. A run that is killed after mending the arc, but before them,
// would leave no sign for the next that they must follow.
func (m *mender) replacements(mended *store.Tree) (files []write.Replacement) {
	isLate := map[*store.File]int{}
	for file := range m.patched {
		files, isLate[file] = append(files, write.Replacement{Old: file, New: mended.File(file.Name)}), 1
	}
	for _, f := range m.files {
		for key := range f.changes {
			if key.Kind == asset.Cancelled {
				isLate[f.Outermost()] = 0
			}
		}
	}
	slices.SortFunc(files, func(a, b write.Replacement) int {
		return cmp.Or(isLate[a.Old]-isLate[b.Old], strings.Compare(a.Old.Name, b.Old.Name))
	})
	return files
}

func (m *mender) list() (made, skipped []Change) {
	for _, f := range m.files {
		for _, c := range f.changes {
			if c.Obstacle == "" {
				made = append(made, c.Change)
			} else {
				skipped = append(skipped, c.Change)
			}
		}
	}
	slices.SortFunc(made, Compare)
	slices.SortFunc(skipped, Compare)
	return made, skipped
}

// Compare orders changes as reports list them.
func Compare(a, b Change) int {
	return cmp.Or(strings.Compare(a.File, b.File), a.Ref.Line-b.Ref.Line, a.Ref.Column-b.Ref.Column,
		strings.Compare(a.Old, b.Old), strings.Compare(string(a.Ref.Kind), string(b.Ref.Kind)))
}
