package filelist

import (
	"io"
	"io/fs"
	"sync"

	"github.com/usdreach/usdreach/internal/store"
)

// A browser takes about as long for a small slice as for a large one, so a reader asks for more than it needs, and
// for more again while it reads straight on.
const (
	leastSlice = 64 << 10
	mostSlice  = 1 << 20
)

// Sliced is content that is fetched a slice at a time.
type Sliced struct {
	Size int64
	// Fetch fills all of p from the offset on.
	Fetch func(p []byte, offset int64) error
}

// Open streams the content.
func (s Sliced) Open() (io.ReadCloser, error) {
	return io.NopCloser(io.NewSectionReader(&window{Sliced: s}, 0, s.Size)), nil
}

// OpenAt opens the content to read ranges of it.
func (s Sliced) OpenAt() (store.ReaderAtCloser, error) { return &window{Sliced: s}, nil }

// Memory keeps small files once they are fetched, since a job reads a file several times: to hash, parse and pack it.
type Memory struct {
	// Room is how many more bytes it may keep.
	Room int64
}

// Keep returns s, fetched only once if it is small and there is room.
func (m *Memory) Keep(s Sliced) Sliced {
	if s.Size > leastSlice || s.Size > m.Room {
		return s
	}
	m.Room -= s.Size
	whole := sync.OnceValues(func() ([]byte, error) {
		data := make([]byte, s.Size)
		return data, s.Fetch(data, 0)
	})
	return Sliced{s.Size, func(p []byte, offset int64) error {
		data, err := whole()
		copy(p, data[offset:])
		return err
	}}
}

// window holds the slice that was fetched last.
type window struct {
	Sliced
	mu    sync.Mutex
	start int64
	held  []byte
}

func (w *window) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, fs.ErrInvalid
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for n < len(p) {
		at := offset + int64(n)
		if at >= w.Size {
			return n, io.EOF
		}
		if at < w.start || at >= w.start+int64(len(w.held)) {
			if err := w.move(at, len(p)-n); err != nil {
				return n, err
			}
		}
		n += copy(p[n:], w.held[at-w.start:])
	}
	return n, nil
}

func (w *window) move(offset int64, wanted int) error {
	if offset == w.start+int64(len(w.held)) {
		wanted = max(wanted, 4*len(w.held))
	}
	size := int(min(int64(min(max(wanted, leastSlice), mostSlice)), w.Size-offset))
	if size > cap(w.held) {
		w.held = make([]byte, size)
	}
	w.start, w.held = offset, w.held[:size]
	err := w.Fetch(w.held, offset)
	if err != nil {
		w.held = w.held[:0]
	}
	return err
}

func (w *window) Close() error { return nil }
