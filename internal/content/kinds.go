package content

// kind is what a name promises, or what bytes are. Those after data are formats of pictures.
type kind uint8

const (
	unknown kind = iota
	anyText      // may be empty, or a web page
	data         // is never empty or a web page
	png
	jpeg
	exr
	tiff
	tga
	hdr
	gif
	bmp
	webp
	psd
	dds
	ktx
	avif
	heic
)

var pictures = [...]struct{ named, extension string }{
	png: {"a PNG", "png"}, jpeg: {"a JPEG", "jpg"}, exr: {"an OpenEXR", "exr"}, tiff: {"a TIFF", "tif"}, tga: {"a TGA", "tga"},
	hdr: {"a Radiance", "hdr"}, gif: {"a GIF", "gif"}, bmp: {"a BMP", "bmp"}, webp: {"a WebP", "webp"}, psd: {"a Photoshop", "psd"},
	dds: {"a DDS", "dds"}, ktx: {"a KTX", "ktx"}, avif: {"an AVIF", "avif"}, heic: {"a HEIC", "heic"},
}

func (k kind) named() string     { return pictures[k].named }
func (k kind) extension() string { return pictures[k].extension }

func promiseOf(extension string) kind {
	switch extension {
	case "jpeg":
		return jpeg
	case "tiff":
		return tiff
	case "ktx2":
		return ktx
	case "tx", "tex", "rat", "ptx", "ptex", "basis", "svg", "ies", "vdb", "nvdb", "f3d", "abc", "drc", "stl", "ply", "spz", "bin",
		"obj", "fbx", "dae", "3ds", "ma", "mb", "max", "blend", "ass", "rib", "rs", "vrscene", "vrmesh", "urdf", "sbsar", "mbsdf",
		"wav", "mp3", "m4a", "ogg", "flac", "mp4", "mov", "ttf", "otf", "zip", "pdf", "onnx", "pt", "npy", "npz":
		return data
	// Exporters write an empty MTL library for a mesh without materials.
	case "", "txt", "md", "rst", "log", "csv", "ini", "cfg", "conf", "toml", "yaml", "yml", "py", "lua", "js", "css", "html", "htm",
		"h", "glsl", "sh", "mtl":
		return anyText
	}
	for k := png; int(k) < len(pictures); k++ {
		if k.extension() == extension {
			return k
		}
	}
	return unknown
}

// pictureIn knows a picture by its first bytes. TGA has no mark.
func pictureIn(head []byte) kind {
	at := func(offset int, mark string) bool {
		return len(head) >= offset+len(mark) && string(head[offset:offset+len(mark)]) == mark
	}
	switch {
	case at(0, "\x89PNG\r\n\x1a\n"):
		return png
	case at(0, "\xff\xd8\xff") && len(head) > 3 && isFirstMarker(head[3]):
		return jpeg
	case at(0, "\x76\x2f\x31\x01"):
		return exr
	case at(0, "II*\x00"), at(0, "MM\x00*"), at(0, "II+\x00"), at(0, "MM\x00+"):
		return tiff
	case at(0, "#?RADIANCE"), at(0, "#?RGBE"):
		return hdr
	case at(0, "GIF87a"), at(0, "GIF89a"):
		return gif
	case at(0, "BM") && at(6, "\x00\x00\x00\x00"):
		return bmp
	case at(0, "RIFF") && at(8, "WEBP"):
		return webp
	case at(0, "8BPS"):
		return psd
	case at(0, "DDS |"):
		return dds
	case at(0, "\xabKTX "):
		return ktx
	case at(4, "ftypavif"):
		return avif
	case at(4, "ftypheic"):
		return heic
	}
	return unknown
}

// isFirstMarker accepts what may follow a JPEG's start: an application's segment, a comment or a table.
func isFirstMarker(code byte) bool {
	return code&0xf0 == 0xe0 || code == 0xfe || code == 0xdb || code == 0xc4 || code == 0xc0
}
