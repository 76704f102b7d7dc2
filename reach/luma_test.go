package reach_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

const (
	lumaZip     = "com.example.a-1.0.0.zip"
	lumaListing = "registry/manifests/com.example.a/index.json"
	lumaListed  = "registry/packages/com.example.a/1.0.0/" + lumaZip
)

// lumaFiles returns version 1.0.0 of a package, with further members in its package.json.
func lumaFiles(name, more string) testpack.Files {
	return testpack.Files{"Runtime/a.lua": "return 1", "package.json": `{"name": "com.example.` + name +
		`", "version": "1.0.0", "displayName": "A", "description": "A package", "engine": {"luma": "^1.0.0"}` + more + "}"}
}

// lumaRegistry returns a folder named registry, with the package a, which needs the package b.
func lumaRegistry() testpack.Files {
	const entry = `{"latest": "1.0.0", "versions": ["1.0.0"]}`
	files := testpack.Files{"index.json": `{"registry": "R", "revision": 1, "packages": {"registry": {"com.example.a": ` + entry + `, "com.example.b": ` + entry + "}}}"}
	for name, more := range map[string]string{"a": `, "category": "registry", "dependencies": {"com.example.b": "1.0.0"}`, "b": ""} {
		archive, full := testpack.Zip(lumaFiles(name, more)), "com.example."+name
		files["packages/"+full+"/1.0.0/"+full+"-1.0.0.zip"] = archive
		files["manifests/"+full+"/index.json"] = fmt.Sprintf(`{"name": %q, "versions": [{"version": "1.0.0", "shasum": %q, "size": %d%s}]}`,
			full, testpack.Hash(archive)["sha256"], len(archive), more)
	}
	return files.Under("registry")
}

// lumaWithMethod returns a sound package's zip with one more entry, said to be compressed by a method.
func lumaWithMethod(t *testing.T, method uint16) string {
	sound := testpack.Zip(lumaFiles("a", ""))
	r, err := zip.NewReader(strings.NewReader(sound), int64(len(sound)))
	testpack.Must(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, entry := range r.File {
		testpack.Must(t, w.Copy(entry))
	}
	_, err = w.CreateRaw(&zip.FileHeader{Name: "Runtime/b.lua", Method: method})
	testpack.Must(t, err)
	testpack.Must(t, w.Close())
	return out.String()
}

func TestLumaRules(t *testing.T) {
	type files = testpack.Files
	const bzip2 = 12
	sound, registry := lumaFiles("a", ""), lumaRegistry()
	zipped := func(f files) files { return files{lumaZip: testpack.Zip(f)} }
	needing := func(dependency string) files {
		return registry.With(lumaFiles("new", `, "dependencies": {`+dependency+"}").Under("a"))
	}
	edited := func(name, old, with string) files {
		return files{lumaZip: registry[lumaListed]}.With(registry, files{name: strings.Replace(registry[name], old, with, 1)})
	}
	var (
		sum       = testpack.Hash(testpack.Zip(sound))["sha256"].(string)
		listedSum = testpack.Hash(registry[lumaListed])["sha256"].(string)
		damaged   = strings.Replace(testpack.Usdz("package.json", sound["package.json"], "Runtime/a.lua", "return 1"), "return 1", "return 2", 1)
		against   = reach.Options{Registry: "registry"}
		otherB    = "registry/manifests/com.example.b/index.json"
	)
	for name, c := range map[string]struct {
		files files
		path  string
		opts  reach.Options
		rules string
	}{
		"a folder":             {files: sound.Under("a"), path: "a"},
		"by its package.json":  {files: sound.Under("a"), path: "a/package.json"},
		"a zip":                {files: zipped(sound), path: lumaZip},
		"a bad field":          {files: zipped(lumaFiles("a", `, "keywords": 1`)), path: lumaZip, rules: "luma-manifest"},
		"an engine that fits":  {files: zipped(sound), path: lumaZip, opts: reach.Options{Engine: "1.4.0"}},
		"an engine too new":    {files: zipped(sound), path: lumaZip, opts: reach.Options{Engine: "2.0.0"}, rules: "luma-manifest"},
		"no package.json":      {files: zipped(sound.Without("package.json")), path: lumaZip, rules: "luma-structure"},
		"no Runtime":           {files: sound.Without("Runtime/a.lua").Under("a"), path: "a", rules: "luma-structure"},
		"an empty Runtime":     {files: zipped(sound.Without("Runtime/a.lua").With(files{"Runtime/": ""})), path: lumaZip},
		"wrapped":              {files: zipped(sound.Under("a")), path: lumaZip, rules: "luma-structure"},
		"misnamed":             {files: files{"a.zip": testpack.Zip(sound)}, path: "a.zip", rules: "luma-archive"},
		"a stored entry":       {files: files{lumaZip: lumaWithMethod(t, zip.Store)}, path: lumaZip},
		"a Deflate64 entry":    {files: files{lumaZip: lumaWithMethod(t, 9)}, path: lumaZip, rules: "luma-archive", opts: reach.Options{NoHash: true}},
		"a bzip2 entry":        {files: files{lumaZip: lumaWithMethod(t, bzip2)}, path: lumaZip, rules: "luma-archive"},
		"an entry that climbs": {files: zipped(sound.With(files{"../a.lua": "x"})), path: lumaZip, rules: "luma-archive"},
		"cut short":            {files: files{lumaZip: testpack.Zip(sound)[:50]}, path: lumaZip, rules: "unreadable-file"},
		"a damaged entry":      {files: files{lumaZip: damaged}, path: lumaZip, rules: "luma-archive"},
		"backslashes":          {files: zipped(sound.With(files{`Docs\a.md`: "x", `Docs\b.md`: "x"})), path: lumaZip, rules: "luma-backslash(w)"},
		"a script":             {files: zipped(lumaFiles("a", `, "postInstall": ["Runtime/a.lua"]`)), path: lumaZip},
		"an absent script":     {files: zipped(lumaFiles("a", `, "postInstall": ["Runtime/b.lua"]`)), path: lumaZip, rules: "luma-path"},
		"whole USD":            {files: zipped(sound.With(workingFiles.Under("Runtime"))), path: lumaZip, opts: reach.Options{Strict: true}},
		"broken USD":           {files: zipped(sound.With(workingFiles.Without("tex/a.png").Under("Runtime"))), path: lumaZip, rules: "missing-dependency"},
		"the checksum given":   {files: zipped(sound), path: lumaZip, opts: reach.Options{SHA256: strings.ToUpper(sum)}},
		"another checksum":     {files: zipped(sound), path: lumaZip, opts: reach.Options{SHA256: listedSum}, rules: "luma-checksum"},

		"as listed":                {files: edited(lumaListing, "", ""), path: lumaZip, opts: against},
		"listed with an =":         {files: edited(lumaListing, `b": "1.0.0`, `b": "=1.0.0`), path: lumaZip, opts: against},
		"listed with another sum":  {files: edited(lumaListing, listedSum, sum), path: lumaZip, opts: against, rules: "luma-checksum"},
		"listed with another size": {files: edited(lumaListing, `"size": `, `"size": 1`), path: lumaZip, opts: against, rules: "luma-checksum"},
		"listed with other needs":  {files: edited(lumaListing, `b": "1.0.0`, `b": "^1.0.0`), path: lumaZip, opts: against, rules: "luma-index"},
		"listed in other category": {files: edited(lumaListing, `"registry"`, `"assets-store"`), path: lumaZip, opts: against, rules: "luma-index"},
		"listed with a broken sum": {files: edited(lumaListing, listedSum, "x"), path: lumaZip, opts: against, rules: "luma-index"},
		"not listed yet":           {files: registry.With(files{"com.example.new-1.0.0.zip": testpack.Zip(lumaFiles("new", ""))}), path: "com.example.new-1.0.0.zip", opts: against},
		"a dependency that is met": {files: needing(`"com.example.a": "^1.0.0"`), path: "a", opts: against},
		"one that is not":          {files: needing(`"com.example.a": "^2.0.0"`), path: "a", opts: against, rules: "luma-dependency"},
		"one with a broken entry":  {files: edited(otherB, `"size"`, `"dependencies": {"com.example.c": "*"}, "size"`), path: lumaZip, opts: against, rules: "luma-index"},
		"one that is a pointer":    {files: edited(otherB, registry[otherB], testpack.Pointer), path: lumaZip, opts: against, rules: "lfs-pointer"},

		"a registry":           {files: registry, path: "registry"},
		"by its index":         {files: registry, path: "registry/index.json"},
		"without its index":    {files: registry.Without("registry/index.json"), path: "registry", rules: "luma-index"},
		"without a zip":        {files: registry.Without(lumaListed), path: "registry", rules: "luma-index"},
		"with a changed zip":   {files: edited(lumaListing, listedSum, sum), path: "registry", rules: "luma-checksum"},
		"with a broken entry":  {files: edited(otherB, "]}", ""), path: "registry", rules: "luma-index"},
		"with a misplaced zip": {files: registry.With(files{lumaListed: testpack.Zip(lumaFiles("c", ""))}), path: "registry", rules: "luma-archive luma-checksum"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(testpack.Dir(t, c.files))
			report, err := reach.Check(t.Context(), c.opts, c.path)
			testpack.Must(t, err)
			var findings []reach.Finding
			for _, p := range report.Packages {
				if findings = append(findings, p.Findings...); p.Kind != reach.Luma && p.Kind != reach.LumaRegistry || p.Totals().Unreachable > 0 {
					t.Errorf("%s is of kind %s, with %+v", p.Path, p.Kind, p.Totals())
				}
			}
			wantRules(t, findings, c.rules)
		})
	}
}

func TestLumaCorpus(t *testing.T) {
	dir := testpack.Shared(t, "corpus/luma")
	report, err := reach.Check(t.Context(), reach.Options{Engine: "1.0.0"}, dir)
	testpack.Must(t, err)
	if len(report.Packages) != 5 {
		t.Fatalf("got %d packages, want the registry and four zips", len(report.Packages))
	}
	wantRules(t, report.Packages[0].Findings, "luma-index")
	wantEqual(t, "the manifest at fault", report.Packages[0].Findings[0].File, "manifests/com.nexel.editor.substancex/index.json")
	for _, p := range report.Packages[1:] {
		alone, err := reach.Check(t.Context(), reach.Options{Registry: dir}, filepath.FromSlash(p.Path))
		testpack.Must(t, err)
		for _, each := range []reach.Package{p, alone.Packages[0]} {
			wantEqual(t, "verdict", each.Verdict, reach.Pass)
			wantRules(t, each.Findings, "luma-backslash(w)")
		}
	}
}

func TestAuditCallsNoLumaFileUnreachable(t *testing.T) {
	files := lumaFiles("a", "")
	dir := testpack.Dir(t, files.Under("a").With(testpack.Files{lumaZip: testpack.Zip(files)}))
	for _, name := range []string{"a", lumaZip} {
		scenario{status: statuses{"package.json": unknown, "Runtime/a.lua": unknown}}.verify(t, auditOne(t, reach.Options{}, filepath.Join(dir, name)))
	}
}
