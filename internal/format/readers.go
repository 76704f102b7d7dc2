package format

import (
	"bytes"
	"io"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/gltf"
	"github.com/usdreach/usdreach/internal/format/mdl"
	"github.com/usdreach/usdreach/internal/format/mtlx"
	"github.com/usdreach/usdreach/internal/format/obj"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/usda"
	"github.com/usdreach/usdreach/usdc"
)

var readers = [...]func(input, Options) (Content, error){
	USD:       readUSD,
	MDL:       readMDL,
	MaterialX: readMaterialX,
	GLTF:      readGLTF,
	OBJ:       func(in input, _ Options) (Content, error) { return readWavefront(in, obj.ReadOBJ) },
	MTL:       func(in input, _ Options) (Content, error) { return readWavefront(in, obj.ReadMTL) },
}

// The three forms of a USD file, worded to follow "is".
const (
	TextForm  = "text"
	CrateForm = "a crate"
	UsdzForm  = "a zip archive"
)

func readUSD(in input, opts Options) (c Content, err error) {
	head, err := in.head(256)
	if err != nil {
		return c, err
	}
	extension := Extension(in.file.Name)
	form := formOf(head, extension)
	if promised := promisedForm(extension); form != promised && (extension != "usd" || form == UsdzForm) && Of(in.file.Name) == USD {
		c.Actual = form
	}
	keep := func(layer *asset.Layer, err error) error {
		c.Layer = *layer
		return err
	}
	switch form {
	case UsdzForm:
		c.Archive = true
	case CrateForm:
		err = in.seek(func(r io.ReaderAt, size int64) error { return keep(usdc.Read(r, size, opts.Options)) })
	default:
		err = in.stream(func(r io.Reader) error { return keep(usda.Read(r, opts.Options)) })
	}
	return c, err
}

// formOf goes by content, and by the extension only where the content is none of the three.
func formOf(head []byte, extension string) string {
	switch {
	case bytes.HasPrefix(head, []byte("PXR-USDC")):
		return CrateForm
	case bytes.HasPrefix(head, []byte(store.LocalHeaderMagic)):
		return UsdzForm
	}
	if text, _ := textenc.Decode(head); bytes.HasPrefix(bytes.TrimSpace(text), []byte("#usda")) {
		return TextForm
	}
	return promisedForm(extension)
}

func promisedForm(extension string) string {
	switch extension {
	case "usdc":
		return CrateForm
	case "usdz":
		return UsdzForm
	}
	return TextForm
}

func readMDL(in input, _ Options) (Content, error) {
	data, err := in.whole(mdl.MaxBytes)
	if err != nil {
		return Content{}, err
	}
	module, err := mdl.Read(data)
	return Content{
		Layer:         asset.Layer{Refs: module.Refs, Encoding: module.Encoding},
		SearchesWider: module.Major == 1 && module.Minor < 6, Optional: module.Thumbnails, Implied: module.Optional,
	}, err
}

func readMaterialX(in input, opts Options) (Content, error) {
	data, err := in.whole(mtlx.MaxBytes)
	if err != nil {
		return Content{}, err
	}
	document, err := mtlx.Read(data, opts.Prefix)
	return Content{
		Layer: asset.Layer{Refs: document.Refs, Encoding: document.Encoding}, Prefix: document.Prefix, Tokens: document.Tokens,
		Includes: slices.ContainsFunc(document.Refs, func(ref asset.Ref) bool { return ref.Kind == asset.MaterialXInclude }),
	}, err
}

func readGLTF(in input, _ Options) (c Content, err error) {
	err = in.seek(func(r io.ReaderAt, size int64) error {
		document, err := gltf.Read(r, size)
		c.Refs, c.Encoding = document.Refs, document.Encoding
		return err
	})
	return c, err
}

func readWavefront(in input, read func(io.Reader) (*obj.File, error)) (c Content, err error) {
	err = in.stream(func(r io.Reader) error {
		file, err := read(r)
		c.Refs, c.Encoding = file.Refs, file.Encoding
		return err
	})
	return c, err
}
