package reach

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// source is a path that the user gave: a folder, a zip, or one layer in a folder.
type source struct {
	// shown is the path for reports.
	shown  string
	folder string
	layer  string
	// focus is set with layer.
	focus *store.Focus
	zip   *store.File
	// inside is the package's folder within the zip, if it is not at the top.
	inside string
	// shared is set when the zip holds other packages too.
	shared *sharedZip
}

// sharedZip lists a zip once for all its packages, and closes it after the last.
type sharedZip struct {
	list  func() (*store.Tree, error)
	users atomic.Int64
}

func shareZip(file *store.File, users int) *sharedZip {
	z := &sharedZip{list: sync.OnceValues(file.OpenZip)}
	z.users.Store(int64(users))
	return z
}

func (s source) listZip() (*store.Tree, error) {
	if s.shared != nil {
		return s.shared.list()
	}
	return s.zip.OpenZip()
}

func folderSource(dir string) source { return source{shown: display(dir), folder: dir} }

func display(name string) string { return filepath.ToSlash(filepath.Clean(name)) }

func absolute(name string) string {
	if full, err := filepath.Abs(name); err == nil {
		return full
	}
	return name
}

// openGiven returns a file or folder that the user named, or a *UsageError.
func openGiven(name string) (*store.File, error) {
	file, err := store.OpenFile(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, usage("%s does not exist", name)
	case err != nil:
		return nil, usage("%s cannot be opened: %s", name, rule.Cause(err))
	}
	return file, nil
}

func identify(name string) (source, error) {
	file, err := openGiven(name)
	switch base := filepath.Base(name); {
	case err != nil:
		return source{}, err
	case file.Mode.IsDir():
		return folderSource(name), nil
	case file.Special():
		return source{}, usage("%s cannot be opened: %v", name, store.ErrSpecial)
	case base == simready.DefinitionName, base == luma.ManifestName, base == luma.IndexName:
		return folderSource(filepath.Dir(name)), nil
	case format.Of(base).Readable():
		return source{shown: display(name), folder: filepath.Dir(name), layer: base, focus: &store.Focus{}}, nil
	case format.Extension(base) == "zip" || startsLikeZip(file):
		return source{shown: display(name), zip: file}, nil
	}
	return source{}, usage("%s is no folder, zip, USD layer or package definition", name)
}

func startsLikeZip(file *store.File) bool {
	r, err := file.Open()
	if err != nil {
		return false
	}
	defer store.CloseReader(r)
	head := make([]byte, len(store.LocalHeaderMagic))
	_, err = io.ReadFull(r, head)
	return err == nil && string(head) == store.LocalHeaderMagic
}

// identifyFolder is identify for the commands that write.
func identifyFolder(name string) (source, error) {
	s, err := identify(name)
	if err == nil && (s.zip != nil || s.layer != "") {
		err = usage("%s is not a folder", name)
	}
	return s, err
}

// opened is a source's files.
type opened struct {
	source
	tree *store.Tree
	// whole is the tree of all the folder or zip, which must be closed.
	whole *store.Tree
}

func (o *opened) close() {
	if o.shared == nil || o.shared.users.Add(-1) == 0 {
		store.CloseReader(o.whole)
	}
}

var errPointer = errors.New("a Git LFS pointer")

func (r *run) open(ctx context.Context, s source) (*opened, error) {
	o := &opened{source: s}
	var err error
	if s.zip == nil {
		o.whole, err = store.OpenFocused(ctx, r.pool, s.folder, r.opts.FollowSymlinks, s.focus)
	} else if o.whole, err = s.listZip(); err != nil && s.zip.IsPointer() {
		err = errPointer
	}
	if err != nil {
		return nil, err
	}
	if s.zip != nil && s.inside == "" {
		// People zip a package's folder as often as its contents.
		if found := definitionFolders(o.whole); len(found) == 1 && wrapperOf(o.whole) == strings.Split(found[0], "/")[0] {
			o.inside = found[0]
		}
	}
	if o.tree = o.whole; o.inside != "" {
		o.tree = o.whole.Sub(o.inside)
	}
	return o, nil
}

// unopened reports a package that could not even be listed.
func unopened(err error) rule.Finding {
	f := rule.Unreadable("", err)
	if errors.Is(err, errPointer) {
		f = rule.Pointer("")
	}
	f.Message = "the package " + f.Message
	return f
}

// definitionFolders returns the outermost folders of a zip that hold a definition. The top is ".".
func definitionFolders(tree *store.Tree) (folders []string) {
	for _, file := range tree.Files {
		if path.Base(file.Name) != simready.DefinitionName {
			continue
		}
		outermost := path.Dir(file.Name)
		for above := outermost; above != "."; {
			if above = path.Dir(above); tree.File(path.Join(above, simready.DefinitionName)) != nil {
				outermost = above
			}
		}
		folders = append(folders, outermost)
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// wrapperOf returns the one folder that holds all of a zip's files, or "". The Finder's own folder does not count.
func wrapperOf(tree *store.Tree) (wrapper string) {
	for _, file := range tree.Files {
		switch top, _, inFolder := strings.Cut(file.Name, "/"); {
		case top == "__MACOSX":
		case !inFolder || wrapper != "" && top != wrapper:
			return ""
		default:
			wrapper = top
		}
	}
	return wrapper
}

// within reports whether name is dir or lies below it, by the file system's own account. name need not exist.
func within(name, dir string) bool {
	top, err := os.Stat(dir)
	if err != nil {
		return false
	}
	at := absolute(name)
	for ; at != filepath.Dir(at); at = filepath.Dir(at) {
		if real, err := filepath.EvalSymlinks(at); err == nil {
			at = real
			break
		}
	}
	for {
		if info, err := os.Stat(at); err == nil && os.SameFile(info, top) {
			return true
		}
		if at == filepath.Dir(at) {
			return false
		}
		at = filepath.Dir(at)
	}
}
