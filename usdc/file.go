package usdc

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/usdreach/usdreach/asset"
)

const (
	// smallFileBytes is the size up to which one read of everything is cheaper than several of the parts.
	smallFileBytes = 64 << 10
	pageBytes      = 4 << 10
	pageCount      = 64
	wordBytes      = 8
)

// file reads small pieces of a crate through a cache, and keeps the first error.
type file struct {
	src   io.ReaderAt
	size  int64
	err   error
	whole []byte // a small file
	pages *[pageCount]page
	bulk  []byte // the last long piece of a large file
}

// page has a word more than its share, so that no number straddles two.
type page struct {
	number int64 // from 1
	data   [pageBytes + wordBytes]byte
}

var zeroWord [wordBytes]byte

func (f *file) open(src io.ReaderAt, size int64) {
	f.src, f.size, f.whole = src, max(size, 0), f.whole[:0]
	if f.size <= smallFileBytes {
		f.whole = slices.Grow(f.whole, int(f.size))[:f.size]
		f.readAt(f.whole, 0)
		return
	}
	if f.pages == nil {
		f.pages = new([pageCount]page)
	}
	for i := range f.pages {
		f.pages[i].number = 0
	}
}

func (f *file) readAt(into []byte, offset int64) {
	if len(into) == 0 {
		return
	}
	switch n, err := f.src.ReadAt(into, offset); {
	case n == len(into):
	case err == nil, err == io.EOF:
		f.fail(offset+int64(n), "the crate is cut off: it ends before its stated size of %d bytes", f.size)
	case f.err == nil:
		f.err = fmt.Errorf("reading the crate at offset %d: %w", offset, err)
	}
}

// has reports whether the file holds length bytes at offset, and fails if not.
func (f *file) has(offset, length int64) bool {
	if offset < 0 || length < 0 || length > f.size-offset {
		f.damaged(min(max(offset, 0), f.size), "it points to data outside the file")
	}
	return f.err == nil
}

// word returns at most wordBytes bytes. After an error they are zeros.
func (f *file) word(offset, length int64) []byte {
	if !f.has(offset, length) {
		return zeroWord[:]
	}
	if len(f.whole) > 0 {
		return f.whole[offset:]
	}
	number := offset / pageBytes
	p, start := &f.pages[number%pageCount], number*pageBytes
	if p.number != number+1 {
		p.number = number + 1
		if f.readAt(p.data[:min(int64(len(p.data)), f.size-start)], start); f.err != nil {
			return zeroWord[:]
		}
	}
	return p.data[offset-start:]
}

// piece returns any number of bytes, which are valid until the next call. After an error it returns none.
func (f *file) piece(offset, length int64) []byte {
	if !f.has(offset, length) {
		return nil
	}
	if len(f.whole) > 0 {
		return f.whole[offset : offset+length]
	}
	f.bulk = slices.Grow(f.bulk[:0], int(length))[:length]
	if f.readAt(f.bulk, offset); f.err != nil {
		return nil
	}
	return f.bulk
}

func (f *file) fail(offset int64, format string, args ...any) {
	if f.err == nil {
		f.err = &asset.Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
	}
}

func (f *file) damaged(offset int64, format string, args ...any) {
	f.fail(offset, "the crate is damaged: "+format+"; export or copy it again", args...)
}

// exceed fails at a limit, unless the message is empty.
func (f *file) exceed(offset int64, message string) {
	if message != "" && f.err == nil {
		f.err = &asset.Error{Offset: offset, Message: message, Limit: true}
	}
}

// cursor reads numbers one after another.
type cursor struct {
	file   *file
	offset int64
}

func (f *file) cursorAt(offset int64) cursor { return cursor{f, offset} }

func (r *cursor) next(length int64) []byte {
	r.offset += length
	return r.file.word(r.offset-length, length)
}

func (r *cursor) uint8() uint8   { return r.next(1)[0] }
func (r *cursor) uint32() uint32 { return binary.LittleEndian.Uint32(r.next(4)) }
func (r *cursor) uint64() uint64 { return binary.LittleEndian.Uint64(r.next(8)) }

// fitting returns count if the rest of the file has room for that many items, and otherwise fails and returns 0.
func (r *cursor) fitting(count uint64, itemBytes int64) int64 {
	if r.file.err == nil && count > uint64((r.file.size-r.offset)/itemBytes) {
		r.file.damaged(r.offset, "a list of %d items does not fit in the file", count)
	}
	if r.file.err != nil {
		return 0
	}
	return int64(count)
}

// count reads the length of a list whose items take at least itemBytes each.
func (r *cursor) count(itemBytes int64) int64 { return r.fitting(r.uint64(), itemBytes) }

// jump follows a distance that counts from its own first byte. The writer puts nested data in between.
func (r *cursor) jump() {
	start := r.offset
	r.offset = start + int64(r.uint64())
}
