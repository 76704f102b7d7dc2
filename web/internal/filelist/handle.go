package filelist

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"sync"

	"github.com/usdreach/usdreach/internal/store"
)

var errFolder = errors.New("it is a folder")

// handle opens its content only in the way in which it is read, since a zip's entry is dear to read by range.
type handle struct {
	node     *node
	unlisted []fs.DirEntry
	stream   io.ReadCloser

	opening sync.Once
	ranges  store.ReaderAtCloser
	err     error
}

func (h *handle) Stat() (fs.FileInfo, error) { return h.node, nil }

func (h *handle) Read(p []byte) (int, error) {
	if h.node.IsDir() {
		return 0, errFolder
	}
	if h.stream == nil {
		stream, err := h.node.file.Open()
		if err != nil {
			return 0, err
		}
		h.stream = stream
	}
	return h.stream.Read(p)
}

func (h *handle) ReadAt(p []byte, offset int64) (int, error) {
	if h.node.IsDir() {
		return 0, errFolder
	}
	if h.opening.Do(func() { h.ranges, h.err = h.node.file.OpenAt() }); h.err != nil {
		return 0, h.err
	}
	return h.ranges.ReadAt(p, offset)
}

func (h *handle) ReadDir(most int) ([]fs.DirEntry, error) {
	if most > 0 && len(h.unlisted) == 0 {
		return nil, io.EOF
	}
	if most <= 0 || most > len(h.unlisted) {
		most = len(h.unlisted)
	}
	entries := slices.Clone(h.unlisted[:most])
	h.unlisted = h.unlisted[most:]
	return entries, nil
}

func (h *handle) Close() (err error) {
	if h.stream != nil {
		err = h.stream.Close()
	}
	if h.ranges != nil && h.err == nil {
		err = errors.Join(err, h.ranges.Close())
	}
	return err
}
