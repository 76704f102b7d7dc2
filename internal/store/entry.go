package store

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"
	"sync/atomic"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store/deflate64"
)

const (
	flagEncrypted   = 1
	methodDeflate64 = 9
)

// entry is the source of a file in a zip or a usdz.
type entry struct {
	name          string
	method, flags uint16
	// crc is 0 where the writer gave none.
	crc                  uint32
	offset, stored, size int64
	cutOff               bool
	verified             atomic.Bool

	// held is the archive if it stays open, as a zip does. Otherwise usdz is opened for each read.
	held io.ReaderAt
	usdz *File
	// listed is set in a zip, whose entries are only located once they are read.
	listed *zip.File
}

func entryFrom(listed *zip.File) *entry {
	return &entry{
		name: listed.Name, method: listed.Method, flags: listed.Flags, crc: listed.CRC32,
		stored: int64(listed.CompressedSize64), size: int64(listed.UncompressedSize64),
	}
}

// unsupported returns why the entry cannot be unpacked, or nil.
func (e *entry) unsupported() error {
	switch {
	case e.flags&flagEncrypted != 0:
		return errors.New("it is encrypted")
	case e.method != zip.Store && e.method != zip.Deflate && e.method != methodDeflate64:
		return fmt.Errorf("it is compressed by method %d, which is neither stored nor DEFLATE", e.method)
	}
	return nil
}

func (e *entry) raw() (*section, error) {
	if err := e.unsupported(); err != nil {
		return nil, err
	}
	if e.cutOff || e.stored < 0 || e.method == zip.Store && e.stored != e.size {
		return nil, errCutOff()
	}
	if e.listed != nil {
		offset, err := e.listed.DataOffset()
		if err == zip.ErrFormat || err == io.EOF {
			err = errCutOff()
		}
		return newSection(e.held, offset, e.stored, nil), err
	} else if e.held != nil {
		return newSection(e.held, e.offset, e.stored, nil), nil
	}
	r, err := e.usdz.OpenAt()
	return newSection(r, e.offset, e.stored, r), err
}

func (e *entry) openAt(f *File) (ReaderAtCloser, error) {
	if e.method == zip.Store {
		return e.raw()
	}
	return f.seekableCopy()
}

// An inflater's window is larger than many an entry, so they are used again.
var inflaters sync.Pool

func (e *entry) open(*File) (io.ReadCloser, error) {
	raw, err := e.raw()
	if err != nil {
		return nil, err
	}
	stream := raw.Range(0, e.stored)
	r := &entryReader{entry: e, from: stream, left: e.size, closers: bothClosers{stream, raw}}
	switch e.method {
	case methodDeflate64:
		r.from = deflate64.NewReader(stream)
	case zip.Deflate:
		if used, ok := inflaters.Get().(flate.Resetter); ok && used.Reset(stream, nil) == nil {
			r.from = used.(io.Reader)
		} else {
			r.from = flate.NewReader(stream)
		}
	}
	return r, nil
}

// entryReader gives an entry's last byte only together with the verdict on its size and CRC.
type entryReader struct {
	entry   *entry
	from    io.Reader
	left    int64
	crc     uint32
	err     error
	closers bothClosers
}

func (r *entryReader) Read(p []byte) (n int, err error) {
	if r.err != nil {
		return 0, r.err
	}
	if r.left > 0 {
		n, err = r.from.Read(p[:min(int64(len(p)), r.left)])
		r.crc, r.left = crc32.Update(r.crc, crc32.IEEETable, p[:n]), r.left-int64(n)
	}
	if r.left == 0 && err == nil {
		if _, err = io.ReadFull(r.from, make([]byte, 1)); err == nil {
			err = &asset.Error{Message: "it inflates to more than its stated size"}
		}
	}
	var corrupt flate.CorruptInputError
	switch {
	case err == io.EOF && r.left > 0, err == io.ErrUnexpectedEOF:
		err = errCutOff()
	case errors.As(err, &corrupt), err == deflate64.ErrCorrupt:
		err = &asset.Error{Message: "its compressed bytes are damaged"}
	case err == io.EOF && r.entry.crc != 0 && r.crc != r.entry.crc:
		err = &asset.Error{Message: "it is damaged: its bytes fail the archive's checksum (CRC)"}
	case err == io.EOF:
		r.entry.verified.Store(true)
	}
	if r.err = err; err != nil && err != io.EOF {
		n = 0 // io.ReadFull and its like drop an error that comes with all that they asked for
	}
	return n, err
}

func (r *entryReader) Close() error {
	if r.from == nil {
		return nil
	}
	if r.entry.method == zip.Deflate {
		inflaters.Put(r.from)
	}
	r.from, r.err = nil, errors.New("it is closed")
	return r.closers.Close()
}

func errCutOff() error {
	return &asset.Error{Message: "the archive ends in the middle of it, or misstates its size"}
}

// Unverified reports whether f lies in an archive, and has not yet been read to its end against its CRC.
func (f *File) Unverified() bool {
	e, ok := f.source.(*entry)
	return ok && !e.verified.Load()
}
