// Package rewrite changes the paths in a file of a package, whatever its format, and proves that it did so by reading
// the result. It writes nothing: a change is a patch, and the changed file a view of the old one.
package rewrite

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/obj"
	"github.com/usdreach/usdreach/internal/store"
)

// Path is a file path, as one kind of use in a file has it.
type Path struct {
	Kind asset.Kind
	File string
}

// Changes is what is to change in one file.
type Changes struct {
	// Cancelled, if set, replaces the paths of deleted and reordered arcs.
	Cancelled func(path string) string

	paths map[Path]string
	// refs tell the format, and the prefix that a MaterialX document inherits. Without any, the file is a layer.
	refs []*asset.Ref
}

// Add has path written for old, which is ref's file path or, after mtllib, one of several.
func (c *Changes) Add(ref *asset.Ref, old, path string) {
	if c.paths == nil {
		c.paths = map[Path]string{}
	}
	c.paths[Path{ref.Kind, old}], c.refs = path, append(c.refs, ref)
}

func (c *Changes) replace(kind asset.Kind, path string) string {
	if kind == asset.Cancelled && c.Cancelled != nil {
		return c.Cancelled(path)
	}
	return cmp.Or(c.paths[Path{kind, path}], path)
}

// File returns the patch that makes the changes, and those that the file's format has no way to spell.
func File(file *store.File, changes *Changes) (patch asset.Patch, unmade []Path, err error) {
	r, err := file.OpenAt()
	if err != nil {
		return nil, nil, err
	}
	defer store.CloseReader(r)
	original := io.NewSectionReader(r, 0, file.Size)
	if file.Size <= smallFile {
		data, err := readAll(original)
		if err != nil {
			return nil, nil, err
		}
		original = io.NewSectionReader(bytes.NewReader(data), 0, file.Size)
	}
	f := formatOf(original, changes.refs)
	if patch, err = f.rewrite(original, changes.replace); err != nil || patch == nil && len(changes.paths) == 0 {
		return nil, nil, err
	}
	before, err := f.read(original)
	if err != nil {
		return nil, nil, err
	}
	after, err := f.read(patch.Apply(original, file.Size))
	if err != nil {
		return nil, nil, fmt.Errorf("with its new paths it would not be valid: %w", err)
	}
	if unmade, err = changes.compare(before, after); err != nil {
		return nil, nil, err
	}
	return patch, unmade, nil
}

// smallFile is the size up to which a file is read only once for all three passes.
const smallFile = 256 << 10

// compare holds a rewritten file's paths against those intended.
func (c *Changes) compare(before, after []asset.Ref) (unmade []Path, err error) {
	if len(before) != len(after) {
		return nil, errors.New("it would gain or lose paths in being rewritten")
	}
	made := map[Path]bool{}
	for i, old := range before {
		olds, got := []string{old.File()}, []string{after[i].File()}
		if old.Kind == asset.OBJLibrary && c.replace(old.Kind, old.File()) == old.File() {
			olds, got = obj.SplitLibraries(old.File()), obj.SplitLibraries(after[i].File())
		}
		if old.Kind != after[i].Kind || old.Site != after[i].Site || len(olds) != len(got) {
			return nil, fmt.Errorf("%s would change its place in being rewritten", old.Path)
		}
		for j, path := range olds {
			switch want := c.replace(old.Kind, path); {
			case isSpelling(got[j], want, old.Kind):
				if _, seen := made[Path{old.Kind, path}]; !seen {
					made[Path{old.Kind, path}] = true
				}
			case got[j] == path:
				made[Path{old.Kind, path}] = false
			default:
				return nil, fmt.Errorf("%s would be read back as %s", want, got[j])
			}
		}
	}
	for path := range c.paths {
		if !made[path] {
			unmade = append(unmade, path)
		}
	}
	slices.SortFunc(unmade, func(a, b Path) int { return strings.Compare(a.File, b.File) })
	return unmade, nil
}

func isSpelling(got, want string, kind asset.Kind) bool {
	if kind == asset.MaterialXFile { // a fileprefix decides whether it starts with ./
		got, want = strings.TrimPrefix(got, "./"), strings.TrimPrefix(want, "./")
	}
	return got == string(textenc.Repair([]byte(want)))
}

// Patched returns a file as a patch leaves it.
func Patched(file *store.File, patch asset.Patch) store.Content {
	return store.Content{Size: patch.Size(file.Size), OpenAt: func() (store.ReaderAtCloser, error) {
		r, err := file.OpenAt()
		if err != nil {
			return nil, err
		}
		return struct {
			io.ReaderAt
			io.Closer
		}{patch.Apply(r, file.Size), r}, nil
	}}
}

// Cancelled returns the paths of the arcs that a layer deletes or reorders. One that cannot be read has none.
func Cancelled(layer *store.File) (paths []string) {
	r, err := layer.OpenAt()
	if err != nil {
		return nil
	}
	defer store.CloseReader(r)
	original := io.NewSectionReader(r, 0, layer.Size)
	_, _ = formatOf(original, nil).rewrite(original, func(kind asset.Kind, path string) string {
		if kind == asset.Cancelled {
			paths = append(paths, path)
		}
		return path
	})
	slices.Sort(paths)
	return slices.Compact(paths)
}
