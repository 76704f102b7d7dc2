package usda

import (
	"bytes"
	"math/bits"
)

// Arrays of numbers are checked a block of 64 bytes at a time. Each class of byte becomes a mask with one bit a byte;
// a shift then asks what precedes every byte at once, and an addition carries a bit to the end of a run.
//
// This only recognises the plain way of writing an array, as exporters do. It gives no verdict: at anything else,
// right or wrong, it hands back to the parser.
const (
	blockBytes = 64
	bulkBlocks = 64 // classified at a time, at most
	bulkPause  = 16 // elements that the parser reads before it tries again where this got nowhere
)

// skipPlainElements consumes whole elements with their commas, and reports whether there were any.
func (p *parser) skipPlainElements(t valueType) bool {
	checker := newArrayChecker(t)
	start, offset := p.pos, p.pos
	// Most arrays are short, so the batches start small.
	for batch := 1; ; batch = min(4*batch, bulkBlocks) {
		blocks := p.bulk[:min(batch, (len(p.buf)-offset)/blockBytes)]
		if len(blocks) == 0 {
			break
		}
		classify(p.buf[offset:offset+len(blocks)*blockBytes], blocks)
		end, plain := checker.check(blocks)
		if end > 0 {
			p.pos = offset + end
		}
		if !plain {
			break
		}
		offset += len(blocks) * blockBytes
	}
	countBareReturns(p.buf[start:p.pos])
	return p.pos > start
}

// countBareReturns is countBareReturn for all of text, which does not end in a CR.
func countBareReturns(text []byte) {
	for i := bytes.IndexByte(text, '\r'); i >= 0; i = bytes.IndexByte(text, '\r') {
		if text[i+1] != '\n' {
			text[i] = '\n'
		}
		text = text[i+1:]
	}
}

// arrayChecker holds what one block must know of those before it.
type arrayChecker struct {
	width            int
	integer, natural bool

	// Whether the last byte was of a class.
	digit, dot, exponent, gap, close uint64
	// Carries of the additions.
	inFraction, inExponent uint64
	hops                   [4]uint64
	wantOpen               uint64
	// Of the last block: whether it ended in a digit, and the digits that end a run of at least 2 and 4.
	lastDigit, run2, run4 uint64
}

func newArrayChecker(t valueType) arrayChecker {
	return arrayChecker{
		width: int(t.width), integer: t.kind.isInteger(), natural: t.kind == kindUInt || t.kind == kindUInt64,
		gap: 1, wantOpen: 1,
	}
}

// check returns the offset just past the last comma that ends a plain element, or 0, and whether all was plain.
func (c *arrayChecker) check(blocks []classes) (end int, plain bool) {
	for i := range blocks {
		b := &blocks[i]
		afterClose := b.close<<1 | c.close
		c.close = b.close >> 63
		odd, ends := c.oddNumbers(b, afterClose), b.comma
		if c.integer {
			odd |= c.oddIntegers(b)
		}
		if c.width == 0 {
			odd |= b.open | b.close
		} else {
			ends &= afterClose
			odd |= c.oddTuples(b, ends)
		}
		if ends &= (odd & -odd) - 1; ends != 0 {
			end = i*blockBytes + bits.Len64(ends)
		}
		if odd != 0 {
			return end, false
		}
	}
	return end, true
}

// oddNumbers marks the bytes that cannot stand where they do among numbers such as -1.5e+3, commas and parentheses.
func (c *arrayChecker) oddNumbers(b *classes, afterClose uint64) uint64 {
	plus := b.sign & b.dot
	dot, gap := b.dot&^plus, b.comma|b.blank|b.open
	afterDigit, afterDot := b.digit<<1|c.digit, dot<<1|c.dot
	afterExponent, afterGap := b.exponent<<1|c.exponent, gap<<1|c.gap
	c.digit, c.dot, c.exponent, c.gap = b.digit>>63, dot>>63, b.exponent>>63, gap>>63

	fine := b.digit&^afterClose |
		(dot|b.exponent|b.close|b.comma)&afterDigit |
		b.comma&afterClose |
		(b.blank|b.open|b.sign&^plus)&afterGap |
		b.sign&afterExponent

	var pastFraction, pastExponent uint64
	pastFraction, c.inFraction = bits.Add64(afterDot, b.digit, c.inFraction)
	pastExponent, c.inExponent = bits.Add64(afterExponent, b.digit|b.sign, c.inExponent)
	return ^fine | pastFraction&dot | pastExponent&(dot|b.exponent)
}

// oddIntegers marks what could put a number out of range: an exponent, a tenth digit, or a sign where none may be.
func (c *arrayChecker) oddIntegers(b *classes) uint64 {
	run2 := b.digit & (b.digit<<1 | c.lastDigit)
	run4 := run2 & (run2<<2 | c.run2>>62)
	run10 := run4 & (run4<<4 | c.run4>>60) & (run2<<8 | c.run2>>56)
	c.lastDigit, c.run2, c.run4 = b.digit>>63, run2, run4
	if c.natural {
		return run10 | b.exponent | b.sign
	}
	return run10 | b.exponent
}

// oddTuples marks the punctuation that breaks the pattern "(,,),(,,),". The mask ends has the commas after a ")".
func (c *arrayChecker) oddTuples(b *classes, ends uint64) (odd uint64) {
	between := ^(b.open | b.comma | b.close)
	// hop moves each bit from one punctuation mark to the next.
	hop := func(from, carry uint64) (to, carryOut uint64) {
		to, carryOut = bits.Add64(from, from|between, carry)
		return to &^ between, carryOut
	}
	var marks uint64
	marks, c.wantOpen = hop(ends, c.wantOpen)
	odd = marks &^ b.open
	marks, c.hops[0] = hop(b.open, c.hops[0])
	for i := 1; i < c.width; i++ {
		odd |= marks &^ b.comma
		marks, c.hops[i&3] = hop(marks, c.hops[i&3])
	}
	return odd | marks&^b.close
}
