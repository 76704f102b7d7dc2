package store

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// disk opens files by slash-separated name.
type disk interface {
	open(name string) (handle, error)
}

// confinedDisk is one folder, and opens nothing outside it.
type confinedDisk interface {
	disk
	io.Closer
	// list returns what it could of a folder, even with an error.
	list(folder string) ([]entry, error)
	readLink(name string) (string, error)
}

type entry struct {
	base string
	mode fs.FileMode
	stamp
}

// stamp differs once a file has changed.
type stamp struct{ size, modified int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

// handle is an open file.
type handle interface {
	io.Reader
	ReaderAtCloser
	stamp() (stamp, error)
}

type osHandle struct{ *os.File }

func (h osHandle) stamp() (stamp, error) {
	info, err := h.Stat()
	if err != nil {
		return stamp{}, err
	}
	return stampOf(info), nil
}

// anywhere opens the files that the user named, or asked to be led to.
type anywhere struct{}

func (anywhere) open(name string) (handle, error) {
	file, err := os.OpenFile(name, readFlags, 0)
	return osHandle{file}, err
}

// rootDisk is the confinedDisk of every system.
type rootDisk struct{ *os.Root }

func openRootDisk(dir string) (confinedDisk, error) {
	root, err := os.OpenRoot(dir)
	return rootDisk{root}, err
}

func (d rootDisk) open(name string) (handle, error) {
	file, err := d.OpenFile(filepath.FromSlash(name), readFlags, 0)
	return osHandle{file}, err
}

func (d rootDisk) list(folder string) ([]entry, error) {
	dir, err := d.OpenFile(filepath.FromSlash(folder), readFlags, 0)
	if err != nil {
		return nil, err
	}
	defer CloseReader(dir)
	infos, err := dir.Readdir(-1)
	entries := make([]entry, len(infos))
	for i, info := range infos {
		entries[i] = entry{info.Name(), info.Mode(), stampOf(info)}
	}
	return entries, err
}

func (d rootDisk) readLink(name string) (string, error) { return d.Readlink(filepath.FromSlash(name)) }

// diskFile is a file as it was listed.
type diskFile struct {
	on       disk
	location string
	listed   stamp
}

func newDiskFile(name string, mode fs.FileMode, source diskFile) *File {
	return &File{Name: name, Size: source.listed.size, Mode: mode, source: &source}
}

func (d *diskFile) openAt() (ReaderAtCloser, error) { return d.on.open(d.location) }

func (d *diskFile) open() (io.ReadCloser, error) {
	file, err := d.on.open(d.location)
	if err != nil {
		return nil, err
	}
	return &diskReader{file: file, listed: d.listed}, nil
}

type diskReader struct {
	file   handle
	listed stamp
	read   int64
}

func (r *diskReader) Read(p []byte) (int, error) {
	n, err := r.file.Read(p)
	r.read += int64(n)
	if err != nil && err != io.EOF || err == nil && r.read < r.listed.size {
		return n, err
	}
	// The listed size is reached, so one stat both proves the end and shows any change.
	now, err := r.file.stamp()
	if err != nil {
		return n, err
	}
	if r.read != r.listed.size || now != r.listed {
		return n, ErrChanged
	}
	return n, io.EOF
}

func (r *diskReader) Close() error { return r.file.Close() }
