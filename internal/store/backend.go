package store

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"path"
)

// Backend is where files are kept: a disk, an fs.FS, a server. Names are clean, relative and slash-separated, and
// the top is ".". It must be safe for concurrent use.
type Backend interface {
	// List returns what it could of one folder, in any order, even with an error. The caller may keep the slice.
	List(folder string) ([]Entry, error)
	// Open streams a file.
	Open(name string) (io.ReadCloser, error)
	// OpenAt opens a file to read ranges of it. After errors.ErrUnsupported the tree reads from a copy.
	OpenAt(name string) (ReaderAtCloser, error)
}

// Entry is a file, folder or link in a listing.
type Entry struct {
	// Name is the last part of its name.
	Name string
	// Target is where a link leads, with slashes. It is empty for anything else.
	Target string
	Size   int64
	// Modified is any number that differs once the file has changed, or 0.
	Modified int64
	Mode     fs.FileMode
}

func entryOf(info fs.FileInfo) Entry {
	return Entry{Name: info.Name(), Size: info.Size(), Modified: info.ModTime().UnixNano(), Mode: info.Mode()}
}

// statter is a Backend that can describe one name without a listing, following any links.
type statter interface {
	Stat(name string) (Entry, error)
}

func stat(b Backend, name string) (Entry, error) {
	if s, ok := b.(statter); ok {
		return s.Stat(name)
	}
	if name == "." {
		return Entry{Mode: fs.ModeDir}, nil
	}
	entries, err := b.List(path.Dir(name))
	for _, e := range entries {
		if e.Name == path.Base(name) {
			return e, nil
		}
	}
	if err == nil {
		err = &fs.PathError{Op: "stat", Path: name, Err: fs.ErrNotExist}
	}
	return Entry{}, err
}

// FileAt returns one file or folder of a back end, through any links, in a tree that holds nothing else.
func FileAt(b Backend, name string) (*File, error) {
	e, err := stat(b, name)
	if err != nil {
		return nil, err
	}
	folder, base := path.Split(name)
	f := alone(base, e, &backed{b, folder})
	_, f.Tree.Remote = b.(Remote)
	return f, nil
}

func alone(name string, e Entry, from source) *File {
	t := newTree()
	t.addFile(&File{Name: name, Size: e.Size, Mode: e.Mode, modified: e.Modified, source: from})
	return t.finish().Files[0]
}

// backed is the source of all the files in one folder of a back end.
type backed struct {
	on     Backend
	prefix string
}

func (b *backed) open(f *File) (io.ReadCloser, error) {
	r, err := b.on.Open(b.prefix + f.Name)
	if err != nil {
		return nil, err
	}
	return &listedReader{ReadCloser: r, listed: stamp{f.Size, f.modified}}, nil
}

func (b *backed) openAt(f *File) (ReaderAtCloser, error) {
	r, err := b.on.OpenAt(b.prefix + f.Name)
	if err == errors.ErrUnsupported {
		return f.seekableCopy()
	}
	return r, err
}

// Unchanged returns ErrChanged if f, or the usdz that holds it, is no longer as it was listed. It reads nothing.
func (f *File) Unchanged() error {
	f = f.Outermost()
	if _, ok := f.source.(*backed); !ok {
		return nil
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer CloseReader(r)
	if file, ok := r.(*listedReader).ReadCloser.(stamped); ok {
		if now, err := file.stamp(); err != nil || now != (stamp{f.Size, f.modified}) {
			return cmp.Or(err, ErrChanged)
		}
	}
	return nil
}

// stamp differs once a file has changed.
type stamp struct{ size, modified int64 }

// stamped is an open file that can tell how it stands now.
type stamped interface{ stamp() (stamp, error) }

// listedReader fails at the end of a file that is no longer as it was listed.
type listedReader struct {
	io.ReadCloser
	listed stamp
	read   int64
}

func (r *listedReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.read += int64(n)
	switch {
	case err != nil && err != io.EOF, err == nil && r.read < r.listed.size:
		return n, err
	case r.read != r.listed.size:
		return n, ErrChanged
	}
	file, ok := r.ReadCloser.(stamped)
	if !ok {
		return n, err
	}
	// The listed size is reached, so one stat both proves the end and shows any change.
	now, err := file.stamp()
	if err != nil {
		return n, err
	}
	if now != r.listed {
		return n, ErrChanged
	}
	return n, io.EOF
}
