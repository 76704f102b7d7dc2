// Package filelist makes a file system of a flat list of files, which is all that a browser gives.
package filelist

import (
	"fmt"
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/usdreach/usdreach/internal/store"
)

// Content is a file's bytes. A *store.File is one.
type Content interface {
	Open() (io.ReadCloser, error)
	OpenAt() (store.ReaderAtCloser, error)
}

// File is one file of the list.
type File struct {
	// Name is relative and slash-separated.
	Name string
	Size int64
	Content
}

// FS is the files, and the folders that their names imply.
type FS map[string]*node

// node is a file, or a folder if it has no content.
type node struct {
	file     File
	children []fs.DirEntry
}

// New fails on a name that is not clean, or is taken.
func New(files []File) (FS, error) {
	fsys := FS{".": {file: File{Name: "."}}}
	for _, file := range files {
		if !fs.ValidPath(file.Name) {
			return nil, fmt.Errorf("%s is no name that a file of a package can have", file.Name)
		}
		if err := fsys.add(file); err != nil {
			return nil, err
		}
	}
	return fsys, nil
}

func (fsys FS) add(file File) error {
	if old := fsys[file.Name]; old != nil {
		if old.IsDir() && file.Content == nil {
			return nil
		}
		return fmt.Errorf("two things are named %s", file.Name)
	}
	folder := path.Dir(file.Name)
	if err := fsys.add(File{Name: folder}); err != nil {
		return err
	}
	fsys[file.Name] = &node{file: file}
	fsys[folder].children = append(fsys[folder].children, fs.FileInfoToDirEntry(fsys[file.Name]))
	return nil
}

// Open reads nothing yet.
func (fsys FS) Open(name string) (fs.File, error) {
	n := fsys[name]
	if n == nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return &handle{node: n, unlisted: n.children}, nil
}

func (n *node) Name() string       { return path.Base(n.file.Name) }
func (n *node) Size() int64        { return n.file.Size }
func (n *node) ModTime() time.Time { return time.Time{} }
func (n *node) IsDir() bool        { return n.file.Content == nil }
func (n *node) Sys() any           { return nil }

func (n *node) Mode() fs.FileMode {
	if n.IsDir() {
		return fs.ModeDir | 0o755
	}
	return 0o644
}
