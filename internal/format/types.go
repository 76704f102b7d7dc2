package format

// The types of file that have no reader, by extension.

// IsPicture reports whether a name is that of a picture, or of a renderer's copy of one.
func IsPicture(name string) bool {
	switch Extension(name) {
	case "png", "jpg", "jpeg", "jpe", "tif", "tiff", "exr", "hdr", "tga", "bmp", "gif", "webp", "avif", "heic", "jxl", "jp2", "dds",
		"ktx", "ktx2", "basis", "astc", "pic", "pfm", "ppm", "pgm", "dpx", "ico", "ptx", "ptex", "psd":
		return true
	}
	return IsRendererCopy(name)
}

// IsRendererCopy reports whether a name is that of a picture as a renderer converts it for itself.
func IsRendererCopy(name string) bool {
	switch Extension(name) {
	case "tx", "rat", "tex", "rstexbin":
		return true
	}
	return false
}

// NamesNothing reports whether a file's type is known to name no other: pictures, sound, films, volumes and
// measurements. Any other file may.
func NamesNothing(name string) bool {
	switch Extension(name) {
	case "psd": // it can link to its layers' files
		return false
	case "wav", "mp3", "m4a", "aac", "ogg", "flac", "aif", "aiff", "caf", "mp4", "webm", "vdb", "nvdb", "f3d", "ies", "mbsdf":
		return true
	}
	return IsPicture(name)
}
