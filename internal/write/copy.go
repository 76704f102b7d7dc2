package write

import (
	"cmp"
	"context"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Selection is the part of a tree to copy.
type Selection struct {
	Files   []*store.File
	Links   []*store.Link
	Folders []string
}

// Copy makes the new folder out, which appears whole or not at all.
func Copy(ctx context.Context, pool *work.Pool, out string, s Selection) error {
	return makeWhole(ctx, out, onlyNew, func(parent *os.Root, temporary string) error {
		if err := step("mkdir", func() error { return parent.Mkdir(temporary, 0o777) }); err != nil {
			return err
		}
		top, err := parent.OpenRoot(temporary)
		if err != nil {
			return err
		}
		defer store.CloseReader(top)
		return fillFolder(ctx, pool, top, s)
	})
}

func fillFolder(ctx context.Context, pool *work.Pool, top *os.Root, s Selection) error {
	b, err := newBatch(top, len(s.Files))
	if err != nil {
		return err
	}
	defer b.close()
	folders := s.allFolders()
	for _, folder := range folders {
		if err := step("mkdir", func() error { return top.Mkdir(folder, 0o777) }); err != nil {
			return err
		}
	}
	for _, file := range s.Files {
		pool.Bytes.Add(file.Size)
	}
	runs := runsOf(s.Files)
	if err := each(ctx, pool, len(runs), func(ctx context.Context, i int) error { return b.copyRun(ctx, pool, top, runs[i]) }); err != nil {
		return err
	}
	// Links come last, so that nothing is written through one.
	for _, link := range s.Links {
		if err := step("link", func() error { return top.Symlink(filepath.FromSlash(link.Target), link.Name) }); err != nil {
			return err
		}
	}
	return b.flush(top, append(folders, "."))
}

// allFolders returns the folders below the top, each after its parent.
func (s Selection) allFolders() []string {
	known := map[string]bool{}
	add := func(folder string) {
		for ; folder != "." && !known[folder]; folder = path.Dir(folder) {
			known[folder] = true
		}
	}
	for _, folder := range s.Folders {
		add(folder)
	}
	for _, file := range s.Files {
		add(path.Dir(file.Name))
	}
	for _, link := range s.Links {
		add(path.Dir(link.Name))
	}
	return slices.Sorted(maps.Keys(known))
}

// A run is files of one folder that one job copies. It opens the folder once, and jobs seldom wait for the same one.
const runFiles, runBytes = 256, 8 << 20

func runsOf(files []*store.File) (runs [][]*store.File) {
	start, size := 0, int64(0)
	for i, file := range files {
		size += file.Size
		if i+1 == len(files) || i+1-start == runFiles || size >= runBytes || path.Dir(files[i+1].Name) != path.Dir(file.Name) {
			runs, start, size = append(runs, files[start:i+1]), i+1, 0
		}
	}
	return runs
}

func (b batch) copyRun(ctx context.Context, pool *work.Pool, top *os.Root, files []*store.File) error {
	folder, err := top.OpenRoot(path.Dir(files[0].Name))
	if err != nil {
		return err
	}
	defer store.CloseReader(folder)
	for _, file := range files {
		fill := func(out *os.File) error { return pour(ctx, pool, &eagerFile{file: out}, file) }
		if err := b.create(folder, path.Base(file.Name), cmp.Or(file.Mode.Perm(), 0o666), fill); err != nil {
			return err
		}
	}
	return nil
}

// each is Pool.Each for work that ends at its first error.
func each(ctx context.Context, pool *work.Pool, n int, do func(ctx context.Context, i int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	_ = pool.Each(ctx, n, func(i int) { // its error is the context's
		if err := do(ctx, i); err != nil {
			stop(err)
		}
	})
	return context.Cause(ctx)
}

var buffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

// pour copies a file, and tells a fault in reading it from one in writing.
func pour(ctx context.Context, pool *work.Pool, w io.Writer, file *store.File) error {
	r, err := file.Open()
	if err != nil {
		return &ReadError{file.Path, err}
	}
	defer store.CloseReader(r)
	return copyAll(w, namedReader{pool.Reader(ctx, r), file.Path})
}

func copyAll(w io.Writer, r io.Reader) error {
	buffer := buffers.Get().(*[256 << 10]byte)
	defer buffers.Put(buffer)
	// The wrappers hide ReadFrom and WriteTo, which would allocate a buffer for each file.
	_, err := io.CopyBuffer(struct{ io.Writer }{w}, struct{ io.Reader }{r}, buffer[:])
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
