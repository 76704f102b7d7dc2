package luma

import (
	"maps"
	"slices"
	"testing"

	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
)

// wantWholeFindings fails on a finding that a user could not act on.
func wantWholeFindings(t *testing.T, findings []rule.Finding) {
	for _, f := range findings {
		if f.Rule == nil || f.File == "" || f.Message == "" || f.Hint == "" {
			t.Fatalf("a finding lacks a part: %+v", f)
		}
	}
}

func FuzzManifest(f *testing.F) {
	full := soundManifest()
	maps.Copy(full, object{
		"author": object{"name": "E", "url": "https://example.com"}, "license": "MIT", "keywords": []string{"a"}, "category": "core",
		"dependencies": object{"x.b": "^1.0.0", "x.c": "1.0.0"}, "postInstall": []string{"Scripts/setup.js"},
		"samples": []object{{"displayName": "B", "path": "Samples/Basic"}},
	})
	f.Add([]byte(toJSON(full)))
	f.Add([]byte("\ufeff" + toJSON(soundManifest())))
	tree := treeOf(f, besideManifest)
	registry := registryOf([]string{"b 1.1.0: c 2.0.0", "b 1.0.0: c ^1.0.0", "c 2.0.0: b 1.1.0", "c 1.0.0"})
	f.Fuzz(func(t *testing.T, data []byte) {
		m := manifest.Parse(data, ManifestName, rule.LumaManifest)
		own := judgeManifest(m, nil)
		judgePaths(m.Top(), tree)
		registry.resolve(own, false)
		wantWholeFindings(t, m.Findings)
		if !slices.ContainsFunc(m.Findings, func(f rule.Finding) bool { return !f.Mild }) && !NamedLikeZip(zipName(own.name, own.number)) {
			t.Fatalf("it passes as %q, version %q", own.name, own.number)
		}
	})
}

func FuzzRegistry(f *testing.F) {
	const name = "com.example.a"
	f.Add([]byte(soundRegistry[IndexName]), []byte(soundRegistry[listingPath]))
	tree := treeOf(f, soundRegistry)
	f.Fuzz(func(t *testing.T, index, listing []byte) {
		r, m := newRegistry(tree), manifest.Parse(listing, listingPath, rule.LumaIndex)
		r.readListings(name, m)
		r.judgeIndex(manifest.Parse(index, IndexName, rule.LumaIndex), map[string]*manifest.Manifest{name: m})
		isClean := len(r.Findings)+len(m.Findings) == 0
		for _, l := range r.listings[name] {
			if isClean && (tree.File(l.zipPath()) == nil || l.SHA256 == "") {
				t.Fatalf("%s passes without its zip or shasum", l)
			}
			r.resolve(&l.release, false)
		}
		wantWholeFindings(t, slices.Concat(r.Findings, m.Findings))
	})
}
