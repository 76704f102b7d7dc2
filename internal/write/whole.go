package write

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/store"
)

// Beside returns the folder in which a zip or a copy is made. Its name is fixed, so that two runs meet at its lock
// and the next clears what a killed one left. Nothing in it ends in .zip, so nothing takes a part for a package.
func Beside(name string) string {
	return filepath.Join(filepath.Dir(name), store.TemporaryPrefix+filepath.Base(name)+".part")
}

// Whether what is made may take the place of something.
const replacing, onlyNew = true, false

func makeFile(ctx context.Context, name string, replace bool, fill func(io.Writer) error) error {
	return makeWhole(ctx, name, replace, func(parent *os.Root, temporary string) error {
		return batch{}.createLike(parent, temporary, filepath.Base(name), fill)
	})
}

// makeWhole lets build make a file or folder under a temporary name in parent, and then gives it its name.
func makeWhole(ctx context.Context, name string, replace bool, build func(parent *os.Root, temporary string) error) (err error) {
	defer func() {
		if err != nil {
			err = cmp.Or(ctx.Err(), writeError(name, err))
		}
	}()
	dir, base := filepath.Dir(filepath.Clean(name)), filepath.Base(name)
	if err := step("mkdir", func() error { return os.MkdirAll(dir, 0o777) }); err != nil {
		return err
	}
	parent, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer store.CloseReader(parent)
	workshop := Beside(base)
	leave, err := enter(parent, workshop)
	if err != nil {
		return err
	}
	defer leave()
	checkFree := func() error {
		if _, err := parent.Lstat(base); err == nil && !replace {
			return ErrExists
		}
		return nil
	}
	if err := cmp.Or(checkFree(), step("clean", func() error { return clearOut(parent, workshop) })); err != nil {
		return err
	}
	// The name is this run's own, so that no two runs mix their files even on a disk without locks.
	temporary := path.Join(workshop, rand.Text())
	if err = build(parent, temporary); err == nil {
		if err = checkFree(); err == nil {
			err = rename(parent, temporary, base)
		}
	}
	if err != nil {
		_ = parent.RemoveAll(temporary) // the next run removes it otherwise
		return err
	}
	syncFolder(parent, ".")
	return nil
}

// enter makes the workshop and locks it. leave removes it, unless something is left in it.
func enter(parent *os.Root, workshop string) (leave func(), err error) {
	if info, err := parent.Lstat(workshop); err == nil && !info.IsDir() {
		_ = parent.Remove(workshop) // making the lock fails if it stays
	}
	if err := parent.Mkdir(workshop, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	unlock, err := lock(parent, path.Join(workshop, lockName))
	if errors.Is(err, fs.ErrNotExist) { // another run has just left
		err = ErrBusy
	}
	return func() {
		unlock()
		_ = parent.Remove(workshop)
	}, err
}

// clearOut removes what killed runs left. Each part first loses its name, so that a run which still lives, on a disk
// without locks, cannot publish it half removed.
func clearOut(parent *os.Root, workshop string) error {
	entries, err := fs.ReadDir(parent.FS(), workshop)
	for _, entry := range entries {
		if entry.Name() != lockName && err == nil {
			doomed := path.Join(workshop, rand.Text())
			err = cmp.Or(parent.Rename(path.Join(workshop, entry.Name()), doomed), parent.RemoveAll(doomed))
		}
	}
	return err
}
