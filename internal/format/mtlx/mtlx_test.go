package mtlx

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

const variantSets = `<token name="wood" value="pine"/><token name="size" value="1k"/>
<variantset name="w"><variant name="a"><token name="wood" value="oak"/></variant></variantset>
<variantset name="s"><variant name="b"><token name="size" value="4k"/></variant></variantset>`

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func document(body string) string { return "<materialx>" + body + "</materialx>" }

func file(value string) string { return `<input name="f" type="filename" value="` + value + `"/>` }

func files(doc *Document) []string {
	var all []string
	for _, ref := range doc.Refs {
		all = append(all, ref.File())
	}
	return all
}

func TestSavedForms(t *testing.T) {
	want := Document{Prefix: "t/", Tokens: map[string]bool{"size": true}, Refs: []asset.Ref{
		{Kind: asset.MaterialXInclude, Path: `lib\wood.mtlx`, Target: "lib/wood.mtlx", Site: "xi:include", Line: 3, Column: 20},
		{Kind: asset.MaterialXFile, Path: "chêne_[size].<UDIM>.png", Target: "t/chêne_2k.<UDIM>.png", Site: "NG_seat/color/file", Line: 8, Column: 48},
		{Kind: asset.MaterialXFile, Path: "a&b.[take].{04frame}.png", Target: "maps/r_a&b.[take].{04frame}.png", Site: "NG_seat/rough/file", Line: 11, Column: 48},
		{Kind: asset.MaterialXFile, Path: "p.png", Site: "NG_seat/plain/file", Line: 15, Column: 93},
		{Kind: asset.MaterialXSource, Path: "glsl/wear.glsl", Site: "IM_wear", Line: 17, Column: 57},
	}}
	text := sample(t, "stool.mtlx")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	declared := func(text, name string) string { return strings.Replace(text, "?>", ` encoding="`+name+`"?>`, 1) }
	for name, c := range map[string]struct{ text, encoding string }{
		"plain": {text, ""}, "BOM": {"\ufeff" + text, ""}, "UTF-16": {wide, ""},
		"CRLF": {strings.ReplaceAll(text, "\n", "\r\n"), ""}, "CR": {strings.ReplaceAll(text, "\n", "\r"), ""},
		"undeclared": {legacy, textenc.Legacy}, "wrongly declared": {declared(legacy, "UTF-8"), textenc.Legacy},
		"Latin-1": {declared(legacy, "ISO-8859-1"), ""}, "declared page": {declared(legacy, "windows-1252"), textenc.Legacy},
		"stale declaration": {declared(text, "UTF-16"), ""},
	} {
		want.Encoding = c.encoding
		got, err := Read([]byte(c.text), "up/")
		if diff := cmp.Diff(&want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestDeclaredCodePages(t *testing.T) {
	for name, c := range map[string]struct{ body, file, encoding string }{
		"Shift_JIS":    {file("\x96\xd8"), "木", textenc.Legacy},
		"GB2312":       {file("\xcf\xf0"), "橡", textenc.Legacy},
		"windows-1251": {file("\xe4\xf3\xe1"), "дуб", textenc.Legacy},
		"cp1251":       {"<!-- \xe4\xf3\xe1 -->" + file("oak"), "oak", ""},
	} {
		got, err := Read([]byte("<?xml version='1.0' encoding='"+name+"'?>"+document(c.body)), "")
		if err != nil || !slices.Equal(files(got), []string{c.file}) || got.Encoding != c.encoding {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestFiles(t *testing.T) {
	const plank = `<nodedef name="ND" node="plank"><token name="wood" value="pine"/></nodedef>
		<plank name="p"><token name="wood" value="oak"/></plank>`
	for text, want := range map[string][]string{
		document(file("a.png") + file("/b.png") + file(`C:\c.png`)):                {"up/a.png", "/b.png", "C:/c.png"},
		document(file("&#65;&#xe9;&lt;&nbsp;R&D\r\nx")):                            {"up/Aé<&nbsp;R&D x"},
		document(`<![CDATA[` + file("no") + `]]><?pi ` + file("no") + `?>`):        nil,
		document(`<look><xi:include href="no"/></look><image file="no"/>`):         nil,
		document(`<token name="unused" type="filename" value="a.png"/>`):           {"up/a.png"},
		document(`<token name="e" value=""/><token name="n"/>` + file("a[e][n]]")): {"up/a[n]]"},
		document(`<token name="t" type="filename" value="a"/>` + file("[t].png")):  {"up/a.png"},
		document(variantSets + file("[wood]_[size]")):                              {"up/pine_1k", "up/oak_1k", "up/pine_4k", "up/oak_4k"},
		sample(t, "planks.mtlx"): {"up/pine_1k.png", "up/oak_4k.png", "up/ash_1k.png"},

		document(plank + `<implementation nodedef="ND" nodegraph="NG"/><nodegraph name="NG">` + file("[wood]") + `</nodegraph>`):               {"up/pine", "up/oak"},
		document(plank + `<nodegraph nodedef="ND"><image><token name="wood" value="elm"/>` + file("[wood]") + `</image></nodegraph>`):          {"up/elm"},
		document(plank + `<nodegraph nodedef="ND"><plank><token name="wood" interfacename="wood"/></plank>` + file("[wood]") + `</nodegraph>`): {"up/pine", "up/oak"},

		`<!DOCTYPE materialx [<!ENTITY a SYSTEM "secret.txt"><!ENTITY b "&a;&a;">]>` + document("&b;"+file("&b;")): {"up/&b;"},
	} {
		got, err := Read([]byte(text), "up/")
		if err != nil || !slices.Equal(files(got), want) || got.Prefix != "up/" {
			t.Errorf("%s: got %q, %v; want %q", text, files(got), err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "line 1, column 1: no <materialx> element",
		"<html/>":                    "line 1, column 1: the root element is <html>, not <materialx>",
		"<materialx>\n":              "line 2, column 1: the file ends before <materialx> is closed",
		"<materialx/><a/>":           "line 1, column 13: <a> stands after the end of <materialx>",
		"<materialx/></a>":           "line 1, column 13: </a> closes nothing",
		document("<a>"):              "line 1, column 15: </materialx> does not close <a>",
		document("<a b=c/>"):         `line 1, column 17: expected a value in quotes, found "c"`,
		document(`<a b="c/>`):        "line 1, column 17: a quote is not closed",
		document(`<a b="c/><d e=""`): `line 1, column 27: expected a space or the end of the tag, found "\""`,
		document("<!-- a"):           "line 1, column 12: a comment is not closed",
		document("<<<<<<< HEAD"):     `line 1, column 13: expected an element's name, found "<"`,
	} {
		if _, err := Read([]byte(text), ""); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	text := strings.TrimSpace(sample(t, "stool.mtlx"))
	all, _ := Read([]byte(text), "")
	var got *Document
	for size := range len(text) {
		var err error
		got, err = Read([]byte(text[:size]), "")
		if !errors.As(err, new(*asset.Error)) || !slices.Equal(got.Refs, all.Refs[:len(got.Refs)]) {
			t.Fatalf("cut at %d: %+v, %v", size, got, err)
		}
	}
	if len(got.Refs) != len(all.Refs) {
		t.Errorf("the last cut kept %d of %d refs", len(got.Refs), len(all.Refs))
	}
}

func TestLimits(t *testing.T) {
	var variants, tokens strings.Builder
	for i := range 60 {
		fmt.Fprintf(&variants, `<variantset><variant><token name="t%d" value="a"/></variant></variantset>`, i)
		fmt.Fprintf(&tokens, "[t%d]", i)
	}
	long := strings.Repeat("a", 1<<20)
	for name, body := range map[string]string{
		"size":     strings.Repeat(" ", MaxBytes),
		"depth":    strings.Repeat("<a>", MaxDepth),
		"elements": strings.Repeat("<a/>", MaxElements),
		"refs":     strings.Repeat(file("a"), MaxRefs+1),
		"prefix":   `<a fileprefix="` + long + `">` + strings.Repeat(file("a"), 1000) + "</a>",
		"token":    `<token name="t" value="` + long + `"/>` + file(strings.Repeat("[t]", 1000)),
		"variants": variants.String() + file(tokens.String()),
	} {
		if got, err := Read([]byte(document(body)), ""); !asset.IsLimit(err) || len(got.Refs) > 0 {
			t.Errorf("%s: got %v and %d refs, want only a limit", name, err, len(got.Refs))
		}
	}
}

func TestDeclaredTokensAreListed(t *testing.T) {
	doc, err := Read([]byte(`<materialx><nodegraph name="g"><token name="size" type="string"/>
		<image name="i"><input name="file" type="filename" value="oak[1]_[size].png"/></image></nodegraph></materialx>`), "")
	if err != nil || len(doc.Tokens) != 1 || !doc.Tokens["size"] || doc.Refs[0].File() != "oak[1]_[size].png" {
		t.Errorf("got the tokens %v, %v and %v", doc.Tokens, doc.Refs, err)
	}
}
