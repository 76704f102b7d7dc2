package write

import (
	"cmp"
	"context"
	"io"
	"os"
	"path"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Selection is the part of a tree to copy.
type Selection struct {
	Files   []*store.File
	Links   []*store.Link
	Folders []string
}

// Copy makes the folder out, which appears whole or not at all.
func Copy(ctx context.Context, pool *work.Pool, out string, s Selection) error {
	err := makeWhole(out, func(parent *os.Root, temporary string) error { return fillFolder(ctx, pool, parent, temporary, s) })
	if err != nil {
		return cmp.Or(ctx.Err(), writeError(out, err))
	}
	return nil
}

func fillFolder(ctx context.Context, pool *work.Pool, parent *os.Root, top string, s Selection) error {
	made := map[string]bool{}
	folders := append([]string{"."}, s.Folders...)
	for _, file := range s.Files {
		folders = append(folders, path.Dir(file.Name))
		pool.Bytes.Add(file.Size)
	}
	for _, link := range s.Links {
		folders = append(folders, path.Dir(link.Name))
	}
	for _, folder := range folders {
		if !made[folder] {
			if err := step("mkdir", func() error { return parent.MkdirAll(path.Join(top, folder), 0o777) }); err != nil {
				return err
			}
			made[folder] = true
		}
	}
	copying, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if pool.Each(copying, len(s.Files), func(i int) {
		file := s.Files[i]
		if err := create(parent, path.Join(top, file.Name), file.Mode.Perm(), func(w io.Writer) error { return pour(copying, pool, w, file) }); err != nil {
			stop(err)
		}
	}) != nil {
		return context.Cause(copying)
	}
	// Links come last, so that nothing is written through one.
	for _, link := range s.Links {
		if err := step("link", func() error { return parent.Symlink(filepath.FromSlash(link.Target), path.Join(top, link.Name)) }); err != nil {
			return err
		}
	}
	for folder := range made {
		syncFolder(parent, path.Join(top, folder))
	}
	return nil
}

// pour copies a file, and tells a fault in reading it from one in writing.
func pour(ctx context.Context, pool *work.Pool, w io.Writer, file *store.File) error {
	r, err := file.Open()
	if err != nil {
		return &ReadError{file.Path, err}
	}
	defer store.CloseReader(r)
	_, err = io.Copy(w, namedReader{pool.Reader(ctx, r), file.Path})
	return err
}

type namedReader struct {
	r    io.Reader
	name string
}

func (n namedReader) Read(p []byte) (int, error) {
	count, err := n.r.Read(p)
	if err != nil && err != io.EOF {
		err = &ReadError{n.name, err}
	}
	return count, err
}
