package store

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
)

// GitFolder is never content, at any depth.
const GitFolder = ".git"

// OpenFolder lists a folder. With followLinks, each link to a file stands for that file, wherever it lies.
func OpenFolder(ctx context.Context, pool *work.Pool, dir string, followLinks bool) (*Tree, error) {
	return OpenFocused(ctx, pool, dir, followLinks, nil)
}

// OpenFocused is OpenFolder for a folder of which only some files matter.
func OpenFocused(ctx context.Context, pool *work.Pool, dir string, followLinks bool, focus *Focus) (*Tree, error) {
	root, err := openDisk(dir)
	if err != nil {
		return nil, err
	}
	t := newTree()
	t.closer = root
	// Files are indexed once their number is known.
	var files [][]*File
	count, vast := 0, false
	for level := []string{"."}; len(level) > 0; {
		listings := make([]listing, len(level))
		if err := pool.Each(ctx, len(level), func(i int) { listings[i] = list(root, dir, level[i]) }); err != nil {
			CloseReader(t)
			return nil, err
		}
		var deeper []string
		for i, l := range listings {
			if l.err != nil {
				t.Faults = append(t.Faults, Fault{Kind: Unlistable, Name: level[i], Err: l.err})
			}
			files, count = append(files, l.files), count+len(l.files)
			for _, link := range l.links {
				t.addLink(link)
			}
			deeper = append(deeper, l.folders...)
		}
		for _, folder := range deeper {
			t.addFolder(folder)
		}
		level, vast = deeper, vast || len(deeper) > freeFolders || count+len(t.folders) > freeEntries
		if vast {
			level = slices.DeleteFunc(level, focus.skips)
		}
	}
	t.Files, t.files = make([]*File, 0, count), make(map[string]*File, count)
	for _, ofFolder := range files {
		for _, f := range ofFolder {
			t.addFile(f)
		}
	}
	if followLinks {
		t.takeLinksAsFiles(dir)
	}
	// Set last, so that following the links that nothing needs widens nothing.
	if t.finish(); focus != nil && len(focus.skipped) > 0 {
		t.focus = focus
	}
	return t, nil
}

type listing struct {
	files   []*File
	links   []*Link
	folders []string
	err     error
}

func list(root confinedDisk, dir, folder string) (l listing) {
	entries, err := root.list(folder)
	l.err, l.files = err, make([]*File, 0, len(entries))
	prefix := strings.TrimPrefix(folder+"/", "./")
	for _, e := range entries {
		name := prefix + e.base
		switch {
		case e.base == GitFolder:
		case e.mode.IsDir():
			l.folders = append(l.folders, name)
		default:
			if link := readLink(root, dir, name, e.mode); link != nil {
				l.links = append(l.links, link)
				continue
			}
			l.files = append(l.files, newDiskFile(name, e.mode, diskFile{root, name, e.stamp}))
		}
	}
	return l
}

// readLink returns nil for anything but a link. Windows shows a junction as an irregular file.
func readLink(root confinedDisk, dir, name string, mode fs.FileMode) *Link {
	if mode&(fs.ModeSymlink|fs.ModeIrregular) == 0 {
		return nil
	}
	target, err := root.readLink(name)
	if err != nil {
		return nil
	}
	link := &Link{Name: name, Target: filepath.ToSlash(target)}
	if top, err := filepath.Abs(dir); err == nil && link.Absolute() {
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
		f := newDiskFile(l.Name, info.Mode(), diskFile{anywhere{}, full, stampOf(info)})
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
	f := newDiskFile(filepath.Base(name), info.Mode(), diskFile{anywhere{}, name, stampOf(info)})
	t := newTree()
	t.closer = io.NopCloser(strings.NewReader(""))
	t.addFile(f)
	return f, nil
}
