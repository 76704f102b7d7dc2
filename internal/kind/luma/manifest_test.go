package luma

import (
	"encoding/json"
	"maps"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

var besideManifest = files{"Runtime/a.lua": "x", "Samples/Basic/a.lua": "x", "Scripts/setup.js": "x"}

func checkManifest(t *testing.T, text string, opts Options) Package {
	t.Helper()
	return Check(treeOf(t, besideManifest.With(files{ManifestName: text})), opts)
}

func TestManifestFields(t *testing.T) {
	const invalid, badPath = "luma-manifest $.", "luma-path $."
	for _, c := range [][2]string{
		{`"$schema": "x", "own": [1]`, ""},
		{`"name": "a.1"`, ""},
		{`"name": "terrain"`, invalid + "name"},
		{`"name": "com.Example.a"`, invalid + "name"},
		{`"name": "com.exa-mple.a"`, invalid + "name"},
		{`"name": "com..a"`, invalid + "name"},
		{`"name": " com.example.a"`, invalid + "name"},
		{`"name": null`, invalid + "name"},
		{`"version": "0.0.01"`, ""},
		{`"version": "1.0"`, invalid + "version"},
		{`"version": "1.0.0-alpha.1"`, invalid + "version"},
		{`"version": 1`, invalid + "version"},
		{`"displayName": " \u001f"`, invalid + "displayName"},
		{`"description": ""`, invalid + "description"},
		{`"engine": {"luma": ">=1.0.0 <2.0.0"}`, ""},
		{`"engine": ">=1.0.0"`, invalid + "engine"},
		{`"engine": {}`, invalid + "engine.luma"},
		{`"engine": {"luma": ">=1.0"}`, invalid + "engine.luma"},
		{`"author": "Example"`, ""},
		{`"author": {"name": "Example", "url": "http://example.com"}`, ""},
		{`"author": {"url": "https://example.com"}`, invalid + "author.name"},
		{`"author": {"name": "Example", "url": "example.com"}`, invalid + "author.url"},
		{`"author": ["Example"]`, invalid + "author"},
		{`"license": "anything"`, ""},
		{`"license": {"type": "MIT"}`, invalid + "license"},
		{`"homepage": "https://example.com/100% b?c#d"`, ""},
		{`"homepage": "https://"`, invalid + "homepage"},
		{`"homepage": "https://example .com"`, invalid + "homepage"},
		{`"homepage": "ftp://example.com"`, invalid + "homepage"},
		{`"keywords": ["a"]`, ""},
		{`"keywords": "a"`, invalid + "keywords"},
		{`"keywords": ["a", 2]`, invalid + "keywords[1]"},
		{`"category": "registry"`, ""},
		{`"category": "assets-store"`, ""},
		{`"category": "core"`, "luma-manifest(w) $.category"},
		{`"category": "third-party"`, "luma-manifest(w) $.category"},
		{`"category": ""`, invalid + "category"},
		{`"dependencies": {"com.example.b": "^1.0.0"}`, ""},
		{`"dependencies": ["com.example.b"]`, invalid + "dependencies"},
		{`"dependencies": {"b": "1.0.0"}`, invalid + "dependencies.b"},
		{`"dependencies": {"com.example.b": "latest"}`, `luma-manifest $.dependencies["com.example.b"]`},
		{`"samples": [{"displayName": "B", "path": "./Samples/Basic/"}]`, ""},
		{`"samples": ["Samples/Basic"]`, invalid + "samples[0]"},
		{`"samples": [{"path": "Samples/Basic"}]`, invalid + "samples[0].displayName"},
		{`"samples": [{"displayName": "B"}]`, invalid + "samples[0].path"},
		{`"samples": [{"displayName": "B", "path": "samples/basic"}]`, badPath + "samples[0].path"},
		{`"samples": [{"displayName": "B", "path": "Samples/Basic/a.lua"}]`, badPath + "samples[0].path"},
		{`"samples": [{"displayName": "B", "path": ""}]`, badPath + "samples[0].path"},
		{`"postInstall": ["Scripts/setup.js"]`, ""},
		{`"postInstall": "Scripts/setup.js"`, invalid + "postInstall"},
		{`"postInstall": [1]`, invalid + "postInstall[0]"},
		{`"postInstall": ["Scripts"]`, badPath + "postInstall[0]"},
		{`"postInstall": ["Scripts\\setup.js"]`, badPath + "postInstall[0]"},
		{`"postInstall": ["Scripts/../../setup.js"]`, badPath + "postInstall[0]"},
		{`"postInstall": ["/Scripts/setup.js"]`, badPath + "postInstall[0]"},
		{`"postInstall": ["C:\\Scripts\\setup.js"]`, badPath + "postInstall[0]"},
	} {
		t.Run(c[0], func(t *testing.T) {
			fields := soundManifest()
			testpack.Must(t, json.Unmarshal([]byte("{"+c[0]+"}"), &fields))
			wantFindings(t, checkManifest(t, toJSON(fields), Options{}).Findings, c[1])
		})
	}
}

func TestRequiredFields(t *testing.T) {
	for key := range maps.Keys(soundManifest()) {
		fields := soundManifest()
		delete(fields, key)
		wantFindings(t, checkManifest(t, toJSON(fields), Options{}).Findings, "luma-manifest $."+key)
	}
}

func TestManifestAsAFile(t *testing.T) {
	sound, wide := toJSON(soundManifest()), "\xff\xfe"
	for _, c := range sound {
		wide += string(c) + "\x00"
	}
	for text, want := range map[string]string{
		"\ufeff" + sound:                    "encoding(w)",
		wide:                                "encoding",
		"":                                  "luma-manifest",
		"[]":                                "luma-manifest $",
		sound[:len(sound)-1] + ",}":         "luma-manifest",
		`{"version": "0.9.0", ` + sound[1:]: "luma-manifest $",
		testpack.Pointer:                    "lfs-pointer",
	} {
		wantFindings(t, checkManifest(t, text, Options{}).Findings, want)
	}
}

func TestEngine(t *testing.T) {
	for engine, want := range map[string]string{"1.0.0": "", "0.9.9": "luma-manifest $.engine.luma"} {
		version, err := ParseVersion(engine)
		testpack.Must(t, err)
		wantFindings(t, checkManifest(t, toJSON(soundManifest()), Options{Engine: version}).Findings, want)
	}
}
