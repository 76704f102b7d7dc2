package gltf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/usdreach/usdreach/asset"
)

// Offsets in a GLB. Version 1 has no chunks, but keeps its JSON and that text's length in the same places.
const (
	versionAt       = 4
	totalLengthAt   = 8
	jsonLengthAt    = 12
	jsonTypeAt      = 16
	jsonStart       = 20
	chunkHeaderSize = 8
)

func isGLB(head []byte) bool { return bytes.HasPrefix(head, []byte("glTF")) }

func (doc *Document) readGLB(r io.ReaderAt, head []byte, size int64, onURI uriHandler) error {
	if len(head) < jsonStart {
		return faultAt(size, "the GLB header is cut off")
	}
	field := func(at int) int64 { return int64(binary.LittleEndian.Uint32(head[at:])) }
	version, total, jsonEnd := field(versionAt), field(totalLengthAt), jsonStart+field(jsonLengthAt)
	switch {
	case version != 1 && version != 2:
		return faultAt(versionAt, "unknown GLB version %d", version)
	case version == 2 && string(head[jsonTypeAt:]) != "JSON":
		return faultAt(jsonTypeAt, "the first chunk is not JSON")
	}
	err := doc.readJSON(io.NewSectionReader(r, jsonStart, min(jsonEnd, size)-jsonStart), true, onURI)
	switch {
	case total > size:
		return faultAt(size, "the file is cut off: its header gives %d bytes, and it has %d", total, size)
	case jsonEnd > total:
		return faultAt(jsonLengthAt, "the JSON chunk runs past the end of the file")
	case err != nil || version == 1:
		return err
	}
	return checkChunks(r, jsonEnd, total)
}

// checkChunks reads only the headers of the chunks that follow the JSON.
func checkChunks(r io.ReaderAt, offset, total int64) error {
	var header [chunkHeaderSize]byte
	for count := 1; total-offset >= chunkHeaderSize; count++ {
		if count >= MaxChunks {
			return &asset.Error{Offset: offset, Limit: true, Message: fmt.Sprintf("more than %d chunks", MaxChunks)}
		}
		if n, err := r.ReadAt(header[:], offset); n < len(header) {
			return err
		}
		end := offset + chunkHeaderSize + int64(binary.LittleEndian.Uint32(header[:]))
		if end > total {
			return faultAt(offset, "a chunk runs past the end of the file")
		}
		offset = end
	}
	return nil
}

func faultAt(offset int64, format string, args ...any) error {
	return &asset.Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
}
