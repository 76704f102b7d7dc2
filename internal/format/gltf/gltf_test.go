package gltf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/stool.gltf")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func sampleRefs() []asset.Ref {
	refs := []asset.Ref{
		{Path: "stool%20seat.bin", Target: "stool seat.bin", Site: "/buffers/0/uri", Line: 3, Column: 41},
		{Path: "t/chêne+1.png", Site: "/images/0/uri", Line: 5, Column: 30},
		{Path: "t/é.png", Site: "/images/2/uri", Line: 7, Column: 13},
		{Path: "100%.png", Site: "/images/3/uri", Line: 8, Column: 13},
		{Path: "lamp.ies", Site: "/extensions/EXT_lights_ies/lights/0/uri", Line: 12, Column: 43},
		{Path: "schema.json", Site: "/extensions/EXT_structural_metadata/schemaUri", Line: 13, Column: 46},
		{Path: "deep.bin", Site: "/extensions/EXT_structural_metadata/a~1b/uri/uri", Line: 13, Column: 84},
	}
	for i := range refs {
		refs[i].Kind = asset.GLTFURI
	}
	return refs
}

func glb(text string, binaryChunks ...string) []byte {
	chunk := func(out []byte, kind, content string) []byte {
		return append(binary.LittleEndian.AppendUint32(out, uint32(len(content))), kind+content...)
	}
	out := chunk([]byte("glTF\x02\x00\x00\x00size"), "JSON", text)
	for _, content := range binaryChunks {
		out = chunk(out, "BIN\x00", content)
	}
	binary.LittleEndian.PutUint32(out[totalLengthAt:], uint32(len(out)))
	return out
}

func read[T string | []byte](data T) (*Document, error) {
	return Read(bytes.NewReader([]byte(data)), int64(len(data)))
}

func TestSavedForms(t *testing.T) {
	text := sample(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	for name, c := range map[string]struct{ text, encoding string }{
		"plain": {text, textenc.Plain}, "BOM": {"\ufeff" + text, textenc.BOM},
		"UTF-16": {wide, textenc.UTF16}, "legacy": {legacy, textenc.Legacy},
		"CRLF": {strings.ReplaceAll(text, "\n", "\r\n"), textenc.Plain},
		"CR":   {strings.ReplaceAll(text, "\n", "\r"), textenc.Plain},
	} {
		got, err := read(c.text)
		if diff := cmp.Diff(&Document{Refs: sampleRefs(), Encoding: c.encoding}, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestGLB(t *testing.T) {
	want := sampleRefs()
	for i := range want {
		want[i].Line, want[i].Column = 0, 0
	}
	version1 := glb(sample(t))
	version1[versionAt] = 1
	copy(version1[jsonTypeAt:], "\x00\x00\x00\x00")
	for name, data := range map[string][]byte{
		"alone": glb(sample(t)), "with a chunk": glb(sample(t), "bin!"),
		"padded with zeros": glb(sample(t) + "\x00\x00"), "version 1": version1,
	} {
		got, err := read(data)
		if diff := cmp.Diff(want, got.Refs); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestEscapesAcrossTheBuffersEnd(t *testing.T) {
	for padding := bufferSize - 64; padding < bufferSize; padding++ {
		got, err := read(`{"images":[{` + strings.Repeat(" ", padding) + `"\u0075ri":"é\ud83e\ude91\n.png"}]}`)
		if err != nil || len(got.Refs) != 1 || got.Refs[0].Path != "é🪑\n.png" || got.Encoding != "" {
			t.Fatalf("padding %d: %+v, %v", padding, got, err)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for _, whole := range [][]byte{[]byte(strings.TrimSpace(sample(t))), glb(sample(t), "bin!")} {
		all, _ := read(whole)
		for size := range whole {
			got, err := read(whole[:size])
			if !errors.As(err, new(*asset.Error)) || !slices.Equal(got.Refs, all.Refs[:len(got.Refs)]) {
				t.Fatalf("cut at %d: %+v, %v", size, got, err)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	patched := func(at int, text string) string {
		data := glb("{}  ", "bin!")
		copy(data[at:], text)
		return string(data)
	}
	for text, want := range map[string]string{
		"":                            "line 1, column 1: the JSON is empty",
		"[]":                          `line 1, column 1: expected a JSON object, found "["`,
		"{\n\"a\": 1,}":               `line 2, column 8: expected a key in quotes, found "}"`,
		`{"a":[1}`:                    `line 1, column 8: expected a comma or ], found "}"`,
		`{"a":NaN}`:                   `line 1, column 6: expected a value, found "N"`,
		`{"a":1.}`:                    `line 1, column 8: expected a digit, found "}"`,
		`{}{}`:                        `line 1, column 3: expected the end of the JSON, found "{"`,
		`{"images":[{"uri":7}]}`:      `line 1, column 19: expected a string as the uri, found "7"`,
		`{"images":[{"uri":"a\q"}]}`:  `line 1, column 22: expected a JSON escape after the backslash, found "q"`,
		string(glb(`{"a" 1}`)):        `offset 25: expected a colon, found "1"`,
		patched(versionAt, "\x03"):    "offset 4: unknown GLB version 3",
		patched(jsonTypeAt, "BIN"):    "offset 16: the first chunk is not JSON",
		patched(jsonLengthAt, "\x70"): "offset 12: the JSON chunk runs past the end of the file",
		patched(jsonStart+4, "\x05"):  "offset 24: a chunk runs past the end of the file",
	} {
		if _, err := read(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	for name, text := range map[string]string{
		"depth":  `{"a":` + strings.Repeat("[", MaxDepth),
		"URI":    `{"images":[{"uri":"` + strings.Repeat("a", MaxURIBytes+1) + `"}]}`,
		"refs":   `{"images":[` + strings.Repeat(`{"uri":"a"},`, MaxRefs+1),
		"sites":  `{"extensions":` + strings.Repeat(`{"`+strings.Repeat("k", 128)+`":`, 400) + "{" + strings.Repeat(`"uri":"a",`, 2000),
		"chunks": string(glb("{}", make([]string, MaxChunks)...)),
	} {
		if got, err := read(text); !asset.IsLimit(err) || len(got.Refs) > 0 {
			t.Errorf("%s: got %v and %d refs, want only a limit", name, err, len(got.Refs))
		}
	}
}

func TestDataURIsAreNotHeld(t *testing.T) {
	data := []byte(`{"buffers":[{"uri":"data:;base64,` + strings.Repeat("A", 32<<20) + `"},{"uri":"a.bin"}]}`)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := Read(bytes.NewReader(data), int64(len(data)))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err != nil || len(got.Refs) != 1 || allocated > 1<<20 {
		t.Errorf("%+v, %v, %d bytes allocated", got, err, allocated)
	}
}

// failsAfter serves its data, and fails to read anything beyond it.
type failsAfter []byte

func (f failsAfter) ReadAt(p []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(f).ReadAt(p, offset)
	if err != nil {
		err = io.ErrClosedPipe
	}
	return n, err
}

func TestBinaryChunkIsNotRead(t *testing.T) {
	data := glb(sample(t), "bin!")
	if _, err := Read(failsAfter(data[:len(data)-len("bin!")]), int64(len(data))); err != nil {
		t.Error(err)
	}
}

func TestReadErrorsPassThrough(t *testing.T) {
	data := []byte(sample(t))
	for size := range data {
		if _, err := Read(failsAfter(data[:size]), int64(len(data))); !errors.Is(err, io.ErrClosedPipe) {
			t.Fatalf("failing at %d: got %v", size, err)
		}
	}
}
