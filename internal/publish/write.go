// Package publish makes what usdreach writes: a package's manifests, its zip and its pruned copy. Each is written
// under a temporary name, synced and renamed, so that a crash leaves the old state or the new, never a part.
package publish

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/store"
)

// BeforeStep, which tests set, is called before each step that changes the disk. Its error is the step's.
var BeforeStep func(step string) error

func step(name string, do func() error) error {
	if BeforeStep != nil {
		if err := BeforeStep(name); err != nil {
			return err
		}
	}
	return do()
}

// Temporary manifests lie in .metadata, where a crash cannot turn one into content.
const temporaryPrefix = ".usdreach-tmp-"

// IsLeftover reports whether a name in .metadata is a temporary file that a killed run left.
func IsLeftover(name string) bool { return strings.HasPrefix(name, temporaryPrefix) }

// Manifest is a manifest as it should be stored.
type Manifest struct {
	Path string
	Data []byte
	// Existed is set if there is a file at Path, and Unchanged if it already holds Data.
	Existed, Unchanged bool
}

// Store writes the changed manifests in order, and removes any leftovers.
func Store(dir string, manifests []Manifest) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return writeError(dir, err)
	}
	defer store.CloseReader(root)
	leftovers, _ := fs.Glob(root.FS(), simready.MetadataFolder+"/"+temporaryPrefix+"*") // the pattern is valid
	for _, name := range leftovers {
		if err := step("clean", func() error { return root.Remove(name) }); err != nil {
			return writeError(filepath.Join(dir, name), err)
		}
	}
	for _, m := range manifests {
		if m.Unchanged {
			continue
		}
		err := step("mkdir", func() error { return root.MkdirAll(simready.MetadataFolder, 0o777) })
		if err == nil {
			err = replace(root, path.Join(simready.MetadataFolder, temporaryPrefix+rand.Text()), m.Path, func(w io.Writer) error {
				_, err := w.Write(m.Data)
				return err
			})
		}
		if err != nil {
			return writeError(filepath.Join(dir, m.Path), err)
		}
	}
	return nil
}

// replace puts what fill writes at name, by way of temporary.
func replace(root *os.Root, temporary, name string, fill func(io.Writer) error) error {
	err := create(root, temporary, 0o666, fill)
	if err == nil {
		err = step("rename", func() error { return root.Rename(temporary, name) })
	}
	if err != nil {
		_ = root.Remove(temporary) // the next run removes it otherwise
		return err
	}
	syncFolder(root, path.Dir(name))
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
	return errors.Join(err, file.Close())
}

// syncFolder makes a rename durable where the system can; Windows and some network disks cannot.
func syncFolder(root *os.Root, name string) {
	if folder, err := root.Open(name); err == nil {
		_ = folder.Sync()
		store.CloseReader(folder)
	}
}

func writeError(name string, err error) error {
	var reading *ReadError
	if errors.As(err, &reading) {
		return reading
	}
	return &WriteError{name, err}
}

// WriteError is a failed write.
type WriteError struct {
	Name string
	Err  error
}

func (e *WriteError) Error() string {
	return fmt.Sprintf("cannot write %s: %s", e.Name, finding.Cause(e.Err))
}
func (e *WriteError) Unwrap() error { return e.Err }

// ReadError is a file of the package that could not be read while it was being copied.
type ReadError struct {
	Name string
	Err  error
}

func (e *ReadError) Error() string {
	return fmt.Sprintf("cannot read %s: %s", e.Name, finding.Cause(e.Err))
}
func (e *ReadError) Unwrap() error { return e.Err }
