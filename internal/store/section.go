package store

import (
	"errors"
	"io"

	"github.com/klauspost/compress/zip"
)

// Ranger is an open file that would rather stream a long range than be asked for it piece by piece.
type Ranger interface {
	Range(offset, length int64) io.ReadCloser
}

// section is part of a file, which it closes if it owns it.
type section struct {
	io.SectionReader
	owned io.Closer
}

func newSection(r io.ReaderAt, offset, length int64, owned io.Closer) *section {
	return &section{*io.NewSectionReader(r, offset, length), owned}
}

func (s *section) Range(offset, length int64) io.ReadCloser {
	whole, start, size := s.Outer()
	length = max(0, min(length, size-offset))
	if r, ok := whole.(Ranger); ok {
		return r.Range(start+offset, length)
	}
	return newSection(whole, start+offset, length, nil)
}

func (s *section) Close() error {
	if s.owned == nil {
		return nil
	}
	return s.owned.Close()
}

// OpenFrom streams f from an offset on. Only from 0 does that verify a CRC.
func (f *File) OpenFrom(offset int64) (io.ReadCloser, error) {
	if offset == 0 {
		return f.Open()
	}
	r, err := f.OpenAt()
	if err != nil {
		return nil, err
	}
	rest := newSection(r, 0, f.Size, r).Range(offset, f.Size-offset)
	return struct {
		io.Reader
		io.Closer
	}{rest, bothClosers{rest, r}}, nil
}

// bothClosers is a stream and the file that it reads.
type bothClosers [2]io.Closer

func (c bothClosers) Close() error { return errors.Join(c[0].Close(), c[1].Close()) }

// Ends reads the first len(head) and the last len(tail) bytes of f, and returns what it filled. Of a file that fits
// head, t is a part of h. t is nil where it could only be had by downloading all of the file.
func (f *File) Ends(head, tail []byte) (h, t []byte, err error) {
	h, t = head[:min(int64(len(head)), f.Size)], tail[:min(int64(len(tail)), f.Size)]
	fits := int64(len(h)) == f.Size
	if fits {
		t = h[len(h)-len(t):]
	}
	if e, ok := f.source.(*entry); ok && (fits || e.method != zip.Store) {
		return f.streamEnds(h, t, fits)
	}
	r, err := f.OpenAt()
	if err != nil {
		return nil, nil, err
	}
	defer CloseReader(r)
	if err = readFullAt(r, h, 0); err == nil && !fits {
		err = readFullAt(r, t, f.Size-int64(len(t)))
	}
	return h, t, err
}

func readFullAt(r io.ReaderAt, p []byte, offset int64) error {
	if len(p) == 0 {
		return nil
	}
	n, err := r.ReadAt(p, offset)
	switch {
	case n == len(p):
		return nil
	case err == io.EOF:
		return ErrChanged
	}
	return err
}

func (f *File) streamEnds(h, t []byte, fits bool) (_, _ []byte, err error) {
	r, err := f.Open()
	if err != nil {
		return nil, nil, err
	}
	defer CloseReader(r)
	if _, err = io.ReadFull(r, h); err != nil || fits {
		return h, t, err
	}
	if len(t) == 0 || f.Tree.Remote {
		return h, nil, nil
	}
	start, overlap := f.Size-int64(len(t)), 0
	if start < int64(len(h)) {
		overlap = copy(t, h[start:])
	} else if _, err = io.CopyN(io.Discard, r, start-int64(len(h))); err != nil {
		return nil, nil, err
	}
	_, err = io.ReadFull(r, t[overlap:])
	return h, t, err
}
