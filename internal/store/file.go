package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"
	"sync/atomic"

	"github.com/usdreach/usdreach/asset"
)

// File is one file of a Tree.
type File struct {
	// Name is the path within Tree. Path is the path within the package; they differ inside a usdz.
	Name, Path string
	// Index is the file's place in Tree.Files.
	Index int
	Size  int64
	Mode  fs.FileMode
	// vouched is set once a server's digest has stood in for the bytes.
	vouched atomic.Bool
	Tree    *Tree
	// Original is the file of the same tree that a followed link leads to, if it is one.
	Original *File

	modified int64
	source   source
	made     atomic.Pointer[made]
}

// made is what is made from a file on demand, once. Few files have any.
type made struct {
	entries func() (*Tree, error)
	copy    func() (*io.SectionReader, error)
}

func (f *File) onDemand() *made {
	if f.made.Load() == nil {
		f.made.CompareAndSwap(nil, &made{sync.OnceValues(f.listUsdz), sync.OnceValues(f.copyToSpool)})
	}
	return f.made.Load()
}

// source is where a file's bytes are kept.
type source interface {
	open(*File) (io.ReadCloser, error)
	openAt(*File) (ReaderAtCloser, error)
}

// ReaderAtCloser is a file open for random access.
type ReaderAtCloser interface {
	io.ReaderAt
	io.Closer
}

// Errors of Open and of reading.
var (
	ErrSpecial = errors.New("it is a pipe, socket or device, not a file")
	ErrChanged = errors.New("it changed while it was being read")
)

// Special reports whether f is a pipe, socket or device. Those are never opened.
func (f *File) Special() bool {
	return f.Mode&(fs.ModeNamedPipe|fs.ModeSocket|fs.ModeDevice|fs.ModeCharDevice) != 0
}

// Open streams the file. Reading to the end fails with ErrChanged if it is no longer as it was listed.
func (f *File) Open() (io.ReadCloser, error) {
	if f.Special() {
		return nil, ErrSpecial
	}
	return f.source.open(f)
}

// OpenAt opens the file for random access. A compressed zip entry is inflated first, once.
func (f *File) OpenAt() (ReaderAtCloser, error) {
	if f.Special() {
		return nil, ErrSpecial
	}
	return f.source.openAt(f)
}

// ReadAll returns the whole file. One larger than limit is an *asset.Error, and is not read.
func (f *File) ReadAll(limit int64) ([]byte, error) {
	if f.Size > limit {
		return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("it is larger than the limit of %d MiB", limit>>20)}
	}
	return f.ReadInto(make([]byte, f.Size+1))
}

// ReadInto reads the whole file into buffer, which must be longer than the file.
func (f *File) ReadInto(buffer []byte) ([]byte, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer CloseReader(r)
	for n := 0; n < len(buffer); {
		more, err := r.Read(buffer[n:])
		n += more
		if err == io.EOF {
			return buffer[:n], nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ErrChanged
}

// CloseReader closes something that was only read, where an error can lose nothing.
func CloseReader(c io.Closer) { _ = c.Close() }

// Git LFS defines a pointer as shorter than 1,024 bytes; its three required lines take over 100.
const minPointerSize, maxPointerSize = 100, 1024

// CouldBePointer reports whether f has the size of a Git LFS pointer.
func (f *File) CouldBePointer() bool { return f.Size > minPointerSize && f.Size < maxPointerSize }

// IsPointer reports whether f is a Git LFS pointer. Only files of a pointer's size are opened.
func (f *File) IsPointer() bool {
	if !f.CouldBePointer() {
		return false
	}
	data, err := f.ReadAll(maxPointerSize)
	return err == nil && IsPointer(data)
}

// IsPointer reports whether a whole file's data is a Git LFS pointer.
func IsPointer(data []byte) bool {
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	return len(data) < maxPointerSize && bytes.HasPrefix(data, []byte("version https://")) && bytes.Contains(data, []byte("\noid sha256:"))
}
