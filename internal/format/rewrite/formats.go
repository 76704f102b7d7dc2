package rewrite

import (
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/gltf"
	"github.com/usdreach/usdreach/internal/format/mdl"
	"github.com/usdreach/usdreach/internal/format/mtlx"
	"github.com/usdreach/usdreach/internal/format/obj"
	"github.com/usdreach/usdreach/usda"
	"github.com/usdreach/usdreach/usdc"
)

// format is a rewriter, and the reader that checks it.
type format struct {
	read    func(*io.SectionReader) ([]asset.Ref, error)
	rewrite func(*io.SectionReader, asset.Replace) (asset.Patch, error)
}

// formatOf goes by a path that the file holds, since a library or an include may have any extension.
func formatOf(r *io.SectionReader, refs []*asset.Ref) format {
	var kind asset.Kind
	if len(refs) > 0 {
		kind = refs[0].Kind
	}
	switch kind {
	case asset.MDLImport, asset.MDLResource:
		return inMemory(readMDL, mdl.Rewrite)
	case asset.MaterialXFile, asset.MaterialXInclude, asset.MaterialXSource:
		return materialX(inheritedPrefix(r, refs))
	case asset.GLTFURI:
		return format{readGLTF, sized(gltf.Rewrite)}
	case asset.OBJLibrary:
		return format{wavefront(obj.ReadOBJ), sized(obj.RewriteOBJ)}
	case asset.MTLTexture:
		return format{wavefront(obj.ReadMTL), sized(obj.RewriteMTL)}
	default:
	}
	var head [8]byte
	if _, _ = r.ReadAt(head[:], 0); string(head[:]) == "PXR-USDC" { // the reader reports a failure
		return format{readCrate, sized(usdc.Rewrite)}
	}
	return format{readText, sized(usda.Rewrite)}
}

func sized(rewrite func(io.ReaderAt, int64, asset.Replace) (asset.Patch, error)) func(*io.SectionReader, asset.Replace) (asset.Patch, error) {
	return func(r *io.SectionReader, replace asset.Replace) (asset.Patch, error) {
		return rewrite(r, r.Size(), replace)
	}
}

func fromStart(r *io.SectionReader) io.Reader { return io.NewSectionReader(r, 0, r.Size()) }

func readText(r *io.SectionReader) ([]asset.Ref, error) {
	layer, err := usda.Read(fromStart(r), asset.Options{})
	return layer.Refs, err
}

func readCrate(r *io.SectionReader) ([]asset.Ref, error) {
	layer, err := usdc.Read(r, r.Size(), asset.Options{})
	return layer.Refs, err
}

func readGLTF(r *io.SectionReader) ([]asset.Ref, error) {
	document, err := gltf.Read(r, r.Size())
	return document.Refs, err
}

func wavefront(read func(io.Reader) (*obj.File, error)) func(*io.SectionReader) ([]asset.Ref, error) {
	return func(r *io.SectionReader) ([]asset.Ref, error) {
		file, err := read(fromStart(r))
		return file.Refs, err
	}
}

func readMDL(data []byte) ([]asset.Ref, error) {
	module, err := mdl.Read(data)
	return module.Refs, err
}

func materialX(prefix string) format {
	return inMemory(func(data []byte) ([]asset.Ref, error) {
		document, err := mtlx.Read(data, prefix)
		return document.Refs, err
	}, func(data []byte, replace asset.Replace) (asset.Patch, error) {
		return mtlx.Rewrite(data, prefix, replace)
	})
}

// inheritedPrefix returns what a file name has in front of all that its own document gives it.
func inheritedPrefix(r *io.SectionReader, refs []*asset.Ref) string {
	alone, _ := materialX("").read(r) // rewriting reports a failure
	own := map[[2]int]string{}
	for _, ref := range alone {
		own[[2]int{ref.Line, ref.Column}] = ref.File()
	}
	for _, ref := range refs {
		if prefix, fits := strings.CutSuffix(ref.File(), own[[2]int{ref.Line, ref.Column}]); fits && prefix != "" && prefix != ref.File() {
			return prefix
		}
	}
	return ""
}

func inMemory(read func([]byte) ([]asset.Ref, error), rewrite func([]byte, asset.Replace) (asset.Patch, error)) format {
	return format{func(r *io.SectionReader) ([]asset.Ref, error) {
		data, err := readAll(r)
		if err != nil {
			return nil, err
		}
		return read(data)
	}, func(r *io.SectionReader, replace asset.Replace) (asset.Patch, error) {
		data, err := readAll(r)
		if err != nil {
			return nil, err
		}
		return rewrite(data, replace)
	}}
}

func readAll(r *io.SectionReader) ([]byte, error) {
	const most = max(mdl.MaxBytes, mtlx.MaxBytes)
	if r.Size() > most {
		return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("larger than %d MiB", most>>20)}
	}
	data := make([]byte, r.Size())
	_, err := io.ReadFull(fromStart(r), data)
	return data, err
}
