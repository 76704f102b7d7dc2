package reach_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

const sealRecordFile = ".metadata/com.nvidia.simready.conformance.Prop@1.0.0.json"

// sealRecord returns a conformance file for an asset, with further members.
func sealRecord(asset, more string) testpack.Files {
	return testpack.Files{sealRecordFile: `{"format_version": "1.0", "profile": "Prop", "profile_version": "1.0.0",
		"timestamp": "2026-03-02T14:30:00Z", "assets": [{"asset": "` + asset + `", "features": []}]` + more + "}"}
}

// sealFolder seals dir, by default as the first release under MIT.
func sealFolder(t *testing.T, dir string, opts reach.SealOptions) *reach.SealReport {
	t.Helper()
	opts.ID, opts.License = cmp.Or(opts.ID, firstRelease), cmp.Or(opts.License, "MIT")
	report, err := reach.Seal(t.Context(), opts, dir)
	testpack.Must(t, err)
	return report
}

// sealDocument is the fields of a definition or a BOM.
type sealDocument struct {
	ID                   string            `json:"package_id"`
	ContentHash          map[string]string `json:"content_hash"`
	PackageHash          map[string]string `json:"package_hash"`
	License, Description string
	Metadata, Items      []struct {
		Name string
		Hash map[string]string
		Data map[string]any
	}
}

func readSealDocument(t *testing.T, text string) (d sealDocument) {
	t.Helper()
	testpack.Must(t, json.Unmarshal([]byte(text), &d))
	return d
}

func TestSealVerdicts(t *testing.T) {
	type files = testpack.Files
	type options = reach.SealOptions
	var (
		repainted  = files{"tex/a.png": "PIXELS"}
		physics    = files{physicsFile: physicsText}
		heavier    = files{physicsFile: `{"format_version": "1.0", "mass": 4}`}
		twoRoots   = reach.Options{Roots: []string{"a.usda", "b.usda"}}
		unhashed   = testpack.Edits{testpack.Definition: func(o testpack.Object) { delete(o, "package_hash"); delete(o, "content_hash") }}
		halfHashed = testpack.Edits{testpack.Definition: func(o testpack.Object) { delete(o, "package_hash") }}
		inline     = files{testpack.Definition: `{"metadata": [{"name": "com.example.gone.json", "data": {"mass": 3}}]}`}
	)
	for name, c := range map[string]struct {
		files files
		opts  options
		// written is how many manifests change.
		written        int
		verdict        reach.Verdict
		rules, warning string
	}{
		"a clean folder":        {files: workingFiles, written: 3},
		"an unreachable file":   {files: workingFiles.With(files{"old.png": "x"}), verdict: reach.Fail, rules: "unreachable-file"},
		"a missing texture":     {files: workingFiles.Without("tex/a.png"), verdict: reach.Fail, rules: "missing-dependency"},
		"a broken layer":        {files: workingFiles.With(files{"b.usda": "#usda 1.0\ndef {"}), verdict: reach.Incomplete, rules: "unreadable-file"},
		"a companion's pointer": {files: workingFiles.With(files{".thumbs/a.png": testpack.Pointer}), verdict: reach.Incomplete, rules: "lfs-pointer"},
		"no layer":              {files: files{"README": "x"}, verdict: reach.Fail, rules: "no-roots"},
		"several roots":         {files: workingFiles.With(files{"c.usda": "#usda 1.0\n"}), verdict: reach.Fail, rules: "several-roots"},
		"several roots, ignored": {
			files: workingFiles.With(files{"c.usda": "#usda 1.0\n"}), opts: options{Options: reach.Options{Ignore: []string{"several-roots"}}},
			verdict: reach.Fail, rules: "several-roots",
		},
		"several roots, given":    {files: workingFiles, opts: options{Options: twoRoots}, written: 3},
		"several roots, declared": {files: workingFiles.With(files{testpack.Roots: `{"format_version": "1.0", "entries": ["b.usda", "a.usda"]}`}), written: 2},
		"a texture as root":       {files: workingFiles, opts: options{Options: reach.Options{Roots: []string{"a.usda", "tex/a.png"}}}, verdict: reach.Fail, rules: "root-path"},
		"a package inside":        {files: workingFiles.With(files{".thumbs/" + testpack.Definition: "{}"}), verdict: reach.Fail, rules: "definition-nested"},
		"misnamed metadata":       {files: workingFiles.With(files{".metadata/notes.txt": "x"}), verdict: reach.Fail, rules: "metadata-name"},
		"invalid metadata":        {files: workingFiles.With(files{physicsFile: "{}"}), verdict: reach.Fail, rules: "metadata-invalid"},
		"a broken definition":     {files: workingFiles.With(files{testpack.Definition: `{"own": 1,}`}), verdict: reach.Fail, rules: "definition-invalid"},
		"a broken BOM":            {files: workingFiles.With(files{testpack.BOM: `{"own": 1,}`}), verdict: reach.Fail, rules: "bom-invalid"},
		"both broken, forced":     {files: workingFiles.With(files{testpack.Definition: "{", testpack.BOM: "{"}), opts: options{Force: true}, written: 3},
		"a repeated key":          {files: workingFiles.With(files{testpack.Definition: `{"own": 1, "own": 2}`}), verdict: reach.Fail, rules: "definition-invalid"},
		"a byte-order mark":       {files: workingFiles.With(files{testpack.Definition: "\ufeff{}"}), written: 3},
		"inline data alone":       {files: workingFiles.With(inline), verdict: reach.Fail, rules: "metadata-missing"},

		"an odd licence":          {files: workingFiles, opts: options{License: "mine"}, written: 3, rules: "license-not-spdx(w)"},
		"an odd licence, strict":  {files: workingFiles, opts: options{License: "mine", Options: reach.Options{Strict: true}}, verdict: reach.Fail, rules: "license-not-spdx"},
		"an odd licence, ignored": {files: workingFiles, opts: options{License: "mine", Options: reach.Options{Ignore: []string{"license-not-spdx"}}}, written: 3},
		"an @ in the id":          {files: workingFiles, opts: options{ID: "stool@1"}, written: 3, warning: "NVIDIA's validator refuses it"},
		"a needless --keep":       {files: workingFiles, opts: options{Options: reach.Options{Keep: []string{"**/*.png"}}}, written: 3},

		"sealed already":            {files: releasedFiles},
		"the id in another case":    {files: releasedFiles, opts: options{ID: strings.ToUpper(firstRelease)}},
		"a new description":         {files: releasedFiles, opts: options{Description: "A stool"}, written: 1},
		"metadata added since":      {files: releasedFiles.With(physics)},
		"changed":                   {files: releasedFiles.With(repainted), verdict: reach.Fail, rules: "package-changed bom-hash-mismatch"},
		"changed, id in other case": {files: releasedFiles.With(repainted), opts: options{ID: strings.ToUpper(firstRelease)}, verdict: reach.Fail, rules: "package-changed bom-hash-mismatch"},
		"changed, forced":           {files: releasedFiles.With(repainted), opts: options{Force: true}, written: 2},
		"changed, new id":           {files: releasedFiles.With(repainted), opts: options{ID: secondRelease}, written: 2},
		"a file added":              {files: releasedFiles.With(files{"README": "x"}), verdict: reach.Fail, rules: "package-changed bom-unlisted-file"},
		"another licence":           {files: releasedFiles, opts: options{License: "CC0-1.0"}, verdict: reach.Fail, rules: "package-changed"},
		"other roots":               {files: releasedFiles, opts: options{Options: twoRoots}, verdict: reach.Fail, rules: "package-changed"},
		"metadata changed":          {files: workingFiles.With(physics).Sealed(firstRelease, nil, "a.usda").With(heavier), verdict: reach.Fail, rules: "package-changed metadata-modified"},
		"the BOM removed":           {files: releasedFiles.Without(testpack.BOM), verdict: reach.Fail, rules: "package-changed metadata-missing"},
		"unhashed":                  {files: workingFiles.Sealed(firstRelease, unhashed, "a.usda"), written: 2},
		"unhashed and changed":      {files: workingFiles.Sealed(firstRelease, unhashed, "a.usda").With(repainted), verdict: reach.Fail, rules: "package-changed"},
		"half hashed and changed":   {files: workingFiles.Sealed(firstRelease, halfHashed, "a.usda").With(repainted), verdict: reach.Fail, rules: "package-changed"},
		"unhashed, other roots":     {files: workingFiles.Sealed(firstRelease, unhashed, "a.usda"), opts: options{Options: twoRoots}, verdict: reach.Fail, rules: "package-changed"},
		"unhashed, other metadata":  {files: workingFiles.With(physics).Sealed(firstRelease, unhashed, "a.usda").With(heavier), verdict: reach.Fail, rules: "package-changed"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := testpack.Dir(t, c.files)
			dry := c.opts
			dry.DryRun = true
			planned := sealFolder(t, dir, dry)
			wantEqual(t, "files after a dry run", testpack.Snapshot(t, dir), c.files)
			report := sealFolder(t, dir, c.opts)
			planned.DryRun = false
			wantEqual(t, "the dry run's report", planned, report)

			wantEqual(t, "verdict", report.Verdict, cmp.Or(c.verdict, reach.Pass))
			wantEqual(t, "sealed", report.Sealed, c.verdict == "")
			wantRules(t, report.Package.Findings, c.rules)
			if warnings := strings.Join(report.Warnings, "\n"); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("got the warnings %q, want %q", warnings, c.warning)
			}
			wantEqual(t, "manifests written", len(report.Written), c.written)
			after, want := testpack.Snapshot(t, dir), c.files.With()
			for _, written := range report.Written {
				want[written.Path] = after[written.Path]
			}
			wantEqual(t, "files", after, want)
			if report.Sealed {
				wantEqual(t, "check", verdictOfCheck(t, dir), reach.Pass)
				wantEqual(t, "written by a second seal", sealFolder(t, dir, c.opts).Written, nil)
			}
		})
	}
}

func TestSealUsage(t *testing.T) {
	files := workingFiles.Under("pkg").With(testpack.Files{"notes.txt": "mine", "other.usdz": testpack.Usdz("a.usda", "#usda 1.0\n")})
	work := testpack.Dir(t, files)
	dir := filepath.Join(work, "pkg")
	zipping := func(name string) reach.SealOptions { return reach.SealOptions{ID: "a", License: "MIT", Zip: name} }
	for _, c := range []struct {
		opts reach.SealOptions
		want string
	}{
		{reach.SealOptions{License: "MIT"}, "has no package id"},
		{reach.SealOptions{ID: "a b", License: "MIT"}, "must not hold the character ' '"},
		{reach.SealOptions{ID: "a", License: " "}, "has no licence"},
		{reach.SealOptions{ID: "a", License: "M\xff"}, "must be UTF-8"},
		{zipping(filepath.Join(dir, "new", "a.zip")), "must lie outside"},
		{zipping(work), "is a folder"},
		{zipping(filepath.Join(work, "dist") + "/"), "is a folder"},
		{zipping(filepath.Join(work, "notes.txt")), "is no zip"},
		{zipping(filepath.Join(work, "other.usdz")), "is no zip"},
		{zipping("-"), "standard output"},
	} {
		_, err := reach.Seal(t.Context(), c.opts, dir)
		wantUsageError(t, err, c.want)
	}
	wantEqual(t, "files", testpack.Snapshot(t, work), files)
}

func TestSealTakesDefaultsFromTheDefinition(t *testing.T) {
	dir := testpack.Dir(t, workingFiles)
	sealFolder(t, dir, reach.SealOptions{License: "CC0-1.0", Description: "A stool"})
	_, err := reach.Seal(t.Context(), reach.SealOptions{ID: secondRelease}, dir)
	testpack.Must(t, err)
	report, err := reach.Seal(t.Context(), reach.SealOptions{}, dir)
	testpack.Must(t, err)
	d := readSealDocument(t, testpack.Read(t, dir, testpack.Definition))
	wantEqual(t, "id, licence and description", []string{report.ID, d.ID, d.License, d.Description}, []string{secondRelease, secondRelease, "CC0-1.0", "A stool"})

	testpack.Write(t, dir, testpack.Files{testpack.Definition: `{"package_id": "a",}`})
	report, err = reach.Seal(t.Context(), reach.SealOptions{}, dir)
	testpack.Must(t, err)
	wantRules(t, report.Package.Findings, "definition-invalid")
}

func TestSealHashes(t *testing.T) {
	const mebibyte = 1 << 20
	first := strings.Repeat("x", mebibyte)
	files := testpack.Files{"a.usda": testpack.Uses("./b.txt", "./c.bin", "./d.bin", "./e.bin"), "b.txt": "", "c.bin": first[1:], "d.bin": first, "e.bin": first + "y"}
	dir := testpack.Dir(t, files.With(testpack.Files{physicsFile: physicsText}))
	report := sealFolder(t, dir, reach.SealOptions{})
	var firsts []any
	items := readSealDocument(t, testpack.Read(t, dir, testpack.BOM)).Items
	for _, item := range items {
		firsts = append(firsts, item.Hash["sha256-first1m"])
	}
	wantEqual(t, "sha256-first1m", firsts, []any{"", "", "", testpack.Hash(first)["sha256"], testpack.Hash(first)["sha256"]})
	wantEqual(t, "the hashes of an empty file", items[1].Hash, map[string]string{
		"sha256": "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
		"blake3": "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262",
	})
	d := readSealDocument(t, testpack.Read(t, dir, testpack.Definition))
	wantEqual(t, "content hash", report.ContentHash, readSealDocument(t, files.Sealed(firstRelease, nil)[testpack.Definition]).ContentHash["sha256"])
	wantEqual(t, "package hash", report.PackageHash, d.PackageHash["sha256"])
	var registered []string
	for _, entry := range d.Metadata {
		registered = append(registered, ".metadata/"+entry.Name)
	}
	wantEqual(t, "registered", registered, []string{physicsFile, testpack.BOM, testpack.Roots})
}

func TestSealKeepsUnknownFields(t *testing.T) {
	const own = `"z":123456789012345678901234567890,"Z":[1.10,-0,1E+400,null,{}],"\u00e9":"<\/\ud800>","a":{"y":true,"x":"é"}`
	dir := testpack.Dir(t, workingFiles.With(testpack.Files{
		testpack.Definition: `{` + own + `,"metadata":[{` + own + `,"name":"com.example.physics.json","hash":{` + own + `}}],"content_hash":{` + own + `}}`,
		testpack.BOM:        `{` + own + `,"items":[{"relative_path":"gone.png"},{` + own + `,"relative_path":"tex\\a.png","size":1,"hash":{` + own + `}}]}`,
		testpack.Roots:      `{` + own + `,"entries":["b.usda"]}`,
		physicsFile:         `{` + own + `,"format_version":"1.0"}`,
	}))
	for i, id := range []string{firstRelease, secondRelease} {
		testpack.Write(t, dir, testpack.Files{"tex/a.png": id})
		sealFolder(t, dir, reach.SealOptions{ID: id, Options: reach.Options{Roots: []string{"a.usda", "b.usda"}[:i+1]}})
		wantEqual(t, "check", verdictOfCheck(t, dir), reach.Pass)
		for name, want := range map[string]int{testpack.Definition: 4, testpack.BOM: 3, testpack.Roots: 1, physicsFile: 1} {
			var compact bytes.Buffer
			testpack.Must(t, json.Compact(&compact, []byte(testpack.Read(t, dir, name))))
			wantEqual(t, "objects of "+name+" that start with our own fields", strings.Count(compact.String(), "{"+own), want)
		}
	}
}

func TestSealRenewsWhatDescribesAChangedFile(t *testing.T) {
	dir := testpack.Dir(t, workingFiles.With(testpack.Files{physicsFile: physicsText}).Sealed(firstRelease, testpack.Edits{
		testpack.BOM: func(o testpack.Object) {
			for _, item := range o["items"].([]testpack.Object) {
				maps.Copy(item["hash"].(testpack.Object), testpack.Object{"md5": "kept", "blake2b": "renewed"})
			}
		},
		testpack.Definition: func(o testpack.Object) { o["metadata"].([]testpack.Object)[0]["data"] = testpack.Object{"mass": 3} },
	}, "a.usda").With(testpack.Files{"tex/a.png": "PIXELS", physicsFile: `{"format_version": "1.0", "mass": 4}`}))
	report := sealFolder(t, dir, reach.SealOptions{ID: secondRelease})
	wantEqual(t, "warnings", report.Warnings, []string{"digests that usdreach cannot compute were kept, and no longer fit: md5 of tex/a.png"})
	wantEqual(t, "check", verdictOfCheck(t, dir), reach.Pass)
	wantEqual(t, "inline data", readSealDocument(t, testpack.Read(t, dir, testpack.Definition)).Metadata[0].Data, map[string]any{"format_version": "1.0", "mass": 4.0})
}

func TestSealConformanceFiles(t *testing.T) {
	hash := `, "content_hash": {"sha256": "` + readSealDocument(t, releasedFiles[testpack.Definition]).ContentHash["sha256"] + `"}`
	repainted := releasedFiles.With(testpack.Files{"tex/a.png": "PIXELS"})
	for name, c := range map[string]struct {
		files testpack.Files
		rules string
	}{
		"fits":                     {releasedFiles.With(sealRecord("a.usda", hash)), ""},
		"has no hash":              {workingFiles.With(sealRecord("a.usda", "")), ""},
		"no hash, added since":     {releasedFiles.With(sealRecord("a.usda", "")), "conformance-stale(w)"},
		"stale":                    {repainted.With(sealRecord("a.usda", hash)), "conformance-stale"},
		"no hash, content changed": {repainted.With(sealRecord("a.usda", "")), "conformance-stale(w)"},
		"no hash, asset gone":      {workingFiles.With(sealRecord("gone.usda", "")), "conformance-stale(w)"},
	} {
		t.Run(name, func(t *testing.T) {
			dir, archive := testpack.Dir(t, c.files), filepath.Join(t.TempDir(), "a.zip")
			report := sealFolder(t, dir, reach.SealOptions{ID: secondRelease, Zip: archive})
			wantRules(t, report.Package.Findings, c.rules)
			wantEqual(t, "sealed", report.Sealed, true)
			wantEqual(t, "the record", testpack.Read(t, dir, sealRecordFile), c.files[sealRecordFile])
			wantEqual(t, "registered", strings.Contains(testpack.Read(t, dir, testpack.Definition), "conformance.Prop"), c.rules == "")
			wantEqual(t, "check", verdictOfCheck(t, dir), report.Verdict)
			_, err := os.Stat(archive)
			wantEqual(t, "a zip was written", err == nil, c.rules != "conformance-stale")
			if c.rules != "" {
				testpack.Must(t, os.Remove(filepath.Join(dir, sealRecordFile)))
				wantEqual(t, "check without the record", verdictOfCheck(t, dir), reach.Pass)
			}
		})
	}
}

func TestSealWarnsOfWhatDoesNotTravel(t *testing.T) {
	dir := testpack.Dir(t, workingFiles.With(testpack.Files{"notes.txt": "x"}))
	testpack.Must(t, os.Mkdir(filepath.Join(dir, "cache"), 0o777))
	testpack.Must(t, os.Mkdir(filepath.Join(dir, ".metadata"), 0o777))
	wantEqual(t, "warnings", sealFolder(t, dir, reach.SealOptions{Options: reach.Options{Keep: []string{"*.txt"}}}).Warnings, []string{
		"no BOM or zip carries an empty folder; if it is needed, put a .keep file in cache",
	})
}

func TestSealRefusesNamesThatNoBOMCanSpell(t *testing.T) {
	for _, name := range []string{`README\a`, "README\xff", "c:/README"} {
		t.Run(fmt.Sprintf("%+q", name), func(t *testing.T) {
			dir := testpack.Dir(t, workingFiles)
			full := filepath.Join(dir, name)
			if runtime.GOOS == "windows" || os.MkdirAll(filepath.Dir(full), 0o777) != nil || os.WriteFile(full, []byte("x"), 0o666) != nil {
				t.Skip("this system allows no such name")
			}
			report := sealFolder(t, dir, reach.SealOptions{Options: reach.Options{Ignore: []string{"encoding", "name-not-portable"}}})
			wantRules(t, report.Package.Findings, "bom-path")
		})
	}
}

func TestSealLinks(t *testing.T) {
	dir, archive := testpack.Dir(t, workingFiles.With(testpack.Files{"b.usda": testpack.Uses("./link.png")})), filepath.Join(t.TempDir(), "a.zip")
	testpack.Link(t, dir, "link.png", "tex/a.png")
	report := sealFolder(t, dir, reach.SealOptions{Zip: archive, Options: reach.Options{Ignore: []string{"symlink"}}})
	wantRules(t, report.Package.Findings, "symlink")
	wantEqual(t, "sealed", report.Sealed, false)
	sealFolder(t, dir, reach.SealOptions{Zip: archive, Options: reach.Options{FollowSymlinks: true}})
	wantEqual(t, "check of the zip", verdictOfCheck(t, archive), reach.Pass)

	dir = testpack.Dir(t, workingFiles)
	testpack.Link(t, dir, ".metadata", "tex")
	wantEqual(t, "sealed through a linked .metadata", sealFolder(t, dir, reach.SealOptions{}).Sealed, false)
	wantEqual(t, "files", testpack.Snapshot(t, dir), workingFiles)
}

func TestSealIsReproducible(t *testing.T) {
	files := workingFiles.With(testpack.Files{"b.usda": testpack.Uses("./é/ü.png", "./é/ü.exr"), "é/ü.png": "x", "é/ü.exr": strings.Repeat("exr", 1e5)})
	var outcomes []testpack.Files
	for i, mode := range []os.FileMode{0o600, 0o755} {
		work := testpack.Dir(t, files.Under("pkg"))
		for name := range files {
			when := time.Unix(int64(i+1)*5e8, 0)
			testpack.Must(t, cmp.Or(os.Chmod(filepath.Join(work, "pkg", name), mode), os.Chtimes(filepath.Join(work, "pkg", name), when, when)))
		}
		sealFolder(t, filepath.Join(work, "pkg"), reach.SealOptions{Zip: filepath.Join(work, "a.zip"), Options: reach.Options{Jobs: 1 + 7*i}})
		outcomes = append(outcomes, testpack.Snapshot(t, work))
	}
	wantEqual(t, "the second seal", outcomes[1], outcomes[0])

	archive, err := zip.NewReader(strings.NewReader(outcomes[0]["a.zip"]), int64(len(outcomes[0]["a.zip"])))
	testpack.Must(t, err)
	unpacked := testpack.Files{}
	for _, entry := range archive.File {
		const flagDescriptor = 1 << 3
		if entry.NonUTF8 || entry.Modified.Year() != 1980 || entry.Method == zip.Store && entry.Flags&flagDescriptor != 0 {
			t.Errorf("the header of %s is %+v", entry.Name, entry.FileHeader)
		}
		r, err := entry.Open()
		testpack.Must(t, err)
		data, err := io.ReadAll(r)
		testpack.Must(t, err)
		unpacked["pkg/"+entry.Name] = string(data)
	}
	wantEqual(t, "the zip's entries", unpacked, outcomes[0].Without("a.zip"))
}

// sealSpy is a context that calls a function whenever it is asked whether it has ended, as it is before each read.
type sealSpy struct {
	context.Context
	asked func()
}

func (s sealSpy) Err() error {
	s.asked()
	return s.Context.Err()
}

func TestSealFailsOnAFileThatChangesWhileItIsHashed(t *testing.T) {
	const size = 2 << 20
	for name, content := range map[string]string{"grows": strings.Repeat("b", size+1), "shrinks": "b", "keeps its size": strings.Repeat("b", size)} {
		t.Run(name, func(t *testing.T) {
			dir := testpack.Dir(t, workingFiles.With(testpack.Files{"tex/a.png": strings.Repeat("a", size)}))
			testpack.Must(t, os.Chtimes(filepath.Join(dir, "tex", "a.png"), time.Unix(1e9, 0), time.Unix(1e9, 0)))
			var progress reach.Progress
			save := sync.OnceFunc(func() { testpack.Write(t, dir, testpack.Files{"tex/a.png": content}) })
			ctx := sealSpy{t.Context(), func() {
				if done, _ := progress.Bytes(); done > size/2 {
					save()
				}
			}}
			report, err := reach.Seal(ctx, reach.SealOptions{ID: "a", License: "MIT", Options: reach.Options{Jobs: 1, Progress: &progress}}, dir)
			testpack.Must(t, err)
			wantEqual(t, "verdict", report.Verdict, reach.Incomplete)
			wantRules(t, report.Package.Findings, "unreadable-file")
			wantEqual(t, "files", len(testpack.Snapshot(t, dir)), len(workingFiles))
		})
	}
}

// drawFolder returns layers that root.usda reaches, with their textures, some companions and some metadata.
func drawFolder(t *rapid.T) testpack.Files {
	folder := rapid.SampledFrom([]string{"", "a/", "a/b/", "a b/", "a.b/", "ü/", ".hidden/", "a/.metadata/"})
	stem := rapid.StringMatching(`[a-zA-Z0-9 _.&'é木😀-]{0,5}`)
	extension := rapid.SampledFrom([]string{".usda", ".usd", ".png", ".exr", ".json", ""})
	files, layers, uses := testpack.Files{}, []string{"root.usda"}, map[string][]string{}
	for i := range rapid.IntRange(0, 10).Draw(t, "files") {
		name := fmt.Sprint(folder.Draw(t, "folder"), stem.Draw(t, "stem"), "_", i, extension.Draw(t, "extension"))
		user := rapid.SampledFrom(layers).Draw(t, "user")
		uses[user] = append(uses[user], "./"+strings.Repeat("../", strings.Count(user, "/"))+name)
		if files[name] = string(rapid.SliceOfN(rapid.Byte(), 1, 40).Draw(t, "content")); strings.Contains(filepath.Ext(name), ".usd") {
			layers = append(layers, name)
		}
	}
	for _, layer := range layers {
		files[layer] = testpack.Uses(uses[layer]...)
	}
	for _, extra := range []string{"README.md", ".thumbs/256x256/root.usda.png", "root.json", physicsFile} {
		if rapid.Bool().Draw(t, extra) {
			files[extra] = physicsText
		}
	}
	return files
}

func TestSealThenAnyChangeFails(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		testpack.Must(t, seed.Value.Set("5"))
	}
	rapid.Check(t, func(rt *rapid.T) {
		files := drawFolder(rt)
		dir := testpack.Dir(t, files)
		if audit, err := reach.Audit(t.Context(), reach.Options{}, dir); err != nil || audit.Verdict != reach.Pass {
			rt.Fatalf("the folder does not audit clean: %v %+v", err, audit)
		}
		if report := sealFolder(t, dir, reach.SealOptions{}); report.Verdict != reach.Pass || verdictOfCheck(t, dir) != reach.Pass {
			rt.Fatalf("the folder does not seal and check clean: %+v", report)
		}
		name := rapid.SampledFrom(slices.Sorted(maps.Keys(files.Without(physicsFile)))).Draw(rt, "file")
		data := []byte(files[name])
		switch change := rapid.SampledFrom([]string{"flip", "append", "remove", "add"}).Draw(rt, "change"); {
		case change == "remove":
			testpack.Must(t, os.Remove(filepath.Join(dir, name)))
		case change == "add": // a companion too, which reachability alone would pass
			testpack.Write(t, dir, testpack.Files{rapid.SampledFrom([]string{"LICENSE", ".thumbs/new.png", "new.usda", name + ".bak"}).Draw(rt, "added"): ""})
		case change == "flip" && len(data) > 0:
			data[rapid.IntRange(0, len(data)-1).Draw(rt, "byte")] ^= 1
			testpack.Write(t, dir, testpack.Files{name: string(data)})
		default:
			testpack.Write(t, dir, testpack.Files{name: string(data) + "\n"})
		}
		if verdictOfCheck(t, dir) == reach.Pass || sealFolder(t, dir, reach.SealOptions{}).Sealed {
			rt.Fatal("the changed package passes a check, or seals under its id")
		}
	})
}

func TestSealTheChessSet(t *testing.T) {
	out := filepath.Join(t.TempDir(), "chess")
	_, err := reach.Prune(t.Context(), reach.Options{Roots: []string{"chess_set.usda"}}, testpack.Shared(t, "corpus/usd-wg/OpenChessSet"), out)
	testpack.Must(t, err)
	report := sealFolder(t, out, reach.SealOptions{Zip: out + ".zip"})
	wantEqual(t, "files", report.Package.Totals().Files, 80)
	wantEqual(t, "checks", []reach.Verdict{verdictOfCheck(t, out), verdictOfCheck(t, out+".zip")}, []reach.Verdict{reach.Pass, reach.Pass})
}
