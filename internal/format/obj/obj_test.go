package obj

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func checkSavedForms(t *testing.T, read func(io.Reader) (*File, error), text string, want []asset.Ref) {
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	for name, c := range map[string]struct{ text, encoding string }{
		"plain": {text, ""}, "BOM": {"\ufeff" + text, ""}, "UTF-16": {wide, textenc.UTF16}, "legacy": {legacy, ""},
		"CRLF": {strings.ReplaceAll(text, "\n", "\r\n"), ""}, "CR": {strings.ReplaceAll(text, "\n", "\r"), ""},
		"no last line end": {strings.TrimSuffix(text, "\n"), ""},
	} {
		got, err := read(strings.NewReader(c.text))
		if diff := cmp.Diff(want, got.Refs); err != nil || diff != "" || got.Encoding != c.encoding {
			t.Errorf("%s: %v, encoding %q\n%s", name, err, got.Encoding, diff)
		}
	}
}

func TestOBJ(t *testing.T) {
	checkSavedForms(t, ReadOBJ, sample(t, "stool.obj"), []asset.Ref{
		{Kind: asset.OBJLibrary, Path: "stool.mtl", Site: "mtllib", Line: 2, Column: 8},
		{Kind: asset.OBJLibrary, Path: "chêne clair.mtl metal.mtl", Site: "mtllib", Line: 7, Column: 10},
	})
}

func TestMTL(t *testing.T) {
	checkSavedForms(t, ReadMTL, sample(t, "stool.mtl"), []asset.Ref{
		{Kind: asset.MTLTexture, Path: "chêne clair.png", Site: "Chêne.map_Kd", Line: 4, Column: 14},
		{Kind: asset.MTLTexture, Path: `t\bump.png`, Site: "Chêne.map_Bump", Line: 5, Column: 45},
		{Kind: asset.MTLTexture, Path: "sky dome.hdr", Site: "Steel.refl", Line: 9, Column: 3},
		{Kind: asset.MTLTexture, Path: "Material #25.png", Site: "Steel.map_Pr", Line: 10, Column: 8},
	})
}

func TestTextureNames(t *testing.T) {
	for text, want := range map[string][]string{
		"map_Kd -old.png":                        {"-old.png"},
		"map_Kd -s 1 1 1 2 oak.png":              {"2 oak.png"},
		"map_Kd -bm 0,5 -imfchan r a.png":        {"a.png"},
		"bump a.png -bm 0.2":                     {"a.png"},
		"bump red oak.png -s 2 2 -clamp on # ok": {"red oak.png"},
		"map_Kd oak - copy.png":                  {"oak - copy.png"},
		"map_Kd v1.2 -s b.png":                   {"v1.2 -s b.png"},
		"map_Kd #1.png":                          {"#1.png"},
		"map_Kd\nmap_Ks -bm 1\nmap_d # none":     nil,
		"map_Kd C:\\art\\\nmap_Ks a.png":         {`C:\art\`, "a.png"},
		"map_Kd \\\nbump map.png":                {"bump map.png"},
		"MAP_AO a.png\ndisp b.png\nbumpy c.png":  {"a.png", "b.png"},
	} {
		file, err := ReadMTL(strings.NewReader(text))
		var got []string
		for _, ref := range file.Refs {
			got = append(got, ref.Path)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestSplitLibraries(t *testing.T) {
	for text, want := range map[string][]string{
		"a.mtl \t b.mtl":          {"a.mtl", "b.mtl"},
		`red\ oak.mtl m\b.mtl`:    {"red oak.mtl", `m\b.mtl`},
		`"red oak.mtl" other.mtl`: {"red oak.mtl", "other.mtl"},
		"":                        nil,
	} {
		if got := SplitLibraries(text); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestLongLinesArePassedOver(t *testing.T) {
	face := "f" + strings.Repeat(" ", bufferSize-1) + "mtllib no.mtl" + strings.Repeat(" 1", 3*bufferSize)
	got, err := ReadOBJ(strings.NewReader(face + "\nmtllib a.mtl\n" + face))
	if err != nil || len(got.Refs) != 1 || got.Refs[0].Line != 2 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestLimits(t *testing.T) {
	for name, text := range map[string]string{
		"line":      "bump " + strings.Repeat("a", 4*MaxStatementBytes),
		"continued": "bump " + strings.Repeat("a \\\n", MaxStatementBytes),
		"refs":      strings.Repeat("bump a\n", MaxRefs+1),
		"sites":     "newmtl " + strings.Repeat("m", 30_000) + strings.Repeat("\nbump a", 3000),
	} {
		if got, err := ReadMTL(strings.NewReader(text)); !asset.IsLimit(err) || len(got.Refs) > 0 {
			t.Errorf("%s: got %v and %d refs, want only a limit", name, err, len(got.Refs))
		}
	}
}

func TestReadErrorsPassThrough(t *testing.T) {
	got, err := ReadOBJ(io.MultiReader(strings.NewReader("mtllib a.mtl\nmtllib cut"), iotest.ErrReader(io.ErrClosedPipe)))
	if !errors.Is(err, io.ErrClosedPipe) || len(got.Refs) != 1 {
		t.Errorf("%+v, %v", got, err)
	}
}

func BenchmarkReadOBJ(b *testing.B) {
	text := "mtllib a.mtl\n" + strings.Repeat("v 0.123456 -1.234567 12.345678\nf 101/7/9 102/8/9 103/9/9\n", 1<<20)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if got, err := ReadOBJ(strings.NewReader(text)); err != nil || len(got.Refs) != 1 {
			b.Fatal(got, err)
		}
	}
}
