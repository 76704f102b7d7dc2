package store

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Disk returns a folder on disk as a back end. By itself it follows links wherever they lead; a Tree that is opened
// on it does not.
func Disk(dir string) Backend {
	if dir != "" && !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator)
	}
	return disk(dir)
}

// disk is what stands before each name. It is never cleaned, since link/.. is not the folder that holds link.
type disk string

func (d disk) path(name string) string { return string(d) + filepath.FromSlash(name) }

func (d disk) List(folder string) ([]Entry, error) {
	dir, err := openDisk(d.path(folder))
	if err != nil {
		return nil, err
	}
	defer CloseReader(dir)
	return dir.List(".")
}

func (d disk) Stat(name string) (Entry, error) {
	info, err := os.Stat(d.path(name))
	if err != nil {
		return Entry{}, err
	}
	return entryOf(info), nil
}

func (d disk) Open(name string) (io.ReadCloser, error) {
	file, err := openToRead(os.OpenFile, d.path(name))
	return fsFile{file}, err
}

func (d disk) OpenAt(name string) (ReaderAtCloser, error) {
	return openToRead(os.OpenFile, d.path(name))
}

// inside returns what an absolute target is called within a folder, or "" if it lies elsewhere.
func (d disk) inside(folder, target string) string {
	if top, err := filepath.Abs(d.path(folder)); err == nil {
		if name, err := filepath.Rel(top, filepath.FromSlash(target)); err == nil && filepath.IsLocal(name) {
			return filepath.ToSlash(name)
		}
	}
	return ""
}

// OpenFile returns one file that the user named, in a tree that holds nothing else.
func OpenFile(name string) (*File, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	base := filepath.Base(name)
	return alone(base, entryOf(info), &backed{on: disk(strings.TrimSuffix(name, base))}), nil
}

// confinedDisk is one folder, and opens nothing outside it.
type confinedDisk interface {
	Backend
	io.Closer
}

// rootDisk is the confinedDisk of every system.
type rootDisk struct{ root *os.Root }

func openRootDisk(dir string) (confinedDisk, error) {
	root, err := os.OpenRoot(dir)
	return rootDisk{root}, err
}

func (d rootDisk) Close() error { return d.root.Close() }

func (d rootDisk) Open(name string) (io.ReadCloser, error) {
	file, err := openToRead(d.root.OpenFile, filepath.FromSlash(name))
	return fsFile{file}, err
}

func (d rootDisk) OpenAt(name string) (ReaderAtCloser, error) {
	return openToRead(d.root.OpenFile, filepath.FromSlash(name))
}

func (d rootDisk) List(folder string) ([]Entry, error) {
	within, err := d.root.OpenRoot(filepath.FromSlash(folder))
	if err != nil {
		return nil, err
	}
	defer CloseReader(within)
	dir, err := within.Open(".")
	if err != nil {
		return nil, err
	}
	defer CloseReader(dir)
	names, err := dir.Readdirnames(-1)
	entries := make([]Entry, 0, len(names))
	for _, name := range names {
		err = cmp.Or(err, describe(&entries, within, name))
	}
	return entries, err
}
