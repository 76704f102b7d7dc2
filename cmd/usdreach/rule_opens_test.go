package main

import (
	"archive/zip"
	_ "embed"
	"hash/crc32"
	"io"
	"maps"
	"strings"
	"testing"

	. "github.com/usdreach/usdreach/internal/testpack"
)

// crateWith returns a root whose prim has some metadata.
func crateWith(metadata string) string {
	return "#usda 1.0\n(\n    defaultPrim = \"Crate\"\n)\ndef Xform \"Crate\" (\n    " + metadata + "\n)\n{\n}\n"
}

func clipped(fields ...string) string {
	return crateWith("clips = {\n        dictionary default = {\n            " + strings.Join(fields, "\n            ") + "\n        }\n    }")
}

const lid = "#usda 1.0\ndef Mesh \"Lid\"\n{\n}\n"

func openingExamples() map[string]ruleExample {
	const jpeg = "\xff\xd8\xff\xe0\x00\x02\xff\xd9"
	frames := Files{"lid.1.usda": lid, "lid.2.usda": lid}
	return map[string]ruleExample{
		"arc-target-missing": audited("The lid's layer has no `defaultPrim`.", Files{"crate.usda": crateWith("references = @./lid.usda@"), "lid.usda": lid}),
		"arc-cycle": audited("The lid refers back to the crate.", Files{
			"crate.usda": crateWith("references = @./lid.usda@"), "lid.usda": crateWith("payload = @./crate.usda@"),
		}),
		"arc-invalid":  audited("A texture was added as a reference.", Files{"crate.usda": crateWith("references = @./wood.png@"), "wood.png": "pixels"}),
		"default-prim": audited("The root has no `defaultPrim`.", Files{"lid.usda": lid}),
		"clip-gap": audited("The export stopped after two frames.", frames.With(Files{"crate.usda": clipped(
			`string templateAssetPath = "./lid.#.usda"`, `string primPath = "/Lid"`,
			"double templateStartTime = 1", "double templateEndTime = 100", "double templateStride = 1")})),
		"clip-invalid": audited("The clips' prim has another name.", frames.With(Files{"crate.usda": clipped(
			"asset[] assetPaths = [@./lid.1.usda@, @./lid.2.usda@]", "double2[] active = [(1, 0), (2, 1)]", `string primPath = "/Top"`)})),
		"file-content": audited("A download saved the server's error page.", crate(Files{"wood.png": "<!DOCTYPE html>\n<title>404</title>\n"})),
		"image-format": audited("A JPEG was renamed.", crate(Files{"wood.png": jpeg})),
		"path-token":   naming("The token is in lower case.", "./wood.<udim>.png", Files{"wood.1001.png": "pixels"}),
		"name-not-portable": {
			given: "A zip holds a texture named `aux.png`.", command: "audit crate.zip",
			files: Files{"crate.zip": Zip(Files{"crate.usda": crateLayer("./aux.png"), "aux.png": "pixels"})},
		},
		"usdz-file-type":   audited("A usdz has a TGA texture.", Files{"crate.usdz": Usdz("crate.usda", crateLayer("./wood.tga"), "wood.tga", "pixels")}),
		"crate-deprecated": audited("The layer was exported in 2018.", Files{"crate.usdc": oldCrate}),
	}
}

func gateExamples() map[string]ruleExample {
	const provenance = `{"author": "Acme", "asset_name": "Crate", "asset_type": "prop", "asset_license": "MIT", "category": "box",
"source_file": "crate.blend", "usd_date_generated": "2026-03-02", "qcode": "Q605384", "rigid_body_count": 1,
"asset_extents": [0.6, 0.4, 0.4], "mass": 4}`
	const thumbnail = ".thumbs/256x256/crate.usda.png"
	simready := func(given string, files Files) ruleExample {
		return ruleExample{given: given, files: files.Under("crate"), command: "audit crate --profile simready"}
	}
	ready := crate(Files{"crate.json": provenance, thumbnail: "pixels"})
	stated := func(layer string) string {
		return strings.Replace(layer, "(\n", "(\n    upAxis = \"Y\"\n    metersPerUnit = 1\n", 1)
	}
	usdz := func(given, archive string, beside Files) ruleExample {
		return ruleExample{given: given, files: beside.With(Files{"crate.usdz": archive}), command: "audit crate.usdz --profile usdz"}
	}
	return map[string]ruleExample{
		"simready-path":       simready("The path is a bare name.", ready.With(Files{"crate.usda": crateLayer("wood.png")})),
		"simready-thumbnail":  simready("The folder has no `.thumbs`.", ready.Without(thumbnail)),
		"simready-provenance": simready("The mass is text.", ready.With(Files{"crate.json": strings.Replace(provenance, ": 4}", `: "4 kg"}`, 1)})),
		"usdz-extension":      usdz("The extension is in capitals.", Usdz("crate.usda", stated(crateLayer("./wood.PNG")), "wood.PNG", "pixels"), nil),
		"usdz-alignment":      usdz("An ordinary zip tool made the usdz.", unaligned("crate.usda", stated(crateLayer())), nil),
		"usdz-outside":        usdz("The texture lies beside the usdz.", Usdz("crate.usda", stated(crateLayer("wood.png"))), Files{"wood.png": "pixels"}),
		"usdz-unresolved":     usdz("The material comes with Omniverse.", Usdz("crate.usda", stated(crateLayer("OmniPBR.mdl"))), nil),
		"usdz-stage-metadata": usdz("The root states neither its axis nor its unit.", Usdz("crate.usda", crateLayer()), nil),
		"usdz-composition": usdz("The lid's prim has another name.",
			Usdz("crate.usda", stated(crateWith("references = @./lid.usda@</Top>")), "lid.usda", lid), nil),
	}
}

// unaligned returns a zip of one stored entry, without the padding of a usdz.
func unaligned(name, data string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	size := uint64(len(data))
	entry, _ := archive.CreateRaw(&zip.FileHeader{Name: name, CRC32: crc32.ChecksumIEEE([]byte(data)), CompressedSize64: size, UncompressedSize64: size})
	_, _ = io.WriteString(entry, data) // a Builder never fails
	_ = archive.Close()
	return out.String()
}

//go:embed testdata/crate-0.7.usdc
var oldCrate string

func TestOpeningRulesShowInEveryFormat(t *testing.T) {
	examples := openingExamples()
	maps.Copy(examples, gateExamples())
	for id, example := range examples {
		t.Chdir(Dir(t, example.files))
		for _, format := range auditCommand().formats {
			var out strings.Builder
			run(t.Context(), append(strings.Fields(example.command), "--format", format), &out, io.Discard)
			if !strings.Contains(out.String(), id) {
				t.Errorf("%s does not show in %s:\n%.500s", id, format, out.String())
			}
		}
	}
}
