package names

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Search looks for names in a file's bytes. It looks inside gzip, Zstandard and zip, in which Blender, Arnold and
// many others keep their scenes. After an error, the result holds what was found before it.
func (x *Index) Search(ctx context.Context, meter *work.Meter, file *store.File) (*Found, error) {
	f := x.newFound()
	opened, err := file.Open()
	if err != nil {
		return f, err
	}
	defer store.CloseReader(opened)
	meter.Bytes.Add(file.Size)
	r := bufio.NewReaderSize(meter.Reader(ctx, opened), 16)
	room := &bounded{ctx: ctx, left: max(store.FreeExpansion, file.Size*store.MaxExpansion)}
	switch head, _ := r.Peek(4); { // an error comes again
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		inflated, err := gzip.NewReader(bufio.NewReader(r))
		if err != nil {
			return f, err
		}
		return f, f.searchStream(room.of(inflated))
	case string(head) == "\x28\xb5\x2f\xfd":
		inflated, err := zstd.NewReader(bufio.NewReader(r), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		if err != nil {
			return f, err
		}
		defer inflated.Close()
		return f, f.searchStream(room.of(inflated))
	case string(head) == store.LocalHeaderMagic:
		meter.BytesDone.Add(file.Size)
		return f, f.searchZip(file, room)
	}
	return f, f.searchStream(r)
}

func (f *Found) searchZip(file *store.File, room *bounded) error {
	r, err := file.OpenAt()
	if err != nil {
		return err
	}
	defer store.CloseReader(r)
	archive, err := zip.NewReader(r, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return f.searchStream(room.of(io.NewSectionReader(r, 0, file.Size)))
	}
	for _, entry := range archive.File {
		inflated, err := entry.Open()
		if err != nil {
			return err
		}
		err = f.searchStream(room.of(inflated))
		if store.CloseReader(inflated); err != nil {
			return err
		}
	}
	return nil
}

// bounded ends the inflating of a file at the bound that holds for archives.
type bounded struct {
	ctx  context.Context
	r    io.Reader
	left int64
}

func (b *bounded) of(r io.Reader) io.Reader {
	b.r = r
	return b
}

func (b *bounded) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	if b.left -= int64(n); b.left < 0 {
		return n, errors.New("it expands too far to be searched")
	}
	return n, cmp.Or(b.ctx.Err(), err)
}
