package store

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
)

// GitFolder is never content, at any depth.
const GitFolder = ".git"

// Options adjusts Open.
type Options struct {
	// FollowLinks makes each link to a file stand for that file, wherever it lies.
	FollowLinks bool
	// Focus is set for a folder of which only some files matter.
	Focus *Focus
}

// OpenFolder is Open for a folder on disk.
func OpenFolder(ctx context.Context, pool *work.Pool, dir string, followLinks bool) (*Tree, error) {
	return Open(ctx, pool, Disk(dir), ".", Options{FollowLinks: followLinks})
}

// Open lists all that lies below one folder of a back end.
func Open(ctx context.Context, pool *work.Pool, b Backend, folder string, opts Options) (*Tree, error) {
	t, given := newTree(), &backed{b, prefixOf(folder)}
	_, t.Remote = b.(Remote)
	from := given
	local, isLocal := b.(disk)
	if isLocal {
		confined, err := openDisk(local.path(folder))
		if err != nil {
			return nil, err
		}
		t.closer, from = confined, &backed{on: confined}
	}
	if err := t.listLevels(ctx, pool, from, opts.Focus); err != nil {
		CloseReader(t)
		return nil, err
	}
	for _, link := range t.Links {
		if isLocal && link.Absolute() {
			link.inside = local.inside(folder, link.Target)
		}
	}
	if t.finish(); opts.FollowLinks && len(t.Links) > 0 {
		t.takeLinksAsFiles(given)
	}
	// Set last, so that following the links that nothing needs widens nothing.
	if opts.Focus != nil && len(opts.Focus.skipped) > 0 {
		t.Watch(opts.Focus.note)
	}
	return t, nil
}

func prefixOf(folder string) string {
	if folder == "." || folder == "" {
		return ""
	}
	return folder + "/"
}

func (t *Tree) listLevels(ctx context.Context, pool *work.Pool, from *backed, focus *Focus) error {
	top := &listing{name: "."}
	count, vast := 0, false
	for level := []*listing{top}; len(level) > 0; {
		if err := pool.Each(ctx, len(level), func(i int) { level[i].fill(t, from) }); err != nil {
			return err
		}
		var deeper []*listing
		for _, l := range level {
			if l == top && l.err != nil && len(l.files)+len(l.folders) == 0 {
				return l.err
			} else if l.err != nil {
				t.Faults = append(t.Faults, Fault{Kind: Unlistable, Name: l.name, Err: l.err})
			}
			if l.holdsGit {
				t.GitFolders = append(t.GitFolders, prefixOf(l.name)+GitFolder)
			}
			for _, link := range l.links {
				t.addLink(link)
			}
			for i := range l.folders {
				t.folders[l.folders[i].name], deeper = true, append(deeper, &l.folders[i])
			}
			count += len(l.files)
		}
		level, vast = deeper, vast || len(deeper) > freeFolders || count+len(t.folders) > freeEntries
		if vast {
			level = slices.DeleteFunc(level, func(l *listing) bool { return focus.skips(l.name) })
		}
	}
	t.Files = top.appendFiles(make([]*File, 0, count))
	return nil
}

// listing is one folder. Its files share one allocation, and so do all its names.
type listing struct {
	name string
	// after is how many of its parent's files sort before those in it.
	after    int
	files    []File
	folders  []listing
	links    []*Link
	holdsGit bool
	err      error
}

func (l *listing) fill(t *Tree, from *backed) {
	prefix := prefixOf(l.name)
	var entries []Entry
	entries, l.err = from.on.List(path.Join(from.prefix, l.name))
	slices.SortFunc(entries, compareEntries)
	var names strings.Builder
	length, folders := 0, 0
	for _, e := range entries {
		if length += len(prefix) + len(e.Name); e.Mode.IsDir() {
			folders++
		}
	}
	names.Grow(length)
	l.files, l.folders = make([]File, 0, len(entries)-folders), make([]listing, 0, folders)
	for _, e := range entries {
		start := names.Len()
		names.WriteString(prefix)
		names.WriteString(e.Name)
		switch name := names.String()[start:]; {
		case e.Name == GitFolder:
			l.holdsGit = true
		case e.Target != "":
			l.links = append(l.links, &Link{Name: name, Target: e.Target})
		case e.Mode.IsDir():
			l.folders = append(l.folders, listing{name: name, after: len(l.files)})
		default:
			l.files = append(l.files, File{Name: name, Path: name, Size: e.Size, Mode: e.Mode, Tree: t, modified: e.Modified, source: from})
		}
	}
}

// compareEntries sorts a folder where its files' whole names would stand, so that no sort of all names is needed.
func compareEntries(a, b Entry) int {
	n := min(len(a.Name), len(b.Name))
	if order := strings.Compare(a.Name[:n], b.Name[:n]); order != 0 {
		return order
	}
	return a.byteAt(n) - b.byteAt(n)
}

func (e *Entry) byteAt(i int) int {
	switch {
	case i < len(e.Name):
		return int(e.Name[i])
	case e.Mode.IsDir():
		return '/'
	}
	return -1
}

func (l *listing) appendFiles(files []*File) []*File {
	folders := l.folders
	for i := 0; ; i++ {
		for ; len(folders) > 0 && folders[0].after == i; folders = folders[1:] {
			files = folders[0].appendFiles(files)
		}
		if i == len(l.files) {
			return files
		}
		files = append(files, &l.files[i])
	}
}

func (t *Tree) takeLinksAsFiles(from *backed) {
	var taken []*File
	t.Links = slices.DeleteFunc(t.Links, func(l *Link) bool {
		e, err := stat(from.on, from.prefix+l.Name)
		if err != nil || e.Mode.IsDir() || e.Target != "" {
			return false
		}
		taken = append(taken, &File{Name: l.Name, Size: e.Size, Mode: e.Mode, Original: t.follow(l.Name).File, modified: e.Modified, source: from})
		return true
	})
	for _, f := range taken {
		delete(t.links, f.Name)
		t.addFile(f)
	}
	t.finish()
}
