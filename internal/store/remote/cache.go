package remote

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/usdreach/usdreach/internal/store"
)

const (
	blockSize = 16 << 10
	// smallFile is the size up to which a second request would cost more than the whole file.
	smallFile = 2 * blockSize
	// A reader that goes on where it stopped gets twice as many blocks each time, up to maxAhead.
	maxAhead = 64
	maxSpan  = 256
	// The cache is larger where there is no listing, since files are then read to find them, and again to judge them.
	cacheBytes, unlistedCacheBytes = 8 << 20, 32 << 20
)

// cache keeps the blocks that were last fetched, so that the walk and the hashing ask for a small file once.
type cache struct {
	mu     sync.Mutex
	blocks map[blockKey]*fetch
	// queue holds the fetches that have ended, oldest first, and bytes what they weigh.
	queue []*fetch
	bytes int
	large atomic.Bool
}

type blockKey struct {
	*object
	index int64
}

// fetch is a run of blocks that one request brings.
type fetch struct {
	first blockKey
	count int64
	done  chan struct{}
	data  []byte
	err   error
}

func (f *fetch) from(offset int64) []byte { return f.data[offset-f.first.index*blockSize:] }

// claim returns the fetch that has a block. If there is none, the caller must make it, of up to count blocks.
func (c *cache) claim(first blockKey, count int64) (f *fetch, mine bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if f := c.blocks[first]; f != nil {
		return f, false
	}
	if c.blocks == nil {
		c.blocks = map[blockKey]*fetch{}
	}
	f = &fetch{first: first, done: make(chan struct{})}
	for key := first; f.count < count && key.index*blockSize < key.size && c.blocks[key] == nil; key.index++ {
		c.blocks[key] = f
		f.count++
	}
	return f, true
}

// settle ends a fetch. One that failed is kept too, so that each reader does not try as often again.
func (c *cache) settle(f *fetch, data []byte, err error) {
	f.data, f.err = data, err
	close(f.done)
	const overhead = 512
	limit := cacheBytes
	if c.large.Load() {
		limit = unlistedCacheBytes
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.queue, c.bytes = append(c.queue, f), c.bytes+cap(data)+overhead; c.bytes > limit; {
		oldest := c.queue[0]
		c.queue[0], c.queue, c.bytes = nil, c.queue[1:], c.bytes-cap(oldest.data)-overhead
		for i := range oldest.count {
			delete(c.blocks, blockKey{oldest.first.object, oldest.first.index + i})
		}
	}
}

// copyTo gives what is there, or on its way, and fetches nothing.
func (c *cache) copyTo(p []byte, o *object, offset int64) int {
	c.mu.Lock()
	f := c.blocks[blockKey{o, offset / blockSize}]
	c.mu.Unlock()
	if f == nil {
		return 0
	}
	if <-f.done; f.err != nil {
		return 0
	}
	return copy(p, f.from(offset))
}

// handle is a file open for ranges.
type handle struct {
	*object
	// next is the block after the last fetch, which had ahead blocks. They are only hints, so they need not agree.
	next, ahead atomic.Int64
}

func (h *handle) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		at := offset + int64(n)
		if at < 0 || at >= h.size {
			return n, io.EOF
		}
		f := h.fetch(at/blockSize, (offset+int64(len(p))-1)/blockSize)
		if f.err != nil {
			return n, f.err
		}
		n += copy(p[n:], f.from(at))
	}
	return n, nil
}

// fetch brings the first of some blocks, and in the same request as many of the others as it can.
func (h *handle) fetch(first, last int64) *fetch {
	count, cache := min(last-first+1, maxSpan), &h.in.client.cache
	if h.size <= smallFile {
		first, count = 0, smallFile/blockSize
	} else if first == h.next.Load() {
		count = max(count, min(2*h.ahead.Load(), maxAhead))
	}
	f, mine := cache.claim(blockKey{h.object, first}, count)
	if !mine {
		<-f.done
		return f
	}
	h.next.Store(first + f.count)
	h.ahead.Store(f.count)
	s := &stream{object: h.object, at: first * blockSize, end: min((first+f.count)*blockSize, h.size)}
	defer store.CloseReader(s)
	data := make([]byte, s.end-s.at)
	_, err := io.ReadFull(s, data)
	cache.settle(f, data, err)
	return f
}

func (h *handle) Range(offset, length int64) io.ReadCloser {
	offset = min(offset, h.size)
	return &rangeReader{stream{object: h.object, at: offset, end: offset + min(length, h.size-offset)}, &handle{object: h.object}, offset}
}

func (*handle) Close() error { return nil }
