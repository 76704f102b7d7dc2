package store

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"strings"
)

// Sub returns what lies under folder as a tree of its own, which is valid until t is closed.
func (t *Tree) Sub(folder string) *Tree {
	sub, prefix := t.derived(), folder+"/"
	sub.Faults = t.Faults
	sub.copyFiles(t.Below(folder), prefix)
	for _, l := range withPrefix(t.Links, prefix, func(l *Link) string { return l.Name }) {
		sub.addLink(&Link{Name: l.Name[len(prefix):], Target: l.Target})
	}
	for _, name := range t.GitFolders {
		if name, below := strings.CutPrefix(name, prefix); below {
			sub.GitFolders = append(sub.GitFolders, name)
		}
	}
	return sub.finish()
}

// copyFiles adds another tree's files, less the prefix of their names.
func (t *Tree) copyFiles(files []*File, prefix string) {
	copies, moved := make([]File, len(files)), map[*backed]*backed{}
	for i, f := range files {
		copies[i] = File{Name: f.Name[len(prefix):], Size: f.Size, Mode: f.Mode, modified: f.modified, source: f.source}
		if from, ok := f.source.(*backed); ok {
			if moved[from] == nil {
				moved[from] = &backed{from.on, from.prefix + prefix}
			}
			copies[i].source = moved[from]
		}
		t.addFile(&copies[i])
	}
}

// With returns t as it would be with these files changed or added, by their clean names. A file takes the place of a
// link. Nothing is written, and t stays as it is. The new tree is valid until t is closed.
func (t *Tree) With(contents map[string]Content) *Tree {
	over := t.derived()
	over.Faults, over.GitFolders, over.Archive, over.First, over.Order = t.Faults, t.GitFolders, t.Archive, t.First, slices.Clone(t.Order)
	over.FolderEntries, over.folders = t.FolderEntries, maps.Clone(t.folders)
	over.copyFiles(t.Files, "")
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		if old := t.File(name); old == nil {
			over.addFile(&File{Name: name, Size: contents[name].Size, Mode: 0o644, source: contents[name]})
			if t.Archive != nil {
				over.Order = append(over.Order, name)
			}
		}
	}
	for i, old := range t.Files {
		f := over.Files[i]
		content, changed := contents[f.Name]
		if !changed && old.Original != nil {
			f.Original = over.Files[old.Original.Index]
			content, changed = contents[f.Original.Name]
		}
		if changed {
			f.Size, f.Mode, f.source = content.Size, f.Mode.Perm(), content
		}
	}
	for _, l := range t.Links {
		if _, replaced := contents[l.Name]; !replaced {
			over.addLink(&Link{Name: l.Name, Target: l.Target, inside: l.inside})
		}
	}
	over.finish().watch = t.watch
	return over
}

// Content is a file that was never written.
type Content struct {
	Size   int64
	OpenAt func() (ReaderAtCloser, error)
}

// Bytes returns data as a Content.
func Bytes(data []byte) Content {
	size := int64(len(data))
	return Content{size, func() (ReaderAtCloser, error) {
		return newSection(bytes.NewReader(data), 0, size, nil), nil
	}}
}

func (c Content) openAt(*File) (ReaderAtCloser, error) { return c.OpenAt() }

func (c Content) open(*File) (io.ReadCloser, error) {
	r, err := c.OpenAt()
	return newSection(r, 0, c.Size, r), err
}
