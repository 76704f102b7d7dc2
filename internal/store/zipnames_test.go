package store

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

func encode(t *testing.T, page, name string) string {
	pages := codePages()
	raw, err := pages[slices.IndexFunc(pages, func(p codePage) bool { return p.name == page })].encoding.NewEncoder().String(name)
	testpack.Must(t, err)
	return raw
}

// unflaggedZip says of no name that it is UTF-8.
func unflaggedZip(t *testing.T, files testpack.Files) *Tree {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, content := range files {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: name, NonUTF8: true, Method: zip.Deflate})
		testpack.Must(t, err)
		_, _ = entry.Write([]byte(content))
	}
	testpack.Must(t, w.Close())
	return openZip(t, out.String())
}

func TestNamesTellTheirCodePage(t *testing.T) {
	for page, names := range map[string]string{
		"CP437":        "café.png Tür.usd größe.png año.png Übersicht.png",
		"CP850":        "São_Paulo.png køkken.png Ángel.png",
		"CP852":        "dřevo.png",
		"CP866":        "дерево.png Текстуры/стол.png дуб_1.png СТУЛ.usd",
		"GBK":          "木纹.png 贴图/椅子_color.png 材质.mdl 金属.png",
		"Shift-JIS":    "テクスチャ/木目.png 表.png いす.usd ソファ.usd",
		"CP949":        "텍스처/나무.png 의자재질.png",
		"Big5":         "貼圖/木紋.png 許功蓋.png",
		"Windows-1251": "дерево_светлое.png",
	} {
		for name := range strings.FieldsSeq(names) {
			tree := unflaggedZip(t, testpack.Files{encode(t, page, name): ""})
			if len(tree.Faults) != 1 || tree.Faults[0].Kind != CodePage || tree.File(name) == nil {
				t.Errorf("%s in %s is read as %s, with the faults %v", name, page, tree.Files[0].Name, tree.Faults)
			}
		}
	}
}

func TestPackageTellsItsCodePage(t *testing.T) {
	// By themselves these look like other words, or like UTF-8.
	for _, c := range []struct{ page, name, witness, says string }{
		{"GBK", "木.png", "a.usda", "@./木.png@"},
		{"CP852", "krzesło.png", "a.usd", "PXR-USDC\x00\xf1./krzesło\x07"},
		{"CP949", "돌.png", ".metadata/x.bom.json", `"\ub3cc.png"`},
		{"CP866", "aж.png", "a.mtlx", `"aж.png"`},
	} {
		raw := encode(t, c.page, c.name)
		if unflaggedZip(t, testpack.Files{raw: ""}).File(c.name) != nil {
			t.Errorf("%s needs no witness", c.name)
		}
		if tree := unflaggedZip(t, testpack.Files{raw: "", c.witness: c.says}); tree.File(c.name) == nil {
			t.Errorf("%s is not found, and the faults are %v", c.name, tree.Faults)
		}
	}
}

func TestUnstatedUTF8(t *testing.T) {
	for _, name := range []string{"é.png", "café.png", "木纹.png", "текстуры/дерево.png"} {
		if tree := unflaggedZip(t, testpack.Files{name: "", "a.usda": "#usda 1.0"}); tree.File(name) == nil || len(tree.Faults) > 0 {
			t.Errorf("%s is not found, or has the faults %v", name, tree.Faults)
		}
	}
	mixed := unflaggedZip(t, testpack.Files{"текстуры.png": "", encode(t, "GBK", "木纹.png"): "", encode(t, "GBK", "木.png"): ""})
	for _, name := range []string{"текстуры.png", "木纹.png", "木.png"} {
		if mixed.File(name) == nil {
			t.Errorf("%s is not found in a zip of two tools", name)
		}
	}
}

func TestUnicodePathField(t *testing.T) {
	const stated = "木纹.png"
	for raw, want := range map[string]string{"??.png": stated, "renamed.png": "renamed.png"} {
		extra := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(stated)), 0, 1}, crc32.ChecksumIEEE([]byte("??.png")))
		tree := openZip(t, rawZip(t, &zip.FileHeader{Name: raw, Extra: append(extra, stated...)}, ""))
		if tree.File(want) == nil || len(tree.Faults) > 0 {
			t.Errorf("%s is read as %s, with the faults %v", raw, tree.Files[0].Name, tree.Faults)
		}
	}
}
