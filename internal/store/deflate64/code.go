package deflate64

import (
	"bufio"
	"io"
	mathbits "math/bits"
)

// bits reads the lowest bit of each byte first. Past the end it gives zeros and sets err.
type bits struct {
	r     *bufio.Reader
	held  uint64
	count int
	// end is why no more can be held. It becomes err once more is taken.
	end, err error
}

func (b *bits) peek(n int) int {
	for b.count < n && b.end == nil {
		var c byte
		if c, b.end = b.r.ReadByte(); b.end == nil {
			b.held, b.count = b.held|uint64(c)<<b.count, b.count+8
		}
	}
	return int(b.held & (1<<n - 1))
}

func (b *bits) take(n int) int {
	value := b.peek(n)
	if n > b.count {
		if n, b.err = b.count, b.end; b.err == io.EOF {
			b.err = io.ErrUnexpectedEOF
		}
	}
	b.held, b.count = b.held>>n, b.count-n
	return value
}

// number reads a length or a distance, counted from 0. Symbols come in groups of 1<<group, and from the third group
// on each takes one more extra bit.
func (b *bits) number(symbol, group int) int {
	extra := symbol>>group - 1
	if extra <= 0 {
		return symbol
	}
	return (1<<group|symbol&(1<<group-1))<<extra + b.take(extra)
}

const (
	maxLength   = 15
	quickLength = 10
)

// code is a canonical Huffman code.
type code struct {
	// quick holds symbol<<4 | length for the codes up to quickLength, under all the bits that start with them.
	quick  [1 << quickLength]uint16
	counts [maxLength + 1]int
	// sorted holds the symbols in the order of their codes.
	sorted []uint16
}

// build fails where the lengths ask for more codes than there are.
func (c *code) build(lengths []uint8) bool {
	*c = code{sorted: c.sorted[:0]}
	next := 0
	for length := 1; length <= maxLength; length, next = length+1, next<<1 {
		for symbol, l := range lengths {
			if int(l) != length {
				continue
			}
			if next == 1<<length {
				return false
			}
			if length <= quickLength {
				for i := int(mathbits.Reverse16(uint16(next)) >> (16 - length)); i < len(c.quick); i += 1 << length {
					c.quick[i] = uint16(symbol<<4 | length)
				}
			}
			c.sorted = append(c.sorted, uint16(symbol))
			c.counts[length]++
			next++
		}
	}
	return true
}

// next reads one symbol, or returns -1 for bits that are no code.
func (c *code) next(in *bits) int {
	if found := c.quick[in.peek(quickLength)]; found != 0 {
		in.take(int(found & 15))
		return int(found >> 4)
	}
	place, shorter := 0, 0
	for _, count := range c.counts[1:] {
		if place = place<<1 | in.take(1); place < count {
			return int(c.sorted[shorter+place])
		}
		place, shorter = place-count, shorter+count
	}
	return -1
}
