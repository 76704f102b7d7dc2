package usdc

import (
	"bytes"
	"math"
	"slices"

	"github.com/pierrec/lz4/v4"

	"github.com/usdreach/usdreach/asset"
)

// section is a row of the table of contents.
type section struct {
	name        [16]byte
	start, size int64
}

func (s section) is(table int) bool {
	name, _, _ := bytes.Cut(s.name[:], []byte{0})
	return string(name) == sectionNames[table]
}

// sections lists all tables, also those that only some other writer knows.
func (w *rewriter) sections() []section {
	r := w.cursorAt(w.header())
	sections := make([]section, r.count(32))
	for i := range sections {
		s := &sections[i]
		copy(s.name[:8], r.next(8))
		copy(s.name[8:], r.next(8))
		s.start, s.size = int64(r.uint64()), int64(r.uint64())
		// Readers go by a table's own counts, so a stated size that is too small does no harm until it is copied.
		switch {
		case s.is(fieldSetsSection):
			s.size = w.extent(s.start, 1, 1)
		case s.is(pathsSection):
			s.size = w.extent(s.start, 2, 3)
		case s.is(specsSection):
			s.size = w.extent(s.start, 1, 3)
		}
		w.has(s.start, s.size)
	}
	return sections
}

// extent returns the size of a table of so many counts, and then so many compressed blocks.
func (w *rewriter) extent(start, counts int64, blocks int) int64 {
	r := w.cursorAt(start + 8*counts)
	for range blocks {
		size := r.count(1)
		r.offset += size
	}
	return r.offset - start
}

// patch spells all that follows the old values, and points the header at it.
func (w *rewriter) patch(sections []section) asset.Patch {
	const contentsAt = 16
	tail, contents := w.copies, le.AppendUint64(nil, uint64(len(sections)))
	for _, s := range sections {
		start := len(tail)
		if tail = w.appendTable(tail, s); !w.reserve(uint64(len(tail)-start), 1) {
			return nil
		}
		contents = append(contents, s.name[:]...)
		contents = le.AppendUint64(le.AppendUint64(contents, uint64(w.base)+uint64(start)), uint64(len(tail)-start))
	}
	patch := asset.Patch{{From: contentsAt, To: contentsAt + 8, Text: le.AppendUint64(nil, uint64(w.base)+uint64(len(tail)))}}
	if old := sections[slices.IndexFunc(sections, func(s section) bool { return s.is(tokensSection) })]; old.start < w.base {
		patch = append(patch, asset.Splice{From: old.start, To: old.start + old.size, Text: make([]byte, old.size)})
	}
	return append(patch, asset.Splice{From: w.base, To: w.size, Text: append(tail, contents...)})
}

func (w *rewriter) appendTable(b []byte, s section) []byte {
	appendCount := func(n int) { b = le.AppendUint64(b, uint64(n)) }
	switch {
	case s.is(tokensSection):
		text := w.tokensText()
		appendCount(len(w.tokenStarts) - 1 + len(w.addedTokens))
		appendCount(len(text))
		return appendCompressed(b, text)
	case s.is(stringsSection):
		appendCount(len(w.stringTokens))
		for _, token := range w.stringTokens {
			b = le.AppendUint32(b, token)
		}
		return b
	case s.is(fieldsSection):
		appendCount(len(w.fieldNames))
		return appendCompressed(appendIntegers(b, w.fieldNames), w.fieldValues)
	case s.is(fieldSetsSection) && w.regrouped:
		appendCount(len(w.fieldSets))
		return appendIntegers(b, w.fieldSets)
	case s.is(specsSection) && w.regrouped:
		appendCount(len(w.specPaths))
		return appendIntegers(appendIntegers(appendIntegers(b, w.specPaths), w.specFieldSets), w.specTypes)
	}
	if !w.reserve(uint64(s.size), 1) {
		return b
	}
	return append(b, w.piece(s.start, s.size)...)
}

// tokensText keeps every token's index. One that was a path and has no other use becomes empty.
func (w *rewriter) tokensText() []byte {
	text := make([]byte, 0, len(w.tokenText))
	for i := range uint32(len(w.tokenStarts) - 1) {
		if w.used[i] || !w.replaced[i] {
			text = append(text, w.token(i)...)
		}
		text = append(text, 0)
	}
	for _, token := range w.addedTokens {
		text = append(append(text, token...), 0)
	}
	return text
}

// appendCompressed is the inverse of compressedBytes. MaxTableBytes is less than one chunk may hold.
func appendCompressed(b, data []byte) []byte {
	block := make([]byte, 1+lz4.CompressBlockBound(len(data)))
	n, _ := lz4.CompressBlock(data, block[1:], nil) // it fails only for want of room
	return append(le.AppendUint64(b, uint64(1+n)), block[:1+n]...)
}

// appendIntegers is the inverse of compressedIntegers. It takes 1 for the commonest step, and leaves the rest to LZ4.
func appendIntegers(b []byte, numbers []int32) []byte {
	const common = 1
	coded := append(le.AppendUint32(nil, common), make([]byte, (len(numbers)+3)/4)...)
	var previous int32
	for i, n := range numbers {
		var code byte
		switch step := n - previous; {
		case step == common:
		case math.MinInt8 <= step && step <= math.MaxInt8:
			code, coded = 1, append(coded, byte(step))
		case math.MinInt16 <= step && step <= math.MaxInt16:
			code, coded = 2, le.AppendUint16(coded, uint16(step))
		default:
			code, coded = 3, le.AppendUint32(coded, uint32(step))
		}
		coded[4+i/4] |= code << (2 * (i % 4))
		previous = n
	}
	return appendCompressed(b, coded)
}
