package store

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/usdreach/usdreach/internal/work"
)

// GitFolder is never content, at any depth.
const GitFolder = ".git"

// OpenFolder lists a folder. With followLinks, each link to a file stands for that file, wherever it lies.
func OpenFolder(ctx context.Context, pool *work.Pool, dir string, followLinks bool) (*Tree, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	t := newTree()
	t.closer = root
	for level := []string{"."}; len(level) > 0; {
		listings := make([]listing, len(level))
		if err := pool.Each(ctx, len(level), func(i int) { listings[i] = list(root, level[i]) }); err != nil {
			CloseReader(t)
			return nil, err
		}
		var deeper []string
		for i, l := range listings {
			if l.err != nil {
				t.Faults = append(t.Faults, Fault{Kind: Unlistable, Name: level[i], Err: l.err})
			}
			t.addFolder(level[i])
			for _, f := range l.files {
				t.addFile(f)
			}
			for _, link := range l.links {
				t.addLink(link)
			}
			deeper = append(deeper, l.folders...)
		}
		level = deeper
	}
	if followLinks {
		t.takeLinksAsFiles(dir)
	}
	return t.finish(), nil
}

type listing struct {
	files   []*File
	links   []*Link
	folders []string
	err     error
}

func list(root *os.Root, folder string) (l listing) {
	dir, err := root.OpenFile(filepath.FromSlash(folder), readFlags, 0)
	if err != nil {
		return listing{err: err}
	}
	defer CloseReader(dir)
	infos, err := dir.Readdir(-1)
	l.err = err
	for _, info := range infos {
		name := path.Join(folder, info.Name())
		switch {
		case info.Name() == GitFolder:
		case info.IsDir():
			l.folders = append(l.folders, name)
		default:
			if link := readLink(root, name, info); link != nil {
				l.links = append(l.links, link)
				continue
			}
			l.files = append(l.files, diskEntry(name, info, root, filepath.FromSlash(name)))
		}
	}
	return l
}

// readLink returns nil for anything but a link. Windows shows a junction as an irregular file.
func readLink(root *os.Root, name string, info fs.FileInfo) *Link {
	if info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) == 0 {
		return nil
	}
	target, err := root.Readlink(filepath.FromSlash(name))
	if err != nil {
		return nil
	}
	link := &Link{Name: name, Target: filepath.ToSlash(target)}
	if top, err := filepath.Abs(root.Name()); err == nil && link.Absolute() {
		if inside, err := filepath.Rel(top, target); err == nil && filepath.IsLocal(inside) {
			link.inside = filepath.ToSlash(inside)
		}
	}
	return link
}

func (t *Tree) takeLinksAsFiles(dir string) {
	var taken []*File
	t.Links = slices.DeleteFunc(t.Links, func(l *Link) bool {
		full := filepath.Join(dir, filepath.FromSlash(l.Name))
		info, err := os.Stat(full)
		if err != nil || info.IsDir() {
			return false
		}
		f := diskEntry(l.Name, info, nil, full)
		f.Original = t.follow(l.Name).File
		taken = append(taken, f)
		return true
	})
	for _, f := range taken {
		delete(t.links, f.Name)
		t.addFile(f)
	}
}

// OpenFile returns one file that the user named, in a tree that holds nothing else.
func OpenFile(name string) (*File, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	f := diskEntry(filepath.Base(name), info, nil, name)
	t := newTree()
	t.closer = io.NopCloser(strings.NewReader(""))
	t.addFile(f)
	return f, nil
}

func diskEntry(name string, info fs.FileInfo, root *os.Root, location string) *File {
	return &File{Name: name, Size: info.Size(), Mode: info.Mode(), source: &diskFile{root, location, info.Size(), info.ModTime()}}
}

// diskFile is a file under root or, where that is nil, anywhere.
type diskFile struct {
	root     *os.Root
	location string
	size     int64
	modified time.Time
}

func (d *diskFile) openFile() (*os.File, error) {
	if d.root == nil {
		return os.OpenFile(d.location, readFlags, 0)
	}
	return d.root.OpenFile(d.location, readFlags, 0)
}

func (d *diskFile) openAt() (ReaderAtCloser, error) { return d.openFile() }

func (d *diskFile) open() (io.ReadCloser, error) {
	file, err := d.openFile()
	if err != nil {
		return nil, err
	}
	return &diskReader{file: file, listed: d}, nil
}

type diskReader struct {
	file   *os.File
	listed *diskFile
	read   int64
}

func (r *diskReader) Read(p []byte) (int, error) {
	n, err := r.file.Read(p)
	r.read += int64(n)
	if err != nil && err != io.EOF || err == nil && r.read < r.listed.size {
		return n, err
	}
	// The listed size is reached, so one stat both proves the end and shows any change.
	info, err := r.file.Stat()
	if err != nil {
		return n, err
	}
	if r.read != r.listed.size || info.Size() != r.read || !info.ModTime().Equal(r.listed.modified) {
		return n, ErrChanged
	}
	return n, io.EOF
}

func (r *diskReader) Close() error { return r.file.Close() }
