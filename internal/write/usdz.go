package write

import (
	"bufio"
	"cmp"
	"context"
	"hash/crc32"
	"io"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format/usdz"
	"github.com/usdreach/usdreach/internal/store"
)

// Usdz makes a new usdz of files, the first of which is its root layer.
func Usdz(ctx context.Context, pool *work.Pool, name string, files []*store.File) error {
	return makeFile(ctx, name, onlyNew, func(w io.Writer) error { return UsdzTo(ctx, pool, w, files) })
}

// UsdzTo streams a usdz whose bytes depend only on the files' order, names and contents.
func UsdzTo(ctx context.Context, pool *work.Pool, w io.Writer, files []*store.File) error {
	entries := make([]usdz.Entry, len(files))
	for i, file := range files {
		entries[i] = usdz.Entry{Name: file.Name, Size: file.Size}
		pool.Bytes.Add(2 * file.Size) // a header holds the checksum of what follows it
	}
	if _, _, err := usdz.Frame(entries); err != nil { // before anything is read in vain
		return err
	}
	if err := each(ctx, pool, len(files), func(ctx context.Context, i int) error {
		sum := crc32.NewIEEE()
		err := pour(ctx, pool, sum, files[i])
		entries[i].CRC = sum.Sum32()
		return err
	}); err != nil {
		return err
	}
	headers, directory, err := usdz.Frame(entries)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(w, 256<<10)
	for i, file := range files {
		if _, err := buffered.Write(headers[i]); err != nil {
			return err
		}
		if err := pour(ctx, pool, buffered, file); err != nil {
			return err
		}
	}
	_, err = buffered.Write(directory)
	return cmp.Or(err, buffered.Flush())
}
