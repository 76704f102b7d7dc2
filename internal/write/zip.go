package write

import (
	"bufio"
	"cmp"
	"context"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// Fields of a zip's headers.
const (
	firstDOSDate = 1<<5 | 1 // 1 January 1980, the earliest that a zip can say
	flagUTF8     = 1 << 11
	zipVersion   = 20
)

// Files with these extensions are compressed already, and a stored usdz or crate can be read in place.
var storedExtensions = []string{"png", "jpg", "jpeg", "webp", "ktx2", "mp3", "mp4", "zip", "gz", "usdz", "usdc"}

type zipEntry struct {
	name string
	size int64
	fill func(io.Writer) error
}

// Zip writes the package as an archive, in place of any that has the name.
func Zip(ctx context.Context, pool *work.Pool, name string, manifests []Manifest, content []*store.File) error {
	return makeFile(ctx, name, replacing, func(w io.Writer) error { return ZipTo(ctx, pool, w, manifests, content) })
}

// ZipTo streams the package as an archive whose bytes depend only on its names and contents.
func ZipTo(ctx context.Context, pool *work.Pool, w io.Writer, manifests []Manifest, content []*store.File) error {
	var entries []zipEntry
	for _, m := range manifests {
		entries = append(entries, zipEntry{m.Path, int64(len(m.Data)), m.write})
	}
	for _, file := range content {
		e := zipEntry{file.Name, file.Size, func(w io.Writer) error { return pour(ctx, pool, w, file) }}
		if pool.Bytes.Add(file.Size); e.isStored() {
			pool.Bytes.Add(file.Size) // it is read twice
		}
		entries = append(entries, e)
	}
	slices.SortFunc(entries, func(a, b zipEntry) int { return strings.Compare(a.name, b.name) })
	buffered := bufio.NewWriterSize(w, 256<<10)
	archive := zip.NewWriter(buffered)
	for _, e := range entries {
		w, err := e.start(archive)
		if err == nil {
			err = e.fill(w)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), buffered.Flush())
}

// isStored is false from 4 GiB up, where the size no longer fits a local header.
func (e zipEntry) isStored() bool {
	return e.size < math.MaxUint32 && slices.Contains(storedExtensions, format.Extension(e.name))
}

func (e zipEntry) start(archive *zip.Writer) (io.Writer, error) {
	//nolint:staticcheck // Modified would add an extended timestamp, which readers shift by their time zone
	h := &zip.FileHeader{Name: e.name, Method: zip.Deflate, ModifiedDate: firstDOSDate, Flags: flagUTF8, CreatorVersion: zipVersion, ReaderVersion: zipVersion}
	h.SetMode(0o644)
	if !e.isStored() {
		return archive.CreateHeader(h)
	}
	// Readers that stream, Java's among them, cannot find the end of a stored entry whose header lacks its size.
	crc := crc32.NewIEEE()
	if err := e.fill(crc); err != nil {
		return nil, err
	}
	h.Method, h.CRC32, h.CompressedSize64, h.UncompressedSize64 = zip.Store, crc.Sum32(), uint64(e.size), uint64(e.size)
	return archive.CreateRaw(h)
}
