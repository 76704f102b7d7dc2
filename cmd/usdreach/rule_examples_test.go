package main

import (
	"fmt"
	"strings"

	. "github.com/usdreach/usdreach/internal/testpack"
)

// ruleExample is what docs/rules.md shows of a rule. The files lie around the working directory.
type ruleExample struct {
	given   string
	files   Files
	command string
	// link, if set, is the name of a symbolic link and its target.
	link [2]string
	// served lies on a test's own web server, which the page calls exampleHost.
	served Files
}

const exampleHost = "https://example.com"

const crateID = "com.acme.crate.1"

func crateLayer(paths ...string) string {
	var text strings.Builder
	for i, path := range paths {
		fmt.Fprintf(&text, "    asset inputs:%s = @%s@\n", []string{"file", "other"}[i], path)
	}
	return "#usda 1.0\n(\n    defaultPrim = \"Wood\"\n)\ndef Shader \"Wood\"\n{\n" + text.String() + "}\n"
}

func crate(more ...Files) Files {
	return Files{"crate.usda": crateLayer("./wood.png"), "wood.png": "pixels"}.With(more...)
}

func sealed(files Files, edits Edits) Files { return files.Sealed(crateID, edits, "crate.usda") }

func checked(given string, files Files) ruleExample {
	return ruleExample{given: given, files: files.Under("crate"), command: "check crate"}
}

func audited(given string, files Files) ruleExample {
	return ruleExample{given: given, files: files.Under("crate"), command: "audit crate"}
}

// naming audits a layer that holds one path, beside the given files.
func naming(given, path string, beside Files) ruleExample {
	return audited(given, beside.With(Files{"crate.usda": crateLayer(path)}))
}

func edited(given, manifest string, edit func(Object)) ruleExample {
	return checked(given, sealed(crate(), Edits{manifest: edit}))
}

func afterSealing(given string, files Files) ruleExample {
	return checked(given, sealed(crate(), nil).With(files))
}

func manifestExamples() map[string]ruleExample {
	const physics, record = ".metadata/com.acme.physics.json", ".metadata/com.nvidia.simready.conformance.Prop@1.0.0.json"
	const version = `{"format_version": "1.0"}`
	conformance := func(timestamp, more string) Files {
		return Files{record: "{\n\"format_version\": \"1.0\", \"profile\": \"Prop\", \"profile_version\": \"1.0.0\", \"assets\": [],\n" +
			more + "\"timestamp\": \"" + timestamp + "\"\n}\n"}
	}
	items := func(o Object) []Object { return o["items"].([]Object) }
	withoutBOM := Edits{Definition: func(o Object) { o["metadata"] = o["metadata"].([]Object)[1:]; Rehash(o) }}
	roots := func(given string, entries ...string) ruleExample {
		return edited(given, Roots, func(o Object) { o["entries"] = append([]string{}, entries...) })
	}
	return map[string]ruleExample{
		"definition-missing": checked("A sealed package has lost its definition.", sealed(crate(), nil).Without(Definition)),
		"definition-nested":  checked("Another package's definition was copied in.", sealed(crate(Files{"lid/" + Definition: "{}"}), nil)),
		"definition-invalid": edited("`license` is spelled with a capital.", Definition, func(o Object) { o["License"] = "MIT"; delete(o, "license") }),
		"package-id-invalid": checked("The id has a space.", crate().Sealed("my crate", nil, "crate.usda")),
		"package-id-duplicate": {
			given: "A package was copied within a catalogue.", command: "check props",
			files: sealed(crate(), nil).Under("props/crate").With(sealed(crate(), nil).Under("props/crate2")),
		},
		"license-not-spdx":     edited("The licence is free text.", Definition, func(o Object) { o["license"] = "Free to use"; Rehash(o) }),
		"description-too-long": edited("The description has 600 characters.", Definition, func(o Object) { o["description"] = strings.Repeat("A crate. ", 67)[:600] }),
		"package-changed": {
			given: "A texture was repainted, and the id kept.", command: "diff old new",
			files: sealed(crate(), nil).Under("old").With(sealed(crate(Files{"wood.png": "repainted"}), nil).Under("new")),
		},
		"metadata-invalid":      afterSealing("A metadata file has no version.", Files{physics: `{"mass": 4}`}),
		"metadata-name":         afterSealing("A metadata file has a plain name.", Files{".metadata/physics.json": version}),
		"metadata-missing":      checked("A registered file was removed.", sealed(crate(Files{physics: version}), nil).Without(physics)),
		"metadata-modified":     afterSealing("Git converted the roots file's line ends.", Files{Roots: strings.ReplaceAll(sealed(crate(), nil)[Roots], "\n", "\r\n")}),
		"encoding":              audited("An editor put a byte-order mark before the layer.", crate(Files{"crate.usda": "\ufeff" + crateLayer("./wood.png")})),
		"hash-invalid":          edited("A hash is a bare string.", Definition, func(o Object) { o["package_hash"] = "2d97dc7e" }),
		"content-hash-mismatch": checked("The BOM is of newer content than the definition.", sealed(crate(), Edits{Definition: func(o Object) { o["content_hash"] = Hash("older"); Rehash(o) }})),
		"package-hash-mismatch": edited("The licence was edited after sealing.", Definition, func(o Object) { o["license"] = "CC0-1.0" }),
		"hash-absent":           edited("The definition has no `package_hash`.", Definition, func(o Object) { delete(o, "package_hash") }),
		"bom-absent":            checked("The package was made without a BOM.", sealed(crate(), withoutBOM).Without(BOM)),
		"bom-invalid":           edited("A size is a string.", BOM, func(o Object) { items(o)[1]["size"] = "6" }),
		"bom-unregistered":      checked("A BOM was added, but not to the definition.", sealed(crate(), withoutBOM)),
		"bom-path":              edited("A BOM path starts with `./`.", BOM, func(o Object) { items(o)[1]["relative_path"] = "./wood.png" }),
		"bom-duplicate":         edited("An item was pasted twice.", BOM, func(o Object) { o["items"] = append(items(o), items(o)[1]) }),
		"bom-unlisted-file":     afterSealing("A read-me was added after sealing.", Files{"README.md": "A crate."}),
		"bom-missing-file":      checked("A read-me was removed after sealing.", sealed(crate(Files{"README.md": "A crate."}), nil).Without("README.md")),
		"bom-size-mismatch":     afterSealing("The texture was replaced by a larger one.", Files{"wood.png": "more pixels"}),
		"bom-hash-mismatch":     afterSealing("The texture was replaced by one of the same size.", Files{"wood.png": "PIXELS"}),
		"conformance-invalid":   afterSealing("A record's time is not ISO 8601.", conformance("2 March", "")),
		"conformance-stale": afterSealing("A record of an earlier release was copied in.",
			conformance("2026-03-02T14:30:00Z", fmt.Sprintf("\"content_hash\": {\"sha256\": %q},\n", Hash("older")["sha256"]))),
		"roots-invalid":  roots("The list of roots is empty."),
		"root-duplicate": roots("The root is listed twice.", "crate.usda", "crate.usda"),
		"root-path":      roots("The root is listed with a capital.", "Crate.usda"),
		"root-missing":   roots("The root is listed with another extension.", "crate.usd"),
	}
}

func graphExamples() map[string]ruleExample {
	wood := Files{"wood.png": "pixels"}
	const lookLayer = "#usda 1.0\n(\n    defaultPrim = \"Wood\"\n    expressionVariables = { string LOOK = \"oak\" }\n)\ndef \"Wood\"\n{\n    asset file = @`\"./wood_${LOOK}.png\"`@\n}\n"
	linked := audited("`wood.png` is a link to a file outside.", Files{"crate.usda": crateLayer("./wood.png")})
	linked.link = [2]string{"crate/wood.png", "../library/wood.png"}
	return map[string]ruleExample{
		"unreachable-file":      audited("An old texture is still there.", crate(Files{"old/bark.png": "pixels"})),
		"maybe-reachable":       audited("A variable picks one of two textures.", Files{"crate.usda": lookLayer, "wood_oak.png": "pixels", "wood_elm.png": "pixels"}),
		"companion-file":        audited("The folder has a licence.", crate(Files{"LICENSE": "MIT"})),
		"keep-unmatched":        {given: "The folder is called `docs`.", files: crate(Files{"docs/README.md": "A crate"}).Under("crate"), command: "audit crate --keep doc"},
		"several-roots":         audited("An older copy of the layer is still there.", crate(Files{"crate_v1.usda": crateLayer("./bark.png"), "bark.png": "pixels"})),
		"no-roots":              audited("The folder has only a texture.", wood),
		"missing-dependency":    naming("The texture was moved to `maps/`.", "./wood.png", wood.Under("maps")),
		"path-absolute":         naming("The path starts at a drive.", "C:/work/wood.png", nil),
		"path-escapes":          naming("The texture lies beside the package.", "../library/wood.png", nil),
		"path-remote":           naming("The texture is on a server.", "https://example.com/wood.png", nil),
		"path-backslash":        naming("The path was pasted from Windows.", `.\maps\wood.png`, wood.Under("maps")),
		"path-case":             naming("The path has a capital that the file lacks.", "./Wood.png", wood),
		"path-unanchored":       naming("The path is a bare name.", "wood.png", wood),
		"expression-unresolved": naming("No layer sets `LOOK`.", "`\"./wood_${LOOK}.png\"`", nil),
		"runtime-module":        naming("The material comes with Omniverse.", "OmniPBR.mdl", nil),
		"format-mismatch":       audited("A text layer is named `.usdc`.", wood.With(Files{"crate.usdc": crateLayer("./wood.png")})),
		"symlink":               linked,
		"name-collision": {
			given: "A zip holds `wood.png` and `Wood.png`.", command: "audit crate.zip",
			files: Files{"crate.zip": Zip(Files{"crate.usda": crateLayer("./wood.png", "./Wood.png"), "wood.png": "a", "Wood.png": "b"})},
		},
		"archive-invalid": audited("A usdz starts with its texture.", Files{"crate.usdz": Usdz("wood.png", "pixels", "crate.usda", crateLayer("./wood.png"))}),
		"not-inspected":   naming("The layer names an FBX file, which names the texture.", "./crate.fbx", wood.With(Files{"crate.fbx": "\x00wood.png\x00"})),
		"unreadable-file": audited("The layer is cut off.", crate(Files{"crate.usda": "#usda 1.0\ndef Shader \"Wood\"\n{\n    asset inputs:file = @./wo"})),
		"lfs-pointer":     audited("The repository was cloned without Git LFS.", crate(Files{"wood.png": Pointer})),
		"limit-exceeded":  audited("Prims are nested 5,000 deep.", Files{"crate.usda": "#usda 1.0\n" + strings.Repeat("def \"A\" {\n", 5000)}),
		"not-verified":    {given: "The package lies on a web server.", served: sealed(crate(), nil).Under("crate"), command: "check " + exampleHost + "/crate/"},
	}
}

func lumaExamples() map[string]ruleExample {
	const zipName = "com.acme.fog-1.0.0.zip"
	fog := func(version, more string) Files {
		return Files{"Runtime/Fog.cs": "class Fog {}", "package.json": "{\n" + more + `  "name": "com.acme.fog",
  "version": "` + version + `",
  "displayName": "Fog",
  "description": "Fog for outdoor scenes",
  "engine": {"luma": ">=1.0.0"}
}
`}
	}
	sound := fog("1.0.0", "")
	zipped := func(given, name string, files Files) ruleExample {
		return ruleExample{given: given, files: Files{name: Zip(files)}, command: "check " + name}
	}
	folder := func(given string, files Files) ruleExample {
		return ruleExample{given: given, files: files.Under("fog"), command: "check fog"}
	}
	registry := func(packages string) Files {
		return Files{"index.json": `{"registry": "Acme", "revision": 1, "packages": {` + packages + "}}\n"}.Under("registry")
	}
	checksum := ruleExample{
		given: "The zip is not the one that was announced.", command: "check " + zipName + " --sha256 " + strings.Repeat("0", 64),
		// Stored, since what DEFLATE writes differs between releases of Go.
		files: Files{zipName: Usdz("package.json", sound["package.json"], "Runtime/Fog.cs", "")},
	}
	return map[string]ruleExample{
		"luma-manifest":  folder("The version has two parts.", fog("1.0", "")),
		"luma-structure": zipped("The folder was zipped, not its contents.", zipName, sound.Under("fog")),
		"luma-archive":   zipped("The zip has no version in its name.", "fog.zip", sound),
		"luma-path":      folder("The script is absent.", fog("1.0.0", "  \"postInstall\": [\"Scripts/setup.js\"],\n")),
		"luma-checksum":  checksum,
		"luma-backslash": zipped("The zip was made with `Compress-Archive`.", zipName, Files{"package.json": sound["package.json"], `Runtime\Fog.cs`: ""}),
		"luma-dependency": {
			given: "The registry lacks a dependency.", command: "check fog --registry registry",
			files: fog("1.0.0", "  \"dependencies\": {\"com.acme.sky\": \"^2.0.0\"},\n").Under("fog").With(registry("")),
		},
		"luma-index": {
			given: "The index lists a package that has no manifest.", command: "check registry",
			files: registry("\n  \"registry\": {\"com.acme.fog\": {\"latest\": \"1.0.0\", \"versions\": [\"1.0.0\"]}}\n"),
		},
	}
}
