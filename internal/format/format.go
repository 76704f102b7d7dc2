// Package format picks the reader for a file, and gives what every reader finds in one shape.
package format

import (
	"bytes"
	"context"
	"io"
	"path"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Format is how a file is read.
type Format uint8

// The formats.
const (
	Leaf   Format = iota // is not followed; NamesNothing says whether it may name others all the same
	Opaque               // is known to name other files, but has no reader
	USD                  // text, crate or usdz: the content decides
	MDL
	MaterialX
	GLTF
	OBJ
	MTL
)

// Extension returns a name's extension in lower case, without its dot.
func Extension(name string) string { return strings.ToLower(strings.TrimPrefix(path.Ext(name), ".")) }

// Of returns the format that a name's extension promises.
func Of(name string) Format {
	switch Extension(name) {
	case "usd", "usda", "usdc", "usdz":
		return USD
	case "mdl":
		return MDL
	case "mtlx":
		return MaterialX
	case "gltf", "glb":
		return GLTF
	case "obj":
		return OBJ
	case "mtl":
		return MTL
	case "fbx", "dae", "3ds", "ma", "mb", "max", "blend", "x3d", "wrl", "ocio", "glslfx", "glsl", "osl", "urdf", "xacro",
		"ass", "rib", "rs", "vrscene":
		return Opaque
	}
	return Leaf
}

// OfLayer returns the format of a file that is composed as a layer. Any extension then belongs to some plug-in,
// and only pictures and those for bare geometry are known to name nothing.
func OfLayer(name string) Format {
	switch Extension(name) {
	case "abc", "drc", "stl", "spz":
		return Leaf
	}
	if IsPicture(name) {
		return Leaf
	}
	return max(Of(name), Opaque)
}

// IsUsdz reports whether a name has the extension usdz.
func IsUsdz(name string) bool { return Extension(name) == "usdz" }

// Readable reports whether the format has a reader.
func (f Format) Readable() bool { return f >= USD }

// Content is what a file holds. After an error it is what came before the fault.
type Content struct {
	asset.Layer
	// Pointer is set for a Git LFS pointer, and Archive for a usdz. Neither has Refs.
	Pointer, Archive bool
	// Actual is set, as in "a crate", when the content is not what the extension promises.
	Actual string
	// Prefix is the fileprefix that a MaterialX document hands to its includes.
	Prefix string
	// Tokens holds the names that a document declares, and that stand for any text between brackets in a path.
	// Includes is set when it includes others, which may declare more.
	Tokens   map[string]bool
	Includes bool
	// SearchesWider is set for an MDL module before 1.6, whose weak paths are also tried as absolute ones.
	SearchesWider bool
	// Optional holds the paths of Refs whose files may be absent.
	Optional map[string]bool
	// Implied holds paths that name a file only if it lies beside this one.
	Implied []asset.Ref
}

// Options adjusts Read.
type Options struct {
	asset.Options
	// Prefix is the fileprefix that a MaterialX document inherits.
	Prefix string
}

// smallFile is the size up to which a file is read in one call, which suits most layers.
const smallFile = 128 << 10

var smallBuffers = sync.Pool{New: func() any { return new([smallFile]byte) }}

// Read reads a file in a Readable format.
func Read(ctx context.Context, meter *work.Meter, file *store.File, format Format, opts Options) (Content, error) {
	in := input{ctx: ctx, meter: meter, file: file}
	if file.Size < smallFile {
		buffer := smallBuffers.Get().(*[smallFile]byte)
		defer smallBuffers.Put(buffer)
		var err error
		if in.data, err = file.ReadInto(buffer[:]); err != nil {
			return Content{}, err
		}
		if store.IsPointer(in.data) {
			return Content{Pointer: true}, nil
		}
	}
	return readers[format](in, opts)
}

// input offers a file in the way that each reader wants it.
type input struct {
	ctx   context.Context
	meter *work.Meter
	file  *store.File
	data  []byte // the whole of a small file
}

func (in input) stream(read func(io.Reader) error) error {
	if in.data != nil {
		return read(bytes.NewReader(in.data))
	}
	r, err := in.file.Open()
	if err != nil {
		return err
	}
	defer store.CloseReader(r)
	in.meter.Bytes.Add(in.file.Size)
	return read(in.meter.Reader(in.ctx, r))
}

func (in input) seek(read func(io.ReaderAt, int64) error) error {
	if in.data != nil {
		return read(bytes.NewReader(in.data), int64(len(in.data)))
	}
	r, err := in.file.OpenAt()
	if err != nil {
		return err
	}
	defer store.CloseReader(r)
	return read(r, in.file.Size)
}

func (in input) whole(limit int64) ([]byte, error) {
	if in.data != nil {
		return in.data, nil
	}
	return in.file.ReadAll(limit)
}

func (in input) head(length int) ([]byte, error) {
	if in.data != nil {
		return in.data[:min(length, len(in.data))], nil
	}
	r, err := in.file.Open()
	if err != nil {
		return nil, err
	}
	defer store.CloseReader(r)
	return io.ReadAll(io.LimitReader(r, int64(length)))
}
