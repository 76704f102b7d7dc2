// Package usdz lays out a usdz: a zip whose entries are stored, not compressed, and start on multiples of 64 bytes.
// It has no folder entries, no data descriptors and no zip64, which OpenUSD does not open.
package usdz

import (
	"encoding/binary"
	"errors"
	"math"
)

// Entry is a file in an archive.
type Entry struct {
	Name string
	Size int64
	CRC  uint32
	// Date and Time are in MS-DOS form. The zero date stands for the earliest, 1 January 1980.
	Date, Time uint16
}

// ErrTooLarge is an archive that would need zip64.
var ErrTooLarge = errors.New("a usdz holds at most 4 GiB and 65,534 files")

const (
	alignment        = 64
	localHeaderBytes = 30
	paddingID        = 0x1986 // the extra field that OpenUSD pads with
	paddingHeader    = 4
	zipVersion       = 10
	flagUTF8         = 1 << 11
	firstDate        = 1<<5 | 1
)

var le = binary.LittleEndian

// Frame returns all of an archive but its files: the header that goes before each, and the directory that ends it.
func Frame(entries []Entry) (headers [][]byte, directory []byte, err error) {
	var offset int64
	for _, e := range entries {
		padding := int(-(offset + localHeaderBytes + int64(len(e.Name))) & (alignment - 1))
		if padding > 0 && padding < paddingHeader {
			padding += alignment
		}
		header := append(e.describe([]byte("PK\x03\x04"), padding), e.Name...)
		if padding > 0 {
			header = le.AppendUint16(le.AppendUint16(header, paddingID), uint16(padding-paddingHeader))
			header = append(header, make([]byte, padding-paddingHeader)...)
		}
		headers = append(headers, header)

		directory = e.describe(le.AppendUint16(append(directory, "PK\x01\x02"...), zipVersion), padding)
		directory = append(directory, make([]byte, 10)...) // no comment, the first disk, no attributes
		directory = append(le.AppendUint32(directory, uint32(offset)), header[localHeaderBytes:]...)
		if offset += int64(len(header)) + e.Size; len(e.Name) > math.MaxUint16 {
			return nil, nil, ErrTooLarge
		}
	}
	size := len(directory)
	if offset+int64(size) >= math.MaxUint32 || len(entries) >= math.MaxUint16 {
		return nil, nil, ErrTooLarge
	}
	directory = append(directory, "PK\x05\x06\x00\x00\x00\x00"...)
	directory = le.AppendUint16(le.AppendUint16(directory, uint16(len(entries))), uint16(len(entries)))
	directory = le.AppendUint32(le.AppendUint32(directory, uint32(size)), uint32(offset))
	return headers, le.AppendUint16(directory, 0), nil
}

// describe appends the fields that an entry's header and its row in the directory share.
func (e Entry) describe(b []byte, extraBytes int) []byte {
	for _, field := range []uint16{zipVersion, flagUTF8, 0, e.Time, max(e.Date, firstDate)} {
		b = le.AppendUint16(b, field)
	}
	for _, field := range []uint32{e.CRC, uint32(e.Size), uint32(e.Size)} {
		b = le.AppendUint32(b, field)
	}
	return le.AppendUint16(le.AppendUint16(b, uint16(len(e.Name))), uint16(extraBytes))
}
