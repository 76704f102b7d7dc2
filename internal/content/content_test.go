package content

import (
	"bytes"
	"image"
	jpegCodec "image/jpeg"
	pngCodec "image/png"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

func inspect(t testing.TB, name, data string) string {
	t.Helper()
	file, err := store.FileAt(store.FS(fstest.MapFS{name: {Data: []byte(data)}}), name)
	testpack.Must(t, err)
	if fault, found := Inspect(file); found {
		return fault.Rule.ID + ": " + fault.Message
	}
	return ""
}

// noise returns one picture in both formats, each longer than head and tail together.
func noise(t testing.TB) (asPNG, asJPEG string) {
	picture := image.NewGray(image.Rect(0, 0, 128, 128))
	_, _ = rand.NewChaCha8([32]byte{}).Read(picture.Pix)
	var p, j bytes.Buffer
	testpack.Must(t, pngCodec.Encode(&p, picture))
	testpack.Must(t, jpegCodec.Encode(&j, picture, nil))
	return p.String(), j.String()
}

func TestInspect(t *testing.T) {
	p, j := noise(t)
	const page = "\ufeff\n<!DOCTYPE HTML>\n<html><title>404</title></html>"
	thumbnailed := j[:2] + "\xff\xe1\x00\x06\xff\xd8\xff\xd9" + j[2:]
	film := strings.Repeat("\xff\x00mdat", 50_000)
	for _, c := range []struct{ name, data, want string }{
		{"a.png", p, ""},
		{"a.JPEG", j, ""},
		{"a.png", "bytes that we do not know", ""},
		{"a.png", p + film, ""},
		{"a.jpg", thumbnailed + film, ""},
		{"a.jpg", j + "\x00\x00", ""},
		{"a.tx", "II*\x00", ""},
		{"a.bin", p, ""},
		{"a.html", page, ""},
		{"a.template", page, ""},
		{"a.svg", `<?xml version="1.0"?><!DOCTYPE svg><svg/>`, ""},
		{"a.yaml", "outs:\n- md5: 0a\n", ""},
		{"__init__.py", "", ""},
		{"a.mtl", "", ""},
		{"a.png", "", "file-content: is empty"},
		{"a.cache", "", "file-content: is empty"},
		{"a.png", page, "file-content: is a web page"},
		{"a.vdb", page + strings.Repeat(" ", 9000), "file-content: is a web page"},
		{"a.exr", "<?xml version=\"1.0\"?>\n<Error><Code>AccessDenied</Code></Error>", "file-content: is a web page"},
		{"a.png", testpack.Pointer, "lfs-pointer"},
		{"a.txt", testpack.Pointer, "lfs-pointer"},
		{"a.png", "/annex/objects/SHA256E-s9--0a.png\n", "file-content: is a git-annex pointer"},
		{"a.png", "../.git/annex/objects/Xk/2P/SHA256E-s9--0a.png", "file-content: is a git-annex pointer"},
		{"a.png", "outs:\n- md5: 0a\n  size: 9\n  path: a.png\n", "file-content: is a DVC pointer"},
		{"a.png", "# xet version 0\nfilesize = 9\n", "file-content: is a Xet pointer"},
		{"a.png", "../shared/oak.png", "file-content: is a symbolic link"},
		{"a.png", p[:len(p)-13], "file-content: is a PNG picture that is cut off"},
		{"a.png", p[:40] + strings.Repeat("\x00", 90_000), "file-content: is a PNG picture that is cut off"},
		{"a.jpg", thumbnailed[:200], "file-content: is a JPEG picture that is cut off"},
		{"a.png", j[:5000], "file-content: is a JPEG picture that is cut off"},
		{"a.png", j, "image-format: is a JPEG picture, but is named .png"},
		{"a.tga", p, "image-format: is a PNG picture, but is named .tga"},
		{"a.jpg", "RIFF\x00\x00\x00\x00WEBPVP8 ", "image-format: is a WebP picture"},
	} {
		if got := inspect(t, c.name, c.data); !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s, %d bytes from %.20q: got %q, want %q", c.name, len(c.data), c.data, got, c.want)
		}
	}
}

func TestEveryCutIsSeen(t *testing.T) {
	p, j := noise(t)
	const pngChecksumBytes = 4 // no decoder needs the last one
	for name, data := range map[string]string{"a.png": p[:len(p)-pngChecksumBytes], "a.jpg": j} {
		for size := len(data) - 1; size > 8; size -= 1 + (len(data)-size)/20 {
			if got := inspect(t, name, data[:size]); !strings.Contains(got, "cut off") {
				t.Fatalf("%s, cut to %d of %d bytes: got %q", name, size, len(data), got)
			}
		}
	}
}

// FuzzInspect holds that what follows a whole picture never spoils it.
func FuzzInspect(f *testing.F) {
	p, j := noise(f)
	for _, seed := range []string{p[:100], j[:700], "<?xml?><html>", testpack.Pointer} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		if got := inspect(t, "a.png", data); strings.HasPrefix(got, "unreadable") {
			t.Error(got)
		}
		if got := inspect(t, "a.png", p+data) + inspect(t, "a.jpg", j+data); got != "" {
			t.Error(got)
		}
	})
}
