package usda

import "math/bits"

// arrayChecker checks batches of blocks. The first block of a batch only tells what came before: offsets count from
// the second. Each rule has its own loop, which keeps its masks in registers.
type arrayChecker struct {
	width            int
	integer, natural bool

	// Carries of the additions, from one batch to the next.
	inFraction, inExponent uint64
	hops                   [5]uint64
}

func newArrayChecker(t valueType) arrayChecker {
	return arrayChecker{
		width: int(t.width), integer: t.kind.isInteger(), natural: t.kind == kindUInt || t.kind == kindUInt64,
		hops: [5]uint64{1}, // an opening parenthesis comes first
	}
}

// after marks the bytes that follow those of mask, given the same mask for the block before.
func after(mask, before uint64) uint64 { return mask<<1 | before>>63 }

func offsetOf(block int, mask uint64) int { return (block-1)*blockBytes + bits.TrailingZeros64(mask) }

// plainBytes returns the offset of the first byte that breaks a rule, or of the end.
func (c *arrayChecker) plainBytes(blocks []classes) int {
	plain := min(checkNeighbours(blocks), c.checkFractions(blocks))
	if c.integer {
		plain = min(plain, c.checkIntegers(blocks))
	}
	if c.width == 0 {
		return min(plain, checkNoTuples(blocks))
	}
	return min(plain, c.checkTuples(blocks))
}

// wholeElements returns the offset just past the last comma that ends an element within the plain bytes, or 0.
func (c *arrayChecker) wholeElements(blocks []classes, plain int) int {
	for i := (plain + blockBytes - 1) / blockBytes; i > 0; i-- {
		ends := blocks[i].comma & (1<<(plain-(i-1)*blockBytes) - 1)
		if c.width > 0 {
			ends &= after(blocks[i].close, blocks[i-1].close)
		}
		if ends != 0 {
			return (i-1)*blockBytes + bits.Len64(ends)
		}
	}
	return 0
}

// checkNeighbours asks whether each byte may follow the one before, among numbers such as -1.5e+3, commas and
// parentheses.
func checkNeighbours(blocks []classes) int {
	for i := 1; i < len(blocks); i++ {
		b, before := &blocks[i], &blocks[i-1]
		afterClose := after(b.close, before.close)
		fine := b.digit&^afterClose | b.comma&afterClose
		fine |= (b.dot&^b.sign | b.exponent | b.close | b.comma) & after(b.digit, before.digit)
		fine |= (b.sign&^b.dot | b.blank | b.open) & after(b.comma|b.blank|b.open, before.comma|before.blank|before.open)
		fine |= b.sign & after(b.exponent, before.exponent)
		if ^fine != 0 {
			return offsetOf(i, ^fine)
		}
	}
	return offsetOf(len(blocks), 1)
}

// checkFractions finds a dot that follows a fraction, and a dot or e that follows an exponent.
func (c *arrayChecker) checkFractions(blocks []classes) int {
	inFraction, inExponent := c.inFraction, c.inExponent
	for i := 1; i < len(blocks); i++ {
		b := &blocks[i]
		dot := b.dot &^ b.sign
		// Adding a mask to itself moves it on by one, into the run of digits that carries it.
		var past uint64
		past, inFraction = bits.Add64(dot, dot|b.digit, inFraction)
		odd := past & dot
		if b.exponent|inExponent != 0 {
			past, inExponent = bits.Add64(b.exponent, b.exponent|b.digit|b.sign, inExponent)
			odd |= past & (dot | b.exponent)
		}
		if odd != 0 {
			return offsetOf(i, odd)
		}
	}
	c.inFraction, c.inExponent = inFraction, inExponent
	return offsetOf(len(blocks), 1)
}

// checkIntegers finds what could put a number out of range: an exponent, a tenth digit, or a sign where none may be.
func (c *arrayChecker) checkIntegers(blocks []classes) int {
	var signs uint64
	if c.natural {
		signs = ^signs
	}
	// These mark the digits that end a run of at least 1, 2 and 4 in the block before.
	last1 := blocks[0].digit
	last2 := last1 & (last1 << 1)
	last4 := last2 & (last2 << 2)
	for i := 1; i < len(blocks); i++ {
		b := &blocks[i]
		run2 := b.digit & after(b.digit, last1)
		run4 := run2 & (run2<<2 | last2>>62)
		run10 := run4 & (run4<<4 | last4>>60) & (run2<<8 | last2>>56)
		if odd := run10 | b.exponent | b.sign&signs; odd != 0 {
			return offsetOf(i, odd)
		}
		last1, last2, last4 = b.digit, run2, run4
	}
	return offsetOf(len(blocks), 1)
}

func checkNoTuples(blocks []classes) int {
	for i := 1; i < len(blocks); i++ {
		if odd := blocks[i].open | blocks[i].close; odd != 0 {
			return offsetOf(i, odd)
		}
	}
	return offsetOf(len(blocks), 1)
}

// hop moves each bit of from to the next byte that is not in between.
func hop(from, between, carry uint64) (to, carryOut uint64) {
	to, carryOut = bits.Add64(from, from|between, carry)
	return to &^ between, carryOut
}

// checkTuples finds punctuation that breaks the pattern "(,,),(,,),".
func (c *arrayChecker) checkTuples(blocks []classes) int {
	width, hop0, hop1, hop2, hop3, hop4 := c.width, c.hops[0], c.hops[1], c.hops[2], c.hops[3], c.hops[4]
	for i := 1; i < len(blocks); i++ {
		b := &blocks[i]
		between := ^(b.open | b.comma | b.close)
		var marks uint64
		marks, hop0 = hop(b.comma&after(b.close, blocks[i-1].close), between, hop0)
		odd := marks &^ b.open
		marks, hop1 = hop(b.open, between, hop1)
		odd |= marks &^ b.comma
		marks, hop2 = hop(marks, between, hop2)
		if width > 2 {
			odd |= marks &^ b.comma
			marks, hop3 = hop(marks, between, hop3)
		}
		if width > 3 {
			odd |= marks &^ b.comma
			marks, hop4 = hop(marks, between, hop4)
		}
		if odd |= marks &^ b.close; odd != 0 {
			return offsetOf(i, odd)
		}
	}
	c.hops = [5]uint64{hop0, hop1, hop2, hop3, hop4}
	return offsetOf(len(blocks), 1)
}
