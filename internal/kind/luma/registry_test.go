package luma

import (
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

const (
	listingPath = "manifests/com.example.a/index.json"
	olderZip    = "packages/com.example.a/1.9.0/com.example.a-1.9.0.zip"
	newerZip    = "packages/com.example.a/1.10.0/com.example.a-1.10.0.zip"
)

var (
	anySum        = strings.Repeat("ab", 32)
	soundRegistry = files{
		IndexName: `{"registry": "R", "revision": 1, "packages": {"assets-store": {},
			"registry": {"com.example.a": {"latest": "1.10.0", "versions": ["1.10.0", "1.9.0"]}}}}`,
		listingPath: `{"name": "com.example.a", "versions": [
			{"version": "1.9.0", "shasum": "` + anySum + `", "size": 3, "dependencies": {"com.example.b": "^1.0.0"}},
			{"version": "1.10.0", "category": "registry", "url": "https://example.com/com.example.a-1.10.0.zip", "shasum": "` + anySum + `"}]}`,
		olderZip: "zip", newerZip: "zip",
	}
)

func TestRegistryEdits(t *testing.T) {
	const entry = `luma-index $.packages.registry["com.example.a"]`
	for name, c := range map[string]struct{ file, old, with, want string }{
		"sound":                     {IndexName, "", "", ""},
		"a former category":         {IndexName, `"registry": {`, `"core": {`, ""},
		"a byte-order mark":         {listingPath, "", "\ufeff", ""},
		"an index that is no JSON":  {IndexName, "}}}}", "", "luma-index"},
		"no revision":               {IndexName, `"revision": 1,`, "", "luma-index $.revision"},
		"an unknown category":       {IndexName, "assets-store", "store", "luma-index $.packages.store"},
		"another category":          {listingPath, `"registry"`, `"assets-store"`, entry},
		"latest by letters":         {IndexName, `"latest": "1.10.0"`, `"latest": "1.9.0"`, entry + ".latest"},
		"a version not indexed":     {IndexName, `, "1.9.0"`, "", entry + ".versions"},
		"a version not listed":      {IndexName, `"1.9.0"`, `"1.9.0", "1.8.0"`, entry + ".versions[2]"},
		"a version indexed twice":   {IndexName, `"1.9.0"`, `"1.9.0", "1.9.0"`, entry + ".versions[2]"},
		"a package not listed":      {IndexName, `"assets-store": {`, `"assets-store": {"com.example.b": {}`, `luma-index $.packages.assets-store["com.example.b"]`},
		"a package in both":         {IndexName, "}}}}", `}}, "core": {"com.example.a": {}}}}`, `luma-index $.packages.core["com.example.a"]`},
		"a package not indexed":     {IndexName, `"com.example.a": {"latest": "1.10.0", "versions": ["1.10.0", "1.9.0"]}`, "", "luma-index"},
		"a listing that is no JSON": {listingPath, "]}", "", "luma-index"},
		"a listing's other name":    {listingPath, `"com.example.a"`, `"com.example.c"`, "luma-index $.name"},
		"no versions":               {listingPath, `"versions": [`, `"versions": [], "old": [`, "luma-index $.versions"},
		"a version listed twice":    {listingPath, `"1.10.0"`, `"1.9.0"`, "luma-index $.versions[1]"},
		"a short shasum":            {listingPath, anySum, "ab", "luma-index $.versions[0].shasum"},
		"a fractional size":         {listingPath, `"size": 3`, `"size": 3.5`, "luma-index $.versions[0].size"},
		"a bad constraint":          {listingPath, "^1.0.0", "^1", `luma-index $.versions[0].dependencies["com.example.b"]`},
		"the url of another zip":    {listingPath, "a-1.10.0.zip", "a-1.9.0.zip", "luma-index(w) $.versions[1].url"},
	} {
		t.Run(name, func(t *testing.T) {
			if !strings.Contains(soundRegistry[c.file], c.old) {
				t.Fatalf("%s does not hold %s", c.file, c.old)
			}
			edited := soundRegistry.With(files{c.file: strings.Replace(soundRegistry[c.file], c.old, c.with, 1)})
			wantFindings(t, ReadRegistry(treeOf(t, edited)).Findings, c.want)
		})
	}
}

func TestRegistryFiles(t *testing.T) {
	for absent, want := range map[string]string{
		IndexName: "luma-index", listingPath: `luma-index $.packages.registry["com.example.a"]`, newerZip: "luma-index $.versions[1].version",
	} {
		rest := soundRegistry.With()
		delete(rest, absent)
		wantFindings(t, ReadRegistry(treeOf(t, rest)).Findings, want)
	}
	wantFindings(t, ReadRegistry(treeOf(t, soundRegistry.With(files{"packages/README.md": "x"}))).Findings)
	wantFindings(t, ReadRegistry(treeOf(t, soundRegistry.With(files{"packages/com.example.a-2.0.0.zip": "zip"}))).Findings, "luma-index")
	wantFindings(t, ReadRegistry(treeOf(t, soundRegistry.With(files{listingPath: testpack.Pointer}))).Findings, "lfs-pointer")
}
