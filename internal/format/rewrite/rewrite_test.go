package rewrite

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/write"
)

func fileOf(t testing.TB, name, data string) *store.File {
	file, err := store.OpenFile(filepath.Join(testpack.Dir(t, testpack.Files{name: data}), name))
	testpack.Must(t, err)
	return file
}

func contentOf(t testing.TB, file *store.File, patch asset.Patch) string {
	content := Patched(file, patch)
	r, err := content.OpenAt()
	testpack.Must(t, err)
	defer store.CloseReader(r)
	data, err := io.ReadAll(io.NewSectionReader(r, 0, content.Size))
	testpack.Must(t, err)
	return string(data)
}

func utf16(text string) string {
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	return wide
}

func glb(json string) string {
	le := binary.LittleEndian
	head := le.AppendUint32(le.AppendUint32([]byte("glTF\x02\x00\x00\x00"), uint32(32+len(json))), uint32(len(json)))
	return string(head) + "JSON" + json + "\x04\x00\x00\x00BIN\x00data"
}

func image(attributes string) string { return `<input type="filename" ` + attributes + `/>` }

func materialx(attributes, body string) string {
	return "<materialx " + attributes + "><!-- \"it's\" -->" + body + "</materialx>"
}

var examples = []struct {
	name           string
	kind           asset.Kind
	data, old, new string
	want           string // or the start of an error, or "" if the change cannot be spelled
}{
	{"text", asset.Asset, "#usda 1.0\r\n# @a@\r\ndef \"A\" { asset a = @a@; string s = \"a\"; asset b = 'a'; }", "a", "it's@2x",
		"#usda 1.0\r\n# @a@\r\ndef \"A\" { asset a = @@@it's@2x@@@; string s = \"a\"; asset b = 'it\\'s@2x'; }"},
	{"text in UTF-16", asset.Sublayer, utf16("#usda 1.0\r\n(subLayers = [@é@])"), "é", "./é", "#usda 1.0\r\n(subLayers = [@./é@])"},
	{"text with a mark, a blank line and CR", asset.Sublayer, "\xef\xbb\xbf\r#usda 1.0\r(subLayers = [@a@])\r", "a", "b", "#usda 1.0\n(subLayers = [@b@])\n"},
	{"text in Latin-1", asset.Sublayer, "#usda 1.0\n# caf\xe9\n(subLayers = [@a@])", "a", "b", "#usda 1.0\n# café\n(subLayers = [@b@])"},
	{"text in GBK", asset.Sublayer, "#usda 1.0\n# \xd6\xd0\xce\xc4\n(subLayers = [@a@])", "a", "b", "its code page"},
	{"a control character", asset.Sublayer, "#usda 1.0\n(subLayers = [@a@])", "a", "b\n", "line 2, column 15: the asset path"},
	{"one reference twice", asset.Reference, "#usda 1.0\ndef \"A\" (references = [@a@, @b@]) {}", "a", "b", "with its new paths it would not be valid"},

	{"resource", asset.MDLResource, "\xef\xbb\xbfmdl 1.6; /* \xe9 */ const texture_2d T = texture_2d((\"a/\" \"b.png\") /* x */, g);", "a/b.png", `./"b".png`,
		"\xef\xbb\xbfmdl 1.6; /* \xe9 */ const texture_2d T = texture_2d((\"./\\\"b\\\".png\") /* x */, g);"},
	{"import", asset.MDLImport, "mdl 1.6; import ::Lib::n::*, ::df::*; using ::Lib::n import g; int f() { return ::Lib::n::h(Lib::n::g, x::Lib::n::g); }",
		"/Lib/n.mdl", "../lib/n.mdl", "mdl 1.6; import ..::lib::n::*, ::df::*; using ..::lib::n import g; int f() { return lib::n::h(lib::n::g, x::Lib::n::g); }"},
	{"quoted import", asset.MDLImport, "mdl 1.8; import n::f;", "n.mdl", "./my lib/n.mdl", "mdl 1.8; import .::'my lib'::n::f;"},
	{"import through an alias", asset.MDLImport, "mdl 1.7;\nimport n::f; int g() { return n::f(); }", "n.mdl", "./my lib/n.mdl",
		"mdl 1.7; using folder_1 = \"my lib\";\nimport .::folder_1::n::f; int g() { return folder_1::n::f(); }"},
	{"import too old for quotes", asset.MDLImport, "mdl 1.5; import n::f;", "n.mdl", "./my lib/n.mdl", ""},

	{"value", asset.MaterialXFile, materialx(`fileprefix="t/"`, image(`value='A.<UDIM>.png'`)), "t/A.<UDIM>.png", "./t/a&'.<UDIM>.png",
		materialx(`fileprefix="t/"`, image(`value='a&amp;&apos;.&lt;UDIM&gt;.png'`))},
	{"prefix", asset.MaterialXFile, materialx(`fileprefix="C:\t\"`, image(`value="a.png"`)), "C:/t/a.png", "./maps/a.png",
		materialx(`fileprefix="./maps/"`, image(`value="a.png"`))},
	{"shared prefix", asset.MaterialXFile, materialx(`fileprefix="t/"`, image(`value="a.png"`)+image(`value="b.png"`)), "t/a.png", "./u/a.png",
		materialx(`fileprefix="t/"`, image(`value="./u/a.png" fileprefix=""`)+image(`value="b.png"`))},
	{"prefix that includes inherit", asset.MaterialXFile, materialx(`fileprefix="t/"`, `<xi:include href="b.mtlx"/>`+image(`value="a.png"`)), "t/a.png", "u/a.png",
		materialx(`fileprefix="t/"`, `<xi:include href="b.mtlx"/>`+image(`value="u/a.png" fileprefix=""`))},
	{"own prefix", asset.MaterialXFile, materialx("", image(`fileprefix="t/" value="a.png"`)), "t/a.png", "u/b.png", materialx("", image(`fileprefix="" value="u/b.png"`))},
	{"token", asset.MaterialXFile, materialx("", `<token name="s" value="1k"/>`+image(`value="T/a_[s].png"`)), "T/a_1k.png", "t/a_1k.png",
		materialx("", `<token name="s" value="1k"/>`+image(`value="t/a_[s].png"`))},
	{"token's value", asset.MaterialXFile, materialx("", `<token name="s" value="1K"/>`+image(`value="a_[s].png"`)), "a_1K.png", "a_1k.png", ""},
	{"include in UTF-16", asset.MaterialXInclude, utf16(materialx(`doc="∢"`, `<xi:include href="a.mtlx"/>`)), "a.mtlx", "é.mtlx",
		utf16(materialx(`doc="∢"`, `<xi:include href="&#233;.mtlx"/>`))},

	{"glTF", asset.GLTFURI, "\xef\xbb\xbf" + `{"images": [{"name": "a b", "uri": "a%20b"}]}`, "a b", "é/100% a", "\xef\xbb\xbf" + `{"images": [{"name": "a b", "uri": "é/100%25%20a"}]}`},
	{"GLB", asset.GLTFURI, glb(`{"images":[{"uri":"a"}]}`), "a", "bc", glb(`{"images":[{"uri":"bc"   }]}`)},
	{"glTF in UTF-16", asset.GLTFURI, utf16(`{"images":[{"uri":"a"}]}`), "a", "b", "it is saved as UTF-16"},

	{"library", asset.OBJLibrary, "# a.mtl\rmtllib a.mtl # note\r\nv 0 0 0", "a.mtl", "b c.mtl", "# a.mtl\rmtllib b c.mtl # note\r\nv 0 0 0"},
	{"one of two libraries", asset.OBJLibrary, "mtllib a.mtl b.mtl\n", "b.mtl", "c d.mtl", "mtllib a.mtl c\\ d.mtl\n"},
	{"texture", asset.MTLTexture, "newmtl \xe9\r\n\r\nbump -bm 2 \\\n \"C:\\\xe9.png\"\nmap_Kd C:\\\xe9.png -s 1", `C:\é.png`, "t/é.png",
		"newmtl \xe9\r\n\r\nbump -bm 2 \\\n \"t/é.png\"\nmap_Kd t/é.png -s 1"},
	{"texture over two lines", asset.MTLTexture, "map_Kd a \\\nb.png", "a b.png", "c.png", ""},
	{"texture that reads as an option", asset.MTLTexture, "map_Kd a.png", "a.png", "-bm 1 b.png", "-bm 1 b.png would be read back as b.png"},
}

func TestOnlyThePathChanges(t *testing.T) {
	for _, c := range examples {
		t.Run(c.name, func(t *testing.T) {
			file, changes := fileOf(t, "f", c.data), &Changes{}
			changes.Add(&asset.Ref{Kind: c.kind, Path: c.old}, c.old, c.new)
			switch patch, unmade, err := File(file, changes); {
			case err != nil:
				if c.want == "" || !strings.HasPrefix(err.Error(), c.want) {
					t.Errorf("got %v, want %q", err, c.want)
				}
			case c.want == "":
				if patch != nil || len(unmade) != 1 {
					t.Errorf("got %v and %v, want no change", patch, unmade)
				}
			case contentOf(t, file, patch) != c.want || unmade != nil:
				t.Errorf("got  %q and %v\nwant %q", contentOf(t, file, patch), unmade, c.want)
			}
		})
	}
}

func TestInheritedPrefix(t *testing.T) {
	file, changes := fileOf(t, "f", "<materialx>"+image(`value="A.png"`)+"</materialx>"), &Changes{}
	changes.Add(&asset.Ref{Kind: asset.MaterialXFile, Path: "A.png", Target: "t/A.png", Line: 1, Column: 41}, "t/A.png", "./t/a.png")
	patch, unmade, err := File(file, changes)
	if got := contentOf(t, file, patch); err != nil || unmade != nil || got != "<materialx>"+image(`value="a.png"`)+"</materialx>" {
		t.Errorf("got %s, %v and %v", got, unmade, err)
	}
}

func usdzOf(t *testing.T, namesAndData ...string) string {
	var files []*store.File
	for i := 0; i < len(namesAndData); i += 2 {
		files = append(files, fileOf(t, namesAndData[i], namesAndData[i+1]))
	}
	var archive bytes.Buffer
	testpack.Must(t, write.UsdzTo(t.Context(), work.NewPool(1), &archive, files))
	return archive.String()
}

func TestNestedArchivesAreRebuilt(t *testing.T) {
	build := func(path string) string {
		return usdzOf(t, "z.usda", testpack.Uses("./in.usdz"), "in.usdz", usdzOf(t, "b.usda", testpack.Uses(path), "a.png", "pixels"), "c.png", "more")
	}
	outer := fileOf(t, "out.usdz", build("A.png"))
	layer := outer
	for _, name := range []string{"in.usdz", "b.usda"} {
		entries, err := layer.Entries()
		testpack.Must(t, err)
		layer = entries.File(name)
	}
	changes, long := &Changes{}, "./"+strings.Repeat("x/../", 20)+"a.png"
	changes.Add(&asset.Ref{Kind: asset.Asset}, "A.png", long)
	patch, _, err := File(layer, changes)
	testpack.Must(t, err)
	if lifted, failed := Lift(map[*store.File]asset.Patch{layer: patch}); len(failed) > 0 || contentOf(t, outer, lifted[outer]) != build(long) {
		t.Errorf("got another archive, and %v", failed)
	}
}

func TestIrregularArchiveIsLeft(t *testing.T) {
	var compressed bytes.Buffer
	archive := zip.NewWriter(&compressed)
	w, _ := archive.Create("a.usda")
	_, _ = io.WriteString(w, testpack.Uses("a"))
	testpack.Must(t, archive.Close())
	for _, data := range []string{compressed.String(), strings.Replace(usdzOf(t, "a.usda", testpack.Uses("a")), "@a@", "@b@", 1)} {
		outer := fileOf(t, "a.usdz", data)
		entries, err := outer.Entries()
		testpack.Must(t, err)
		if lifted, failed := Lift(map[*store.File]asset.Patch{entries.Files[0]: {{Text: []byte("#")}}}); len(lifted) > 0 || failed[outer] == nil {
			t.Errorf("got %v and %v", lifted, failed)
		}
	}
}

var fuzzedKinds = []asset.Kind{asset.Asset, asset.MDLImport, asset.MaterialXFile, asset.GLTFURI, asset.OBJLibrary, asset.MTLTexture}

// FuzzRewrite holds every rewriter to a well-formed patch. Layers and glTF, which can spell any path, must also read
// back as intended.
func FuzzRewrite(f *testing.F) {
	for _, c := range examples {
		f.Add([]byte(c.data), c.new)
	}
	crates, _ := filepath.Glob(testpack.Project("usdc/testdata/*.usdc"))
	for _, name := range crates {
		data, err := os.ReadFile(name)
		testpack.Must(f, err)
		f.Add(data, "./new/")
	}
	f.Fuzz(func(t *testing.T, data []byte, prefix string) {
		original := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
		for _, kind := range fuzzedKinds {
			format, changes := formatOf(original, []*asset.Ref{{Kind: kind}}), &Changes{}
			before, err := format.read(original)
			for i, ref := range before {
				changes.Add(&before[i], ref.File(), prefix+ref.File())
			}
			patch, rewriteErr := format.rewrite(original, changes.replace)
			if err != nil || rewriteErr != nil {
				continue
			}
			var end int64
			for _, e := range patch {
				if e.From < end || e.To < e.From || e.To > original.Size() {
					t.Fatalf("%s: the edit %+v is out of place", kind, e)
				}
				end = e.To
			}
			after, err := format.read(patch.Apply(original, original.Size()))
			if err == nil {
				_, err = changes.compare(before, after)
			}
			if err != nil && prefix == "./new/" && (kind == asset.Asset || kind == asset.GLTFURI) {
				t.Fatalf("%s: %v", kind, err)
			}
		}
	})
}
