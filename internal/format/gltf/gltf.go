// Package gltf finds the files that a glTF asset names.
//
// A .gltf file is JSON. A .glb file is a 12-byte header and a row of chunks, the first of which is that JSON.
// Files are named by the uri members of buffers, images and extensions. One data: URI can be most of a large
// file, so the JSON goes through a scanner of our own that, unlike a general decoder, never holds a whole string.
package gltf

import (
	"io"

	"github.com/usdreach/usdreach/asset"
)

const (
	// MaxDepth bounds the nesting of arrays and objects. The format's own is under ten.
	MaxDepth = 500
	// MaxURIBytes bounds a URI other than a data: URI. No file system takes a path so long.
	MaxURIBytes = 64 << 10
	// MaxRefs bounds the files that one asset names. Large scenes name a few thousand.
	MaxRefs = 250_000
	// MaxRefBytes bounds their paths and sites together.
	MaxRefBytes = 64 << 20
	// MaxChunks bounds the chunks of a GLB, which has one or two.
	MaxChunks = 1000
)

// Document is what Read found.
type Document struct {
	// Refs lists the external files in file order, each with a JSON pointer as its Site.
	Refs []asset.Ref
	// Encoding is the textenc form of the JSON. glTF allows only plain UTF-8.
	Encoding string
}

// Read reads a .gltf or .glb file, told apart by content. A fault in the file is an *asset.Error, and the
// Document then holds what came before it, or no paths if it is a limit. Errors of r are returned as they are.
func Read(r io.ReaderAt, size int64) (*Document, error) { return scan(r, size, nil) }

func scan(r io.ReaderAt, size int64, onURI uriHandler) (*Document, error) {
	doc := &Document{}
	head := make([]byte, max(0, min(size, jsonStart)))
	if n, err := r.ReadAt(head, 0); n < len(head) {
		return doc, err
	}
	var err error
	if isGLB(head) {
		err = doc.readGLB(r, head, size, onURI)
	} else {
		err = doc.readJSON(io.NewSectionReader(r, 0, size), false, onURI)
	}
	if asset.IsLimit(err) {
		doc.Refs = nil
	}
	return doc, err
}
