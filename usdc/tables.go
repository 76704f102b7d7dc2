package usdc

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// tables are a crate's six tables, unpacked into columns.
type tables struct {
	tokenText    []byte
	tokenStarts  []uint32 // one more than there are tokens
	stringTokens []uint32

	fieldNames  []int32
	fieldValues []byte // eight bytes each
	fieldSets   []int32

	pathNodes   []int32 // for each path, one more than its place in the tree; 0 for none
	nodePaths   []int32
	nodeNames   []int32 // negative for a property
	nodeJumps   []int32
	nodeParents []int32

	specPaths, specFieldSets, specTypes []int32

	specsStart int64
	unpacked   []byte // integers, between LZ4 and their own coding
	tableBytes int64  // the memory that all this takes
}

func (c *crate) readTables(starts [sectionCount]int64) {
	c.tableBytes, c.specsStart, c.unpacked = 0, starts[specsSection], c.unpacked[:0]
	c.readTokens(c.cursorAt(starts[tokensSection]))
	c.readStrings(c.cursorAt(starts[stringsSection]))
	c.readFields(c.cursorAt(starts[fieldsSection]))
	c.readFieldSets(c.cursorAt(starts[fieldSetsSection]))
	c.readPaths(c.cursorAt(starts[pathsSection]))
	c.readSpecs(c.cursorAt(starts[specsSection]))
}

// expect fails if this much more memory would pass MaxTableBytes.
func (c *crate) expect(count uint64, itemBytes int64) {
	if c.err == nil && count > uint64((MaxTableBytes-c.tableBytes)/itemBytes) {
		c.exceed(0, fmt.Sprintf("the crate's tables take more than %d MiB", MaxTableBytes>>20))
	}
}

// reserve counts memory against MaxTableBytes, and reports whether to go on.
func (c *crate) reserve(count uint64, itemBytes int64) bool {
	if c.expect(count, itemBytes); c.err != nil {
		return false
	}
	c.tableBytes += int64(count) * itemBytes
	return true
}

// resize returns a column of count items, in old's memory if that will do. After an error the column is empty.
func resize[T byte | int32 | uint32 | int64](c *crate, old []T, count uint64) []T {
	if !c.reserve(count, int64(binary.Size(T(0)))) {
		return old[:0]
	}
	if uint64(cap(old)) < count {
		return make([]T, count)
	}
	return old[:count]
}

func (c *crate) readTokens(r cursor) {
	count, textBytes := r.uint64(), r.uint64()
	if count > textBytes {
		c.damaged(r.offset, "it has more tokens than text")
	}
	c.tokenText = c.compressedBytes(&r, c.tokenText, textBytes)
	c.tokenStarts = resize(c, c.tokenStarts, count+1)
	start := 0
	for i := range c.tokenStarts {
		c.tokenStarts[i] = uint32(start)
		length := bytes.IndexByte(c.tokenText[start:], 0)
		if length < 0 && uint64(i) < count {
			c.damaged(r.offset, "it has %d of its %d tokens", i, count)
			return
		}
		start += length + 1
	}
}

func (c *crate) readStrings(r cursor) {
	c.stringTokens = resize(c, c.stringTokens, uint64(r.count(4)))
	for i := range c.stringTokens {
		c.stringTokens[i] = r.uint32()
	}
}

func (c *crate) readFields(r cursor) {
	c.fieldNames = compressedIntegers(c, &r, c.fieldNames, r.uint64())
	c.fieldValues = c.compressedBytes(&r, c.fieldValues, uint64(len(c.fieldNames))*8)
	for _, name := range c.fieldNames {
		if name < 0 || int(name) >= len(c.tokenStarts)-1 {
			c.damaged(r.offset, "a field has no name")
			return
		}
	}
}

const endOfFieldSet = -1

func (c *crate) readFieldSets(r cursor) {
	c.fieldSets = compressedIntegers(c, &r, c.fieldSets, r.uint64())
	isStray := func(field int32) bool { return field < endOfFieldSet || int(field) >= len(c.fieldNames) }
	if n := len(c.fieldSets); n > 0 && c.fieldSets[n-1] != endOfFieldSet || slices.ContainsFunc(c.fieldSets, isStray) {
		c.damaged(r.offset, "a set of fields names one that does not exist")
	}
}

func (c *crate) readSpecs(r cursor) {
	count := r.uint64()
	c.specPaths = compressedIntegers(c, &r, c.specPaths, count)
	// The path tree is linked by now, which frees two of its columns.
	c.specFieldSets = compressedIntegers(c, &r, c.nodePaths, count)
	c.specTypes = compressedIntegers(c, &r, c.nodeJumps, count)
	if count == 0 {
		c.damaged(r.offset, "it has no specs, not even the layer's own")
	}
}

func (c *crate) token(index uint32) []byte {
	if c.err != nil || uint64(index)+1 >= uint64(len(c.tokenStarts)) {
		c.damaged(c.at, "a value names a token that does not exist")
		return nil
	}
	return c.tokenText[c.tokenStarts[index] : c.tokenStarts[index+1]-1]
}

// stringToken returns the index of a string's token.
func (c *crate) stringToken(index uint32) uint32 {
	if uint64(index) >= uint64(len(c.stringTokens)) {
		c.damaged(c.at, "a value names a string that does not exist")
		return 0
	}
	return c.stringTokens[index]
}

func (c *crate) string(index uint32) []byte { return c.token(c.stringToken(index)) }
