package store

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
)

// FS returns an fs.FS as a back end. Its links are seen if it is an fs.ReadLinkFS.
func FS(fsys fs.FS) Backend { return fsBackend{fsys} }

type fsBackend struct{ fs.FS }

func (b fsBackend) List(folder string) ([]Entry, error) {
	listed, err := fs.ReadDir(b.FS, folder)
	entries := make([]Entry, 0, len(listed))
	for _, each := range listed {
		if each.IsDir() {
			entries = append(entries, Entry{Name: each.Name(), Mode: fs.ModeDir})
		} else {
			err = cmp.Or(err, describe(&entries, fsLinks(b), path.Join(folder, each.Name())))
		}
	}
	return entries, err
}

// describer asks files about themselves.
type describer interface {
	Lstat(name string) (fs.FileInfo, error)
	Readlink(name string) (string, error)
}

type fsLinks struct{ fs.FS }

func (l fsLinks) Lstat(name string) (fs.FileInfo, error) { return fs.Lstat(l.FS, name) }
func (l fsLinks) Readlink(name string) (string, error)   { return fs.ReadLink(l.FS, name) }

// describe adds the entry for a name. It asks the file and not its folder, whose record NTFS leaves stale when the
// file is written through another hard link.
func describe(entries *[]Entry, d describer, name string) error {
	info, err := d.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) { // it went while we listed
		return nil
	} else if err != nil {
		return err
	}
	e := entryOf(info)
	e.Name = path.Base(name)
	if e.Mode&(fs.ModeSymlink|fs.ModeIrregular) != 0 { // Windows shows a junction as an irregular file
		if target, err := d.Readlink(name); err == nil {
			e.Target = filepath.ToSlash(target)
		}
	}
	*entries = append(*entries, e)
	return nil
}

func (b fsBackend) Stat(name string) (Entry, error) {
	info, err := fs.Stat(b.FS, name)
	if err != nil {
		return Entry{}, err
	}
	return entryOf(info), nil
}

func (b fsBackend) Open(name string) (io.ReadCloser, error) {
	file, err := b.FS.Open(name)
	return fsFile{file}, err
}

func (b fsBackend) OpenAt(name string) (ReaderAtCloser, error) {
	file, err := b.FS.Open(name)
	if err != nil {
		return nil, err
	}
	if r, ok := file.(ReaderAtCloser); ok {
		return r, nil
	}
	CloseReader(file)
	return nil, errors.ErrUnsupported
}

type fsFile struct{ fs.File }

func (f fsFile) stamp() (stamp, error) {
	info, err := f.Stat()
	if err != nil {
		return stamp{}, err
	}
	return stamp{info.Size(), info.ModTime().UnixNano()}, nil
}
