package gltf

import (
	"bytes"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const dataScheme = "data:"

func (w *walker) keyIs(depth int, names ...string) bool {
	at := w.path[depth]
	return slices.ContainsFunc(names, func(name string) bool { return string(w.keys[at.keyStart:at.keyEnd]) == name })
}

// atCoreURI reports whether the walker stands at /buffers/N/uri or the like. Shaders are files in glTF 1.0.
func (w *walker) atCoreURI() bool {
	return len(w.path) == 3 && w.keyIs(2, "uri") && w.keyIs(0, "buffers", "images", "shaders")
}

// atExtensionURI reports whether the walker stands at a URI of an extension, outside the application's extras.
// EXT_structural_metadata calls its file schemaUri.
func (w *walker) atExtensionURI() bool {
	last := len(w.path) - 1
	return w.path[last].inExtension && !w.path[last].inExtras && w.keyIs(last, "uri", "schemaUri")
}

func (w *walker) uri() error {
	start := w.at
	if err := w.scanString(MaxURIBytes + 1); err != nil {
		return err
	}
	switch {
	case len(w.text) == 0, bytes.EqualFold(w.text[:min(len(w.text), len(dataScheme))], []byte(dataScheme)):
		return nil
	case len(w.text) > MaxURIBytes:
		return w.pastLimit(start, "a URI is longer than %d KiB", MaxURIBytes>>10)
	}
	ref := asset.Ref{Kind: asset.GLTFURI, Path: string(textenc.Repair(w.text)), Site: w.pointer()}
	// A stray percent sign means that the exporter did not encode the name at all.
	if decoded, err := url.PathUnescape(ref.Path); err == nil && decoded != ref.Path {
		ref.Target = string(textenc.Repair([]byte(decoded)))
	}
	if !w.inGLB {
		ref.Line, ref.Column = start.line, start.column
	}
	if w.refBytes += len(ref.Path) + len(ref.Site); w.refBytes > MaxRefBytes || len(w.doc.Refs) >= MaxRefs {
		return w.pastLimit(start, "more than %d URIs, or %d MiB of them", MaxRefs, MaxRefBytes>>20)
	}
	if w.doc.Refs = append(w.doc.Refs, ref); w.onURI != nil {
		w.onURI(ref, start.offset, w.at.offset)
	}
	return nil
}

func (w *walker) pointer() string {
	var out []byte
	for _, at := range w.path {
		out = append(out, '/')
		if at.isIndex {
			out = strconv.AppendInt(out, int64(at.index), 10)
			continue
		}
		key := strings.ReplaceAll(string(w.keys[at.keyStart:at.keyEnd]), "~", "~0")
		out = append(out, strings.ReplaceAll(key, "/", "~1")...)
	}
	return string(textenc.Repair(out))
}
