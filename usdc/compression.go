package usdc

import (
	"encoding/binary"

	"github.com/pierrec/lz4/v4"
)

// lz4Ratio is the most that LZ4 can make of one byte. It ties every count in a table to the size of the file.
const lz4Ratio = 255

// compressedBlock reads a size and that many bytes.
func (c *crate) compressedBlock(r *cursor) []byte {
	size := r.count(1)
	if !c.reserve(uint64(size), 1) {
		return nil
	}
	r.offset += size
	return c.piece(r.offset-size, size)
}

// compressedBytes reads a block that unpacks to size bytes, into old's memory if that will do.
func (c *crate) compressedBytes(r *cursor, old []byte, size uint64) []byte {
	start, block := r.offset, c.compressedBlock(r)
	if size > uint64(len(block))*lz4Ratio {
		c.damaged(start, "a table of %d bytes cannot come from %d", size, len(block))
	}
	into := resize(c, old, size)
	if n, ok := decompress(block, into); len(into) > 0 && (!ok || n != len(into)) {
		c.damaged(start, "a table does not unpack")
	}
	return into
}

// decompress unpacks LZ4 blocks. The first byte counts them; each then follows its size, unless that byte is 0 and
// there is just one.
func decompress(block, into []byte) (n int, ok bool) {
	if len(block) == 0 || len(into) == 0 {
		return 0, false
	}
	chunks, rest := block[0], block[1:]
	if chunks == 0 {
		n, err := lz4.UncompressBlock(rest, into)
		return n, err == nil
	}
	for range chunks {
		if len(rest) < 4 || uint64(binary.LittleEndian.Uint32(rest)) > uint64(len(rest)-4) {
			return 0, false
		}
		end := 4 + int(binary.LittleEndian.Uint32(rest))
		got, err := lz4.UncompressBlock(rest[4:end], into[n:])
		if err != nil {
			return 0, false
		}
		n, rest = n+got, rest[end:]
	}
	return n, true
}

// compressedIntegers reads a block of count integers, into old's memory if that will do.
func compressedIntegers[T int32 | int64](c *crate, r *cursor, old []T, count uint64) []T {
	start, block := r.offset, c.compressedBlock(r)
	most := uint64(len(block)) * lz4Ratio
	if count/4 > most {
		c.damaged(start, "a table of %d numbers cannot come from %d bytes", count, len(block))
	}
	into := resize(c, old, count)
	if len(into) == 0 {
		return into
	}
	width := binary.Size(T(0))
	if most = min(most, (count+1)*uint64(width)+(count+3)/4); most > uint64(len(c.unpacked)) {
		c.unpacked = resize(c, c.unpacked, most)
	}
	if n, ok := decompress(block, c.unpacked); !ok || !decodeIntegers(c.unpacked[:n], into, width) {
		c.damaged(start, "a table does not unpack")
		return into[:0]
	}
	return into
}

// decodeIntegers undoes the crate's own coding, which stores each integer as a step from the one before. The commonest
// step comes first. Then two bits for each integer say whether it takes that step, or one of a quarter, half or all
// of its width; those steps come last.
func decodeIntegers[T int32 | int64](coded []byte, into []T, width int) bool {
	codeBytes := (len(into) + 3) / 4
	if len(coded) < width+codeBytes {
		return false
	}
	common, codes, steps := T(signed(coded, width)), coded[width:width+codeBytes], coded[width+codeBytes:]
	var value T
	for i := 0; i < len(into); {
		four := codes[i>>2]
		if four == 0 && i+4 <= len(into) {
			into[i], into[i+1], into[i+2], into[i+3] = value+common, value+2*common, value+3*common, value+4*common
			value, i = value+4*common, i+4
			continue
		}
		for end := min(i+4, len(into)); i < end; i, four = i+1, four>>2 {
			if code := four & 3; code == 0 {
				value += common
			} else if size := width >> (3 - code); size <= len(steps) {
				value += T(signed(steps, size))
				steps = steps[size:]
			} else {
				return false
			}
			into[i] = value
		}
	}
	return true
}

func signed(b []byte, size int) int64 {
	switch size {
	case 1:
		return int64(int8(b[0]))
	case 2:
		return int64(int16(binary.LittleEndian.Uint16(b)))
	case 4:
		return int64(int32(binary.LittleEndian.Uint32(b)))
	}
	return int64(binary.LittleEndian.Uint64(b))
}
