package publish

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/work"
)

// firstDOSDate is 1 January 1980, the earliest that a zip can say.
const firstDOSDate = 1<<5 | 1

// Zip writes the package as an archive whose bytes depend only on its names and contents.
func Zip(ctx context.Context, pool *work.Pool, name string, manifests []Manifest, content []*store.File) error {
	type entry struct {
		name string
		fill func(io.Writer) error
	}
	var entries []entry
	for _, m := range manifests {
		entries = append(entries, entry{m.Path, func(w io.Writer) error {
			_, err := w.Write(m.Data)
			return err
		}})
	}
	for _, file := range content {
		pool.Bytes.Add(file.Size)
		entries = append(entries, entry{file.Name, func(w io.Writer) error { return pour(ctx, pool, w, file) }})
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })

	parent, base, temporary, err := openParent(name)
	if err != nil {
		return writeError(name, err)
	}
	defer store.CloseReader(parent)
	err = replace(parent, temporary, base, func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 256<<10)
		archive := zip.NewWriter(buffered)
		for _, e := range entries {
			w, err := archive.CreateHeader(header(e.name))
			if err == nil {
				err = e.fill(w)
			}
			if err != nil {
				return err
			}
		}
		return cmp.Or(archive.Close(), buffered.Flush())
	})
	if err != nil {
		return cmp.Or(ctx.Err(), writeError(name, err))
	}
	return nil
}

func header(name string) *zip.FileHeader {
	//nolint:staticcheck // Modified would add an extended timestamp, which readers shift by their time zone
	h := &zip.FileHeader{Name: name, Method: zip.Deflate, ModifiedDate: firstDOSDate}
	h.SetMode(0o644)
	// These are compressed already, and a stored usdz or crate can be read in place.
	if slices.Contains([]string{"png", "jpg", "jpeg", "webp", "ktx2", "mp3", "mp4", "zip", "gz", "usdz", "usdc"}, formats.Extension(name)) {
		h.Method = zip.Store
	}
	return h
}
