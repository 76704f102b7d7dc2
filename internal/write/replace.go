package write

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Replacement is a file of a folder on disk, and what is to take its place.
type Replacement struct{ Old, New *store.File }

const replacementPrefix = store.TemporaryPrefix + "fix-"

// IsUnfinished reports whether a path in a package is a temporary file that an unfinished Replace left.
func IsUnfinished(name string) bool { return strings.HasPrefix(path.Base(name), replacementPrefix) }

var (
	errLink     = errors.New("it is a link, and nothing is written through one")
	errReadBack = errors.New("what was written does not read back the same")
)

// Replace changes files of tree, which lists dir. It writes each beside the old one and reads it back, and only then
// renames them all, in order: so a full disk changes nothing, and a crash leaves each file old or new. It first removes
// what such a crash left.
func Replace(ctx context.Context, pool *work.Pool, dir string, tree *store.Tree, files []Replacement) error {
	const lockName = replacementPrefix + "lock"
	leftovers := slices.DeleteFunc(slices.Clone(tree.Files), func(f *store.File) bool { return !IsUnfinished(f.Name) })
	if len(files)+len(leftovers) == 0 {
		return nil
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return writeError(dir, err)
	}
	defer store.CloseReader(root)
	unlock, err := lock(root, lockName)
	if err != nil {
		return writeError(dir, err)
	}
	defer unlock()
	for _, file := range leftovers {
		if file.Name == lockName {
			continue
		}
		if err := step("clean", func() error { return root.Remove(file.Name) }); err != nil && !os.IsNotExist(err) {
			return writeError(filepath.Join(dir, file.Name), err)
		}
	}
	r := replacer{root: root, dir: dir, files: files, staged: make([]string, len(files))}
	defer r.discard()
	if err := r.stage(ctx, pool); err != nil {
		return err
	}
	return r.swap()
}

type replacer struct {
	root   *os.Root
	dir    string
	files  []Replacement
	staged []string // the temporary name of each file that has one
}

func (r *replacer) blame(i int, err error) error {
	if errors.Is(err, store.ErrChanged) {
		err = ErrOvertaken
	}
	return writeError(filepath.Join(r.dir, r.files[i].Old.Name), err)
}

func (r *replacer) stage(ctx context.Context, pool *work.Pool) error {
	b, err := newBatch(r.root, len(r.files))
	if err != nil {
		return writeError(r.dir, err)
	}
	defer b.close()
	for _, file := range r.files {
		pool.Bytes.Add(2 * file.New.Size)
	}
	if err := each(ctx, pool, len(r.files), func(ctx context.Context, i int) error {
		if err := r.stageOne(ctx, pool, b, i); err != nil {
			return r.blame(i, err)
		}
		return nil
	}); err != nil {
		return err
	}
	if err := b.flush(r.root, nil); err != nil {
		return writeError(r.dir, err)
	}
	for i, file := range r.files {
		if err := file.Old.Unchanged(); err != nil {
			return r.blame(i, err)
		}
	}
	return ctx.Err()
}

func (r *replacer) stageOne(ctx context.Context, pool *work.Pool, b batch, i int) error {
	file := r.files[i]
	if info, err := r.root.Lstat(file.Old.Name); err != nil {
		return err
	} else if !info.Mode().IsRegular() {
		return errLink
	}
	r.staged[i] = path.Join(path.Dir(file.Old.Name), replacementPrefix+rand.Text())
	written, read := crc32.NewIEEE(), crc32.NewIEEE()
	if err := b.createLike(r.root, r.staged[i], file.Old.Name, func(w io.Writer) error {
		return pour(ctx, pool, io.MultiWriter(w, written), file.New)
	}); err != nil {
		return cmp.Or(file.Old.Unchanged(), err)
	}
	back, err := r.root.Open(r.staged[i])
	if err != nil {
		return err
	}
	defer store.CloseReader(back)
	if err := copyAll(read, pool.Reader(ctx, back)); err != nil || read.Sum32() == written.Sum32() {
		return err
	}
	return errReadBack
}

func (r *replacer) swap() error {
	folders := map[string]bool{}
	for i, file := range r.files {
		// Checked again, since renaming thousands of files takes a while.
		err := file.Old.Unchanged()
		if err == nil {
			err = rename(r.root, r.staged[i], file.Old.Name)
		}
		if err != nil {
			return r.blame(i, err)
		}
		r.staged[i], folders[path.Dir(file.Old.Name)] = "", true
	}
	b, err := newBatch(r.root, len(folders))
	if err == nil {
		defer b.close()
		err = b.flush(r.root, slices.Collect(maps.Keys(folders)))
	}
	if err != nil {
		return writeError(r.dir, err)
	}
	return nil
}

func (r *replacer) discard() {
	for _, name := range r.staged {
		if name != "" {
			_ = r.root.Remove(name) // the next run removes it otherwise
		}
	}
}
