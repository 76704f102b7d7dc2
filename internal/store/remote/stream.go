package remote

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

// stream is a range of a file in one request. Where that breaks off, it asks for the rest.
type stream struct {
	*object
	at, end int64
	body    io.ReadCloser
}

func (s *stream) Read(p []byte) (n int, err error) {
	if s.at == s.end {
		return 0, io.EOF
	}
	if p = p[:min(int64(len(p)), s.end-s.at)]; len(p) == 0 {
		return 0, nil
	}
	err = s.in.client.retry(func() (err error) {
		if s.body == nil {
			err = s.connect()
		}
		if err == nil {
			n, err = io.ReadAtLeast(s.body, p, 1)
		}
		if err != nil {
			store.CloseReader(s)
		}
		return err
	})
	s.at += int64(n)
	return n, err
}

func (s *stream) connect() error {
	var span string
	if s.end-s.at < s.size {
		span = fmt.Sprintf("bytes=%d-%d", s.at, s.end-1)
	}
	r, err := s.in.service.get(s.object, span)
	switch status := statusOf(err); {
	case status == http.StatusPreconditionFailed, status == http.StatusRequestedRangeNotSatisfiable:
		return store.ErrChanged
	case errors.Is(err, fs.ErrNotExist):
		return lasting{errors.New("the server listed it, but no longer has it")}
	case err != nil:
		return err
	}
	s.body = r.body
	switch {
	case r.total >= 0 && r.total != s.size, differ(r.version, s.version):
		return store.ErrChanged
	case r.start > s.at:
		return lasting{errors.New("the server sent another part of it than was asked for")}
	case span != "":
		s.in.noteRanges(r)
	}
	_, err = io.CopyN(io.Discard, r.body, s.at-r.start)
	return err
}

// differ compares two versions, of which a server may give either none, or one without its quotes.
func differ(a, b string) bool {
	a, b = strings.Trim(a, `"`), strings.Trim(b, `"`)
	return a != "" && b != "" && a != b
}

func (f *folder) noteRanges(r *reply) {
	if r.partial {
		f.ranges.CompareAndSwap(rangesUnknown, rangesHonoured)
	} else {
		f.ranges.Store(rangesIgnored)
	}
}

func (s *stream) Close() error {
	body := s.body
	if s.body = nil; body == nil {
		return nil
	}
	return body.Close()
}

// rangeReader serves a reader that only peeks from the cache, and opens a stream for one that goes on.
type rangeReader struct {
	stream
	cached *handle
	start  int64
}

// peek is about what an inflater takes before it gives its first byte.
const peek = 4 * blockSize

func (r *rangeReader) Read(p []byte) (int, error) {
	if r.at == r.end || r.body != nil {
		return r.stream.Read(p)
	}
	p = p[:min(int64(len(p)), r.end-r.at)]
	if n := r.in.client.cache.copyTo(p, r.object, r.at); n > 0 {
		r.at += int64(n)
		return n, nil
	}
	worthKeeping := r.in.rereading.Load() && r.size < unlistedCacheBytes/2 || len(p) <= blockSize && r.at-r.start < peek || r.end-r.start <= smallFile
	if r.size > smallFile && (!worthKeeping || r.in.ranges.Load() == rangesIgnored) {
		return r.stream.Read(p)
	}
	n, err := r.cached.ReadAt(p, r.at)
	r.at += int64(n)
	return n, err
}
