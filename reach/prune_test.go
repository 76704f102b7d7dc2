package reach_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestPruneCopies(t *testing.T) {
	type files = testpack.Files
	spare := files{"old/a.png": "12345"}
	const bareDefinition = `{"format_version": "1.0", "package_id": "a", "license": "MIT"}`
	for name, c := range map[string]struct {
		kept, left files
		opts       reach.Options
		needsSeal  bool
	}{
		"nothing to leave":    {kept: workingFiles},
		"spare files":         {kept: workingFiles, left: spare.With(files{".DS_Store": "123"})},
		"a stale layer":       {kept: workingFiles, left: spare.With(files{"v1.usda": testpack.Uses("./old/a.png")}), opts: reach.Options{Roots: []string{"a.usda"}}},
		"no root named":       {kept: workingFiles.With(spare, files{"v1.usda": testpack.Uses("./old/a.png")})},
		"companions":          {kept: workingFiles.With(files{"LICENSE": "x", ".thumbs/a.png": "x"}), left: spare, opts: reach.Options{Strict: true}},
		"kept on request":     {kept: workingFiles.With(spare), opts: reach.Options{Keep: []string{"old"}}},
		"all of .metadata":    {kept: workingFiles.With(files{".metadata/x/notes.txt": "x", physicsFile: "{"}), left: spare},
		"unknown files":       {kept: workingFiles.With(files{"b.usda": testpack.Uses("./m.fbx"), "m.fbx": "uses skin.png", "skin.png": "x"}), left: spare},
		"a missing root":      {kept: workingFiles.With(spare), opts: reach.Options{Roots: []string{"typo.usda"}}},
		"a missing texture":   {kept: workingFiles.Without("tex/a.png"), left: files{"b.png": "x"}},
		"a usdz stays whole":  {kept: files{"a.usdz": testpack.Usdz("a.usda", "#usda 1.0\n", "spare.png", "x")}},
		"sealed":              {kept: releasedFiles},
		"litter since a seal": {kept: releasedFiles, left: spare},
		"edited since a seal": {kept: releasedFiles.With(files{"tex/a.png": "PIXELS"}), needsSeal: true},
		"sealed with a spare": {kept: workingFiles.With(spare).Sealed(firstRelease, nil, "a.usda").Without("old/a.png"), left: spare, needsSeal: true},
		"a bare definition":   {kept: workingFiles.With(files{testpack.Definition: bareDefinition}), left: spare, needsSeal: true},
	} {
		t.Run(name, func(t *testing.T) {
			dir, out := testpack.Dir(t, c.kept.With(c.left)), filepath.Join(t.TempDir(), "new", "out")
			report, err := reach.Prune(t.Context(), c.opts, dir, out)
			testpack.Must(t, err)
			wantEqual(t, "verdict", report.Verdict, reach.Pass)
			wantEqual(t, "the original", testpack.Snapshot(t, dir), c.kept.With(c.left))
			wantEqual(t, "the copy", testpack.Snapshot(t, out), c.kept)
			wantEqual(t, "needs a seal", report.NeedsSeal, c.needsSeal)
			left, leftBytes := files{}, 0
			for _, file := range report.Left {
				left[file.Path], leftBytes = c.left[file.Path], leftBytes+len(c.left[file.Path])
			}
			wantEqual(t, "left out", left, c.left)
			wantEqual(t, "counts", []int64{int64(report.Copied), report.LeftBytes}, []int64{int64(len(c.kept)), int64(leftBytes)})
		})
	}
}

func TestPruneWritesNothingWhenIncomplete(t *testing.T) {
	work := testpack.Dir(t, workingFiles.With(testpack.Files{"b.usda": testpack.Pointer}).Under("pkg"))
	report, err := reach.Prune(t.Context(), reach.Options{Ignore: []string{"lfs-pointer"}}, filepath.Join(work, "pkg"), filepath.Join(work, "new", "out"))
	testpack.Must(t, err)
	entries, err := os.ReadDir(work)
	testpack.Must(t, err)
	wantEqual(t, "verdict", report.Verdict, reach.Incomplete)
	wantEqual(t, "folders", len(entries), 1)
}

func TestPruneUsage(t *testing.T) {
	files := workingFiles.Under("pkg").With(workingFiles.Under(".usdreach-tmp-next.part"), testpack.Files{
		"file": "x", "luma/package.json": `{"engine": {"luma": "1.0.0"}}`, "luma/Runtime/a.usda": "#usda 1.0\n", "luma/Runtime/a.lua": "x",
	})
	work := testpack.Dir(t, files)
	t.Chdir(work)
	testpack.Must(t, os.Mkdir("empty", 0o777))
	refuses := func(dir, out, want string) {
		t.Helper()
		_, err := reach.Prune(t.Context(), reach.Options{}, dir, out)
		wantUsageError(t, err, want)
		wantEqual(t, "files", testpack.Snapshot(t, work), files)
	}
	refuses("pkg", "", "--to")
	refuses("pkg", "pkg", "exists already")
	refuses("pkg", "empty", "exists already")
	refuses("pkg", "file/", "exists already")
	refuses("pkg", "absent/../empty", "exists already")
	refuses("pkg", "pkg/new/out", "must lie outside")
	refuses(".", "out", "must lie outside")
	refuses(".usdreach-tmp-next.part", "next", "must lie outside")
	refuses("pkg/a.usda", "out", "is not a folder")
	refuses("luma", "out", "is a Luma package")
	testpack.Link(t, work, "alias", "pkg")
	refuses("pkg", "alias/out", "must lie outside")
	refuses("alias", "pkg/out", "must lie outside")
}

func TestPruneKeepsLinksAndEmptyFoldersButNoLeftover(t *testing.T) {
	files := workingFiles.With(testpack.Files{"b.usda": testpack.Uses("./alias/a.png", "./cache")})
	dir, out := testpack.Dir(t, files.With(testpack.Files{"old.png": "x", leftoverFile: "{"})), filepath.Join(t.TempDir(), "out")
	testpack.Must(t, os.Mkdir(filepath.Join(dir, "cache"), 0o777))
	testpack.Link(t, dir, "alias", "tex")
	testpack.Link(t, dir, "older.png", "old.png")
	_, err := reach.Prune(t.Context(), reach.Options{}, dir, out)
	testpack.Must(t, err)
	wantEqual(t, "the copy", testpack.Snapshot(t, out), files)
	audit, err := reach.Audit(t.Context(), reach.Options{}, out)
	testpack.Must(t, err)
	wantRules(t, audit.Packages[0].Findings, "symlink(w)")
}
