// Package write makes what usdreach writes: a package's manifests, its zip and its pruned copy. Each is written
// under a temporary name, synced and renamed, so that a crash leaves the old file or the new, never a part.
package write

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/store"
)

// BeforeStep is for tests: it is called before each step that changes the disk, and its error is the step's.
var BeforeStep func(step string) error

func step(name string, do func() error) error {
	if BeforeStep != nil {
		if err := BeforeStep(name); err != nil {
			return err
		}
	}
	return do()
}

// Beside returns the temporary name that a zip or a copy is made under. It is fixed, so that the next run
// clears what a killed one left, and it does not end in .zip, so that nothing takes a part for a package.
func Beside(name string) string {
	return filepath.Join(filepath.Dir(name), store.TemporaryPrefix+filepath.Base(name)+".part")
}

// makeWhole lets build make a file or folder under a temporary name in parent, and then gives it its name.
func makeWhole(name string, build func(parent *os.Root, temporary string) error) error {
	name = filepath.Clean(name)
	if err := step("mkdir", func() error { return os.MkdirAll(filepath.Dir(name), 0o777) }); err != nil {
		return err
	}
	parent, err := os.OpenRoot(filepath.Dir(name))
	if err != nil {
		return err
	}
	defer store.CloseReader(parent)
	temporary := filepath.Base(Beside(name))
	if err = step("clean", func() error { return parent.RemoveAll(temporary) }); err != nil {
		return err
	}
	if err = build(parent, temporary); err == nil {
		err = step("rename", func() error { return parent.Rename(temporary, filepath.Base(name)) })
	}
	if err != nil {
		_ = parent.RemoveAll(temporary) // the next run removes it otherwise
		return err
	}
	syncFolder(parent, ".")
	return nil
}

func create(root *os.Root, name string, mode fs.FileMode, fill func(io.Writer) error) error {
	var file *os.File
	err := step("create", func() (err error) {
		file, err = root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		return err
	})
	if err != nil {
		return err
	}
	if err = step("write", func() error { return fill(file) }); err == nil {
		err = step("sync", file.Sync)
	}
	return cmp.Or(err, file.Close())
}

// syncFolder makes a rename durable where the system can; Windows and some network disks cannot.
func syncFolder(root *os.Root, name string) {
	if folder, err := root.Open(name); err == nil {
		_ = folder.Sync()
		store.CloseReader(folder)
	}
}
