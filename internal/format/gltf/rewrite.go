package gltf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// Rewrite returns the patch that replaces the URIs of a .gltf or .glb file. Its errors are as those of Read.
func Rewrite(r io.ReaderAt, size int64, replace asset.Replace) (asset.Patch, error) {
	var patch asset.Patch
	if _, err := scan(r, size, func(ref asset.Ref, from, to int64) {
		if path := replace(ref.Kind, ref.File()); path != ref.File() {
			patch = append(patch, asset.Splice{From: from, To: to, Text: quoteURI(path)})
		}
	}); err != nil || patch == nil {
		return nil, err
	}
	head := make([]byte, min(size, jsonStart+textenc.SniffLen))
	if n, err := r.ReadAt(head, 0); n < len(head) {
		return nil, err
	}
	var start int64
	if isGLB(head) {
		start = jsonStart
	}
	mark, err := textenc.MarkLength(textenc.Sniff(head[start:]))
	if err != nil {
		return nil, err
	}
	for i := range patch {
		patch[i].From, patch[i].To = patch[i].From+start+mark, patch[i].To+start+mark
	}
	if isGLB(head) {
		return resizeChunk(head, patch)
	}
	return patch, nil
}

// resizeChunk adds the two lengths that change with a GLB's JSON, and keeps what follows it aligned.
func resizeChunk(head []byte, patch asset.Patch) (asset.Patch, error) {
	last := &patch[len(patch)-1]
	last.Text = append(last.Text, bytes.Repeat([]byte{' '}, int(-patch.Size(0)&3))...)
	var lengths []byte
	for _, at := range []int{totalLengthAt, jsonLengthAt} {
		length := patch.Size(int64(binary.LittleEndian.Uint32(head[at:])))
		if length > math.MaxUint32 {
			return nil, faultAt(int64(at), "with its new paths it would pass the 4 GiB that a GLB can hold")
		}
		lengths = binary.LittleEndian.AppendUint32(lengths, uint32(length))
	}
	return append(asset.Patch{{From: totalLengthAt, To: jsonTypeAt, Text: lengths}}, patch...), nil
}

// quoteURI percent-encodes a file path, after which JSON needs no escapes. glTF allows raw UTF-8, but a URL is left
// as its author encoded it.
func quoteURI(path string) []byte {
	reserved := "\"%#?:<>[\\]^`{|}"
	if strings.Contains(path, "://") {
		reserved = "\"\\"
	}
	quoted := []byte{'"'}
	for _, c := range []byte(path) {
		if c <= ' ' || c == 0x7f || strings.IndexByte(reserved, c) >= 0 {
			quoted = fmt.Appendf(quoted, "%%%02X", c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return append(quoted, '"')
}
