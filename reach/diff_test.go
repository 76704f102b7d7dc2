package reach_test

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// spellDiff lists every change, as in "+added -removed ~changed | roots | metadata".
func spellDiff(report *reach.DiffReport) string {
	var words []string
	for _, c := range []reach.Changes{report.Files, report.Roots, report.Metadata} {
		for i, names := range [][]string{c.Added, c.Removed, c.Changed} {
			for _, name := range names {
				words = append(words, "+-~"[i:i+1]+strings.TrimPrefix(name, "com.nvidia.simready."))
			}
		}
		words = append(words, "|")
	}
	return strings.TrimRight(strings.Join(words, " "), " |")
}

func TestDiffVerdicts(t *testing.T) {
	type files = testpack.Files
	var (
		repainted = files{"tex/a.png": "PIXELS"}
		physics   = files{physicsFile: physicsText}
		reworked  = workingFiles.Without("b.usda").With(repainted, files{"c.usda": "#usda 1.0\n"})
		weighed   = workingFiles.With(physics).Sealed(firstRelease, nil, "a.usda")
		relicense = testpack.Edits{testpack.Definition: func(o testpack.Object) { o["license"] = "CC0-1.0" }}
		luma      = func(version, code string) files {
			return files{"package.json": `{"name": "com.example.a", "version": "` + version + `"}`, "Runtime/a.lua": code}
		}
	)
	for name, c := range map[string]struct {
		old, latest    files
		changes, rules string
		verdict        reach.Verdict
	}{
		"the same": {releasedFiles, releasedFiles, "", "", ""},
		"a new id": {
			weighed, reworked.Sealed(secondRelease, nil, "c.usda"),
			"+c.usda -b.usda ~tex/a.png | +c.usda -a.usda | -com.example.physics.json ~packaging.bom.json ~root_usds.json", "", "",
		},
		"resealed under one id":  {releasedFiles, workingFiles.With(repainted).Sealed(firstRelease, nil, "a.usda"), "~tex/a.png | | ~packaging.bom.json", "package-changed", reach.Fail},
		"the id in another case": {releasedFiles, workingFiles.With(repainted).Sealed(strings.ToUpper(firstRelease), nil, "a.usda"), "~tex/a.png | | ~packaging.bom.json", "package-changed", reach.Fail},
		"behind the BOM's back":  {releasedFiles, releasedFiles.With(repainted), "~tex/a.png", "package-changed", reach.Fail},
		"a file removed":         {releasedFiles, releasedFiles.Without("b.usda"), "-b.usda", "package-changed", reach.Fail},
		"another licence":        {releasedFiles, workingFiles.Sealed(firstRelease, relicense, "a.usda"), "", "package-changed", reach.Fail},
		"other roots":            {releasedFiles, workingFiles.Sealed(firstRelease, nil, "a.usda", "b.usda"), "| +b.usda | ~root_usds.json", "metadata-modified", reach.Fail},
		"metadata added":         {releasedFiles, releasedFiles.With(physics), "| | +com.example.physics.json", "", ""},
		"metadata registered":    {releasedFiles, weighed, "| | +com.example.physics.json", "package-changed", reach.Fail},
		"metadata unregistered":  {weighed, releasedFiles.With(physics), "", "package-changed", reach.Fail},
		"metadata changed":       {releasedFiles.With(physics), releasedFiles.With(files{physicsFile: "{}"}), "| | ~com.example.physics.json", "metadata-modified", reach.Fail},
		"metadata removed":       {weighed, releasedFiles, "| | -com.example.physics.json", "metadata-missing", reach.Fail},
		"a publisher's marker":   {releasedFiles, releasedFiles.With(files{".a.wrapp": "x"}), "+.a.wrapp", "", ""},
		"a leftover":             {releasedFiles.With(files{leftoverFile: "{"}), releasedFiles, "", "", ""},
		"a pointer":              {releasedFiles, releasedFiles.With(files{"tex/a.png": testpack.Pointer}), "~tex/a.png", "lfs-pointer package-changed", reach.Incomplete},
		"no definition":          {releasedFiles, releasedFiles.Without(testpack.Definition).With(repainted), "~tex/a.png", "definition-missing(w)", ""},
		"a broken definition":    {releasedFiles, releasedFiles.With(files{testpack.Definition: "{"}), "", "definition-invalid", reach.Fail},
		"a new Luma version":     {luma("1.0.0", "a"), luma("1.0.1", "b"), "~Runtime/a.lua ~package.json", "", ""},
		"one Luma version":       {luma("1.0.0", "a"), luma("1.0.0", "b"), "~Runtime/a.lua", "package-changed", reach.Fail},
		"a broken Luma manifest": {luma("1.0.0", "a"), luma(`"`, "a"), "~package.json", "luma-manifest", reach.Fail},
	} {
		t.Run(name, func(t *testing.T) {
			work := testpack.Dir(t, c.old.Under("old").With(c.latest.Under("new"), files{
				"old.zip": testpack.Zip(c.old.Under("wrapper")), "new.zip": testpack.Zip(c.latest),
			}))
			for _, extension := range []string{"", ".zip"} {
				report, err := reach.Diff(t.Context(), reach.Options{}, filepath.Join(work, "old"+extension), filepath.Join(work, "new"+extension))
				testpack.Must(t, err)
				wantEqual(t, "changes", spellDiff(report), c.changes)
				wantEqual(t, "verdict", report.Verdict, cmp.Or(c.verdict, reach.Pass))
				wantRules(t, report.Findings, c.rules)
			}
		})
	}
}

func TestDiffSeesLinks(t *testing.T) {
	old, latest := testpack.Dir(t, releasedFiles), testpack.Dir(t, releasedFiles.With(testpack.Files{"was-link": "x"}))
	for name, target := range map[string]string{"same": "a.usda", "moved": "a.usda", "was-link": "a.usda"} {
		testpack.Link(t, old, name, target)
	}
	for name, target := range map[string]string{"same": "a.usda", "moved": "b.usda", "new": "tex"} {
		testpack.Link(t, latest, name, target)
	}
	report, err := reach.Diff(t.Context(), reach.Options{}, old, latest)
	testpack.Must(t, err)
	wantEqual(t, "changes", spellDiff(report), "+new ~moved ~was-link")
	wantRules(t, report.Findings, "package-changed")
}

func TestDiffOfFaultyZips(t *testing.T) {
	for rules, archive := range map[string]string{
		"unreadable-file": testpack.Zip(releasedFiles)[:100],
		"archive-invalid": testpack.Zip(releasedFiles.With(testpack.Files{"../a.png": "x"})),
	} {
		work := testpack.Dir(t, releasedFiles.Under("old").With(testpack.Files{"new.zip": archive}))
		report, err := reach.Diff(t.Context(), reach.Options{}, filepath.Join(work, "old"), filepath.Join(work, "new.zip"))
		testpack.Must(t, err)
		wantRules(t, report.Findings, rules)
	}
}
