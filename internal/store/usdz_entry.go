package store

import (
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/asset"
)

type usdzEntry struct {
	archive              *File
	name                 string
	method, flags        uint16
	offset, stored, size int64
	cutOff               bool
}

func (e *usdzEntry) raw() (section, error) {
	if e.cutOff || e.method == zip.Store && e.stored != e.size {
		return section{}, errCutOff()
	}
	if e.flags&flagEncrypted != 0 || e.method != zip.Store && e.method != zip.Deflate {
		return section{}, unsupported(e.method, e.flags)
	}
	r, err := e.archive.OpenAt()
	if err != nil {
		return section{}, err
	}
	return section{io.NewSectionReader(r, e.offset, e.stored), r}, nil
}

func (e *usdzEntry) open(*File) (io.ReadCloser, error) {
	raw, err := e.raw()
	if err != nil {
		return nil, err
	}
	r := &exactReader{io.LimitedReader{R: raw, N: e.size}, raw}
	if e.method == zip.Deflate {
		r.R = flate.NewReader(raw)
	}
	return r, nil
}

// exactReader fails where an entry ends before its stated size, so that it never reads as a shorter file.
type exactReader struct {
	io.LimitedReader
	io.Closer
}

func (r *exactReader) Read(p []byte) (int, error) {
	n, err := r.LimitedReader.Read(p)
	if err == io.EOF && r.N > 0 {
		err = errCutOff()
	}
	return n, err
}

func errCutOff() error {
	return &asset.Error{Message: "the archive ends in the middle of it, or misstates its size"}
}

func (e *usdzEntry) openAt(f *File) (ReaderAtCloser, error) {
	if e.method == zip.Store {
		return e.raw()
	}
	return f.seekableCopy()
}
