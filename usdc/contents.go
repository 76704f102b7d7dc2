package usdc

import (
	"bytes"
	"encoding/binary"
	"slices"
)

const (
	magic       = "PXR-USDC"
	headerBytes = 88

	oldestMinor = 4
	newestMinor = 16
)

// The tables, in the order of sectionNames.
const (
	tokensSection = iota
	stringsSection
	fieldsSection
	fieldSetsSection
	pathsSection
	specsSection
	sectionCount
)

var sectionNames = [sectionCount]string{"TOKENS", "STRINGS", "FIELDS", "FIELDSETS", "PATHS", "SPECS"}

// header checks the start of the file, and returns the offset of the table of contents.
func (c *crate) header() int64 {
	r := c.cursorAt(0)
	if c.size == 0 {
		c.fail(0, "the file is empty")
	} else if c.size < int64(len(magic)) || string(r.next(8)[:8]) != magic {
		c.fail(0, "a crate must start with %s", magic)
	} else if c.size < headerBytes {
		c.fail(c.size, "the crate is cut off within its header")
	}
	major, minor, patch := r.uint8(), r.uint8(), r.uint8()
	switch c.minor = minor; {
	case c.err != nil:
	case major > 0 || minor > newestMinor:
		c.fail(int64(len(magic)), "crate version %d.%d.%d is newer than 0.%d, the newest that this reader knows",
			major, minor, patch, newestMinor)
	case minor < oldestMinor:
		c.fail(int64(len(magic)), "crate version 0.%d.%d is obsolete: OpenUSD no longer opens any below 0.%d; "+
			"export it again with an older release", minor, patch, oldestMinor)
	}
	r.offset = 16
	return int64(r.uint64())
}

// contents returns where each table starts.
func (c *crate) contents() (starts [sectionCount]int64) {
	const nameBytes, entryBytes, mostEntries = 16, 32, 1024
	r := c.cursorAt(c.header())
	if c.err == nil && r.offset < headerBytes {
		c.damaged(16, "it has no table of contents, as when writing was interrupted")
	}
	var count uint64
	if r.offset <= c.size-8 {
		count = r.uint64()
	}
	if count > mostEntries {
		c.damaged(r.offset, "its table of contents lists %d tables", count)
	} else if c.err == nil && (count == 0 && r.offset > c.size-8 || int64(count)*entryBytes > c.size-r.offset) {
		c.fail(c.size, "the crate is cut off: its table of contents lies past the end of the file; copy it again")
	}
	for entry := range slices.Chunk(c.piece(r.offset, int64(count)*entryBytes), entryBytes) {
		name, _, _ := bytes.Cut(entry[:nameBytes], []byte{0})
		start, size := int64(binary.LittleEndian.Uint64(entry[16:])), int64(binary.LittleEndian.Uint64(entry[24:]))
		for i, known := range sectionNames {
			if known == string(name) && starts[i] == 0 && c.has(start, size) {
				starts[i] = start
			}
		}
	}
	if i := slices.Index(starts[:], 0); i >= 0 {
		c.damaged(r.offset, "it has no %s table", sectionNames[i])
	}
	return starts
}
