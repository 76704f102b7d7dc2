package usda

// classes has, for each class, one bit for each byte of a block. A plus is both a sign and a dot, to need no ninth.
// The assembly relies on the order of the fields.
type classes struct {
	digit, dot, sign, exponent, comma, open, close, blank uint64
}

// classOf gives a byte's classes, the first field as the highest bit.
var classOf = [256]byte{
	'0': 0x80, '1': 0x80, '2': 0x80, '3': 0x80, '4': 0x80, '5': 0x80, '6': 0x80, '7': 0x80, '8': 0x80, '9': 0x80,
	'.': 0x40, '-': 0x20, '+': 0x60, 'e': 0x10, 'E': 0x10, ',': 0x08, '(': 0x04, ')': 0x02,
	' ': 0x01, '\t': 0x01, '\n': 0x01, '\r': 0x01,
}

// classifyPortably fills blocks from text, which has blockBytes for each, and reports whether it may hold a line end.
func classifyPortably(text []byte, blocks []classes) (mayHaveLines bool) {
	for i := range blocks {
		var rows [8]uint64
		for j := range rows {
			t := text[i*blockBytes+8*j:][:8]
			rows[j] = transposeBits(uint64(classOf[t[0]]) | uint64(classOf[t[1]])<<8 | uint64(classOf[t[2]])<<16 |
				uint64(classOf[t[3]])<<24 | uint64(classOf[t[4]])<<32 | uint64(classOf[t[5]])<<40 |
				uint64(classOf[t[6]])<<48 | uint64(classOf[t[7]])<<56)
		}
		// Row j now has a byte for each class. Transposing the bytes gives a row for each class.
		for _, j := range [...]int{0, 1, 2, 3} {
			rows[j], rows[j+4] = swapParts(rows[j], rows[j+4], 32, 0x00000000ffffffff)
		}
		for _, j := range [...]int{0, 1, 4, 5} {
			rows[j], rows[j+2] = swapParts(rows[j], rows[j+2], 16, 0x0000ffff0000ffff)
		}
		for _, j := range [...]int{0, 2, 4, 6} {
			rows[j], rows[j+1] = swapParts(rows[j], rows[j+1], 8, 0x00ff00ff00ff00ff)
		}
		blocks[i] = classes{rows[7], rows[6], rows[5], rows[4], rows[3], rows[2], rows[1], rows[0]}
	}
	return true
}

// transposeBits mirrors x, as a matrix of 8 by 8 bits, in its diagonal.
func transposeBits(x uint64) uint64 {
	t := (x ^ x>>7) & 0x00aa00aa00aa00aa
	x ^= t ^ t<<7
	t = (x ^ x>>14) & 0x0000cccc0000cccc
	x ^= t ^ t<<14
	t = (x ^ x>>28) & 0x00000000f0f0f0f0
	return x ^ t ^ t<<28
}

// swapParts exchanges the parts of b under mask with the parts of a that lie shift bits higher.
func swapParts(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
	t := (a>>shift ^ b) & mask
	return a ^ t<<shift, b ^ t
}
