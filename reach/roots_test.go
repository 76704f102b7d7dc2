package reach_test

import (
	"cmp"
	"encoding/json"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestInferRootsWrites(t *testing.T) {
	declaring := func(text string) testpack.Files { return workingFiles.With(testpack.Files{testpack.Roots: text}) }
	const other = `{"format_version": "1.0", "entries": ["b.usda"]}`
	for name, c := range map[string]struct {
		files          testpack.Files
		roots          []string
		force, written bool
		verdict        reach.Verdict
		rules          string
	}{
		"a new file":                {files: workingFiles, written: true},
		"despite a missing texture": {files: workingFiles.Without("tex/a.png"), written: true},
		"the same roots":            {files: declaring(`{"format_version":"1.0","entries":["a.usda"]}`)},
		"the same in another order": {files: declaring(`{"format_version":"1.0","entries":["b.usda","a.usda"]}`), roots: []string{"a.usda", "b.usda"}},
		"other roots":               {files: declaring(other), verdict: reach.Fail, rules: "metadata-modified"},
		"other roots, forced":       {files: declaring(other), force: true, written: true},
		"a broken file":             {files: declaring(`{"entries": [`), verdict: reach.Fail, rules: "metadata-modified"},
		"a broken file, forced":     {files: declaring(`{"entries": [`), force: true, written: true},
		"in a sealed package":       {files: releasedFiles, roots: []string{"b.usda"}, force: true, written: true, rules: "metadata-modified(w)"},
		"no layer":                  {files: testpack.Files{"a.png": "x"}, verdict: reach.Fail, rules: "no-roots"},
		"a missing root":            {files: workingFiles, roots: []string{"c.usda"}, verdict: reach.Fail, rules: "root-missing"},
		"a texture as root":         {files: workingFiles, roots: []string{"tex/a.png"}, verdict: reach.Fail, rules: "root-path"},
		"a root outside":            {files: workingFiles, roots: []string{"../a.usda"}, verdict: reach.Fail, rules: "root-path"},
		"an unreadable layer":       {files: workingFiles.With(testpack.Files{"c.usda": testpack.Pointer}), verdict: reach.Incomplete, rules: "lfs-pointer"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := testpack.Dir(t, c.files)
			report, err := reach.InferRoots(t.Context(), reach.RootsOptions{Options: reach.Options{Roots: c.roots}, Write: true, Force: c.force}, dir)
			testpack.Must(t, err)
			wantEqual(t, "verdict", report.Verdict, cmp.Or(c.verdict, reach.Pass))
			wantEqual(t, "written", report.Written, c.written)
			wantRules(t, report.Findings, c.rules)
			want := c.files.With()
			if c.written {
				want[testpack.Roots] = report.Document
			}
			wantEqual(t, "files", testpack.Snapshot(t, dir), want)
		})
	}
}

func TestInferRootsSaysWhatEachReaches(t *testing.T) {
	files := workingFiles.With(testpack.Files{
		"Z.usda": testpack.Uses("./tex/a.png", "./z1.png", "./z2.png"), "z1.png": "1", "z2.png": "2", "spare.png": "12345",
		testpack.Roots: `{"format_version": "1.0", "entries": ["a.usda", "Z.usda"]}`,
	})
	dir := testpack.Dir(t, files)
	report, err := reach.InferRoots(t.Context(), reach.RootsOptions{}, dir)
	testpack.Must(t, err)
	var document struct{ Entries []string }
	testpack.Must(t, json.Unmarshal([]byte(report.Document), &document))
	wantEqual(t, "entries", document.Entries, []string{"Z.usda", "a.usda"})
	wantEqual(t, "shares", report.Roots, []reach.RootShare{{Path: "Z.usda", Files: 3}, {Path: "a.usda", Files: 2}})
	wantEqual(t, "unreachable", report.Unreachable, []reach.File{{Path: "spare.png", Size: 5, Status: reach.Unreachable, Reason: "nothing names it"}})
	wantEqual(t, "files", testpack.Snapshot(t, dir), files)
}

func TestInferRootsKeepsUnknownFields(t *testing.T) {
	const old = "\ufeff" + `{"z": 12345678901234567890123, "entries": ["b.usda"], "format_version": "1.1", "a": {"\u00e9": 1.50}}`
	dir := testpack.Dir(t, workingFiles.With(testpack.Files{testpack.Roots: old}))
	_, err := reach.InferRoots(t.Context(), reach.RootsOptions{Write: true, Force: true}, dir)
	testpack.Must(t, err)
	wantEqual(t, "roots file", testpack.Read(t, dir, testpack.Roots), `{
  "z": 12345678901234567890123,
  "entries": [
    "a.usda"
  ],
  "format_version": "1.1",
  "a": {
    "\u00e9": 1.50
  }
}
`)
}
