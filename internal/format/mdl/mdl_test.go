package mdl

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const header = "mdl 1.7;\n"

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/stool.mdl")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSavedForms(t *testing.T) {
	want := Module{
		Thumbnails: map[string]bool{"./.thumbs/stool.png": true},
		Major:      1, Minor: 7,
		Optional: []asset.Ref{{Kind: asset.MDLImport, Path: "base::*", Target: "base.mdl", Site: "import", Line: 5, Column: 8}},
		Refs: []asset.Ref{
			{Kind: asset.MDLImport, Path: "::studio::noise::perlin", Target: "/studio/noise.mdl", Site: "import", Line: 4, Column: 17},
			{Kind: asset.MDLImport, Path: "shop::glue::*", Target: "../wood-shop/glue.mdl", Site: "import", Line: 6, Column: 8},
			{Kind: asset.MDLImport, Path: ".::lib::wear", Target: "./lib/wear.mdl", Site: "using", Line: 7, Column: 14},
			{Kind: asset.MDLResource, Path: "./t/grain.<UDIM>.png", Site: "GRAIN", Line: 10, Column: 24},
			{Kind: asset.MDLResource, Path: "./t/knots.png", Site: "KNOTS", Line: 10, Column: 55},
			{Kind: asset.MDLResource, Path: "./t/chêne.png", Site: "Stool.seat", Line: 14, Column: 42},
			{Kind: asset.MDLResource, Path: "/lamps/desk.ies", Site: "Stool.lamp", Line: 16, Column: 54},
			{Kind: asset.MDLResource, Path: "./.thumbs/stool.png", Site: "Stool", Line: 17, Column: 16},
		},
	}
	text := sample(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	for name, c := range map[string]struct{ text, encoding string }{
		"plain": {text, ""}, "BOM": {"\ufeff" + text, ""}, "UTF-16": {wide, textenc.UTF16}, "legacy": {legacy, textenc.Legacy},
		"CRLF": {strings.ReplaceAll(text, "\n", "\r\n"), ""}, "CR": {strings.ReplaceAll(text, "\n", "\r"), ""},
	} {
		want.Encoding = c.encoding
		got, err := Read([]byte(c.text))
		if diff := cmp.Diff(&want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func checkFiles(t *testing.T, cases map[string][]string) {
	for body, want := range cases {
		module, err := Read([]byte(header + body))
		var got []string
		for _, ref := range module.Refs {
			got = append(got, ref.File())
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", body, got, err, want)
		}
	}
}

func TestImports(t *testing.T) {
	checkFiles(t, map[string][]string{
		`import .::a::b, ..::..::c::*, d::e::f;`:                  {"./a.mdl", "../../c.mdl", "d/e.mdl"},
		`import /* x */ :: a // y` + "\n" + `::*;`:                {"/a.mdl"},
		`import .::'old \'oak\''::*;`:                             {"./old 'oak'.mdl"},
		`using a::b import *; export using ::c import d;`:         {"a/b.mdl", "/c.mdl"},
		`using p = ::"my-" "lib"; import p::m::*;`:                {"/my-lib/m.mdl"},
		`using m = "a b"; using ::p::m import x;`:                 {"/p/a b.mdl"},
		`using up = ..; using q = up::"q"; import q::*;`:          {"../q.mdl"},
		`using top = ::; import top::a::*;`:                       {"/a.mdl"},
		`using unused = "nothing";`:                               nil,
		`import ::base::*, ::nvidia::baking::*, math::abs;`:       nil,
		`import .::math::*, ::shop::df::*;`:                       {"./math.mdl", "/shop/df.mdl"},
		`import a::*; module [[ anno::version(1, 0, 0) ]];`:       {"a.mdl"},
		`const string important = "import a::*;"; // import b::c`: nil,
	})
}

func TestResources(t *testing.T) {
	checkFiles(t, map[string][]string{
		`const texture_2d t = texture_2d(gamma: g, name: "a.png", selector: "R");`:         {"a.png"},
		`const texture_2d t = texture_2d(("a.png") /* tag 5 */);`:                          {"a.png"},
		`const texture_2d t = texture_2d("\x41\101\u00e9\U0001FA91\"\\.png");`:             {`AAé🪑"\.png`},
		`const texture_2d t = texture_2d("maps\oak\u.png");`:                               {`maps\oak\u.png`},
		`const texture_2d[] t = texture_2d[](texture_2d("a.png"), texture_2d("b.png"));`:   {"a.png", "b.png"},
		`void f() { texture_3d v("a.vdb"), w("b.vdb"); string s("no"), t("no"); }`:         {"a.vdb", "b.vdb"},
		`typedef uniform texture_cube sky; const sky s = sky("a.dds");`:                    {"a.dds"},
		`int f() = g(texture_ptex("a.ptx"), bsdf_measurement("b.mbsdf"), name: "no");`:     {"a.ptx", "b.mbsdf"},
		`int f() = texture_2d(c ? texture_2d("a.png") : texture_2d(""));`:                  {"a.png"},
		`texture_2d f(string name = "no") { return g(1, h("no")); } int g() = 1, h("no");`: nil,
		`int f(texture_2d t, string s = g(1, h("no")));`:                                   nil,
		`int f() [[ ::anno::thumbnail(name: "a.png"), mine::thumbnail("no") ]];`:           {"a.png"},
		`int f() [[ thumbnail("no") ]];`:                                                   nil,
		`using anno import thumbnail; int f() [[ thumbnail("a.png") ]] = thumbnail("no");`: {"a.png"},
		`const string DIR = "t/"; int f() [[ anno::thumbnail(DIR + "a.png") ]];`:           {"t/a.png"},
	})
}

func TestFaults(t *testing.T) {
	const noVersion = `line 1, column 1: a module must start with its version, as in "mdl 1.7;"`
	for text, want := range map[string]string{
		"":                                      noVersion,
		"import a::*;":                          noVersion,
		"mdl 1;":                                noVersion,
		header + "/* /* */":                     "line 2, column 1: a comment is not closed",
		header + `int f() = g("a);`:             "line 2, column 13: a quote is not closed",
		header + "int f() { g(1; }":             "line 2, column 16: } does not close the ( of line 2",
		header + "int f() {":                    "line 2, column 9: the file ends before this { is closed",
		header + "}":                            "line 2, column 1: } closes nothing",
		header + "struct s { int i; }":          "line 2, column 20: the file ends in the middle of a declaration",
		header + "\x00":                         "line 2, column 1: a character that MDL allows only in strings and comments",
		header + "import a::*":                  "line 2, column 12: the file ends in the middle of an import",
		header + "import a::*\nimport b::*;":    `line 3, column 1: unexpected "import" in an import`,
		header + "import a;":                    "line 2, column 8: an import must name a module and then a declaration or *",
		header + "import a::*::b;":              "line 2, column 8: * cannot stand for a module",
		header + "int i import a::*;":           "line 2, column 7: import inside a declaration",
		header + `int f = texture_2d("a" + b);`: "line 2, column 20: the path of a resource must be a string literal",
	} {
		if _, err := Read([]byte(text)); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestEveryCutInADeclarationIsAnError(t *testing.T) {
	text := strings.TrimSpace(sample(t))
	all, _ := Read([]byte(text))
	for size := strings.Index(text, "export material") + 1; size < len(text); size++ {
		got, err := Read([]byte(text[:size]))
		if !errors.As(err, new(*asset.Error)) || len(got.Refs) < 5 || !slices.Equal(got.Refs, all.Refs[:len(got.Refs)]) {
			t.Fatalf("cut at %d: %+v, %v", size, got, err)
		}
	}
}

func TestLimits(t *testing.T) {
	var aliases, constants strings.Builder
	for i := range 60 {
		fmt.Fprintf(&aliases, "using a%d = a%d::a%[2]d;", i+1, i)
		fmt.Fprintf(&constants, "const string c%d = c%d + c%[2]d;", i+1, i)
	}
	for name, body := range map[string]string{
		"size":      strings.Repeat(" ", MaxBytes),
		"depth":     strings.Repeat("(", MaxDepth+1),
		"imports":   strings.Repeat("import a::*;", MaxImportTokens/4+1),
		"refs":      strings.Repeat(`texture_2d("a")`, MaxNames+1),
		"aliases":   aliases.String(),
		"constants": `const string c0 = "a";` + constants.String(),
	} {
		if got, err := Read([]byte(header + body)); !asset.IsLimit(err) || len(got.Refs) > 0 {
			t.Errorf("%s: got %v and %d refs, want only a limit", name, err, len(got.Refs))
		}
	}
}

func TestIsRuntimeModule(t *testing.T) {
	for file, want := range map[string]bool{
		"OmniPBR.mdl": true, "omnipbr.MDL": true, "nvidia/core_definitions.mdl": true, "materialx/pbrlib_1_10.mdl": true,
		"./OmniPBR.mdl": false, "OmniPBR": false, "core_definitions.mdl": false, "Oak.mdl": false, ".mdl": false,
	} {
		if IsRuntimeModule(file) != want {
			t.Errorf("%s: want %v", file, want)
		}
	}
}

func TestThumbnailsAreMarked(t *testing.T) {
	module, err := Read([]byte(`mdl 1.7; import ::anno::*;
		export material A(texture_2d t = texture_2d("both.png")) [[ anno::thumbnail("a.png") ]] = material();
		export material B() [[ anno::thumbnail(name: "b.png"), note(texture_2d("t.png")) ]] = material();
		export material C() [[ anno::thumbnail("both.png") ]] = material();`))
	if err != nil || len(module.Refs) != 5 || len(module.Thumbnails) != 2 || !module.Thumbnails["a.png"] || !module.Thumbnails["b.png"] {
		t.Errorf("got the thumbnails %v among %v, and %v", module.Thumbnails, module.Refs, err)
	}
}
