package reach_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestOutputIsNoInput(t *testing.T) {
	content := workingFiles.With(testpack.Files{"b.usda": testpack.Uses("./data.json"), "data.json": "{}", "README.md": "read"})
	sealed := content.Sealed(firstRelease, nil, "a.usda")
	t.Chdir(testpack.Dir(t, sealed.Under("shelf/pkg").With(testpack.Files{"shelf/z.zip": testpack.Zip(sealed), "shelf/pkg/report.json": "earlier"})))
	testpack.Link(t, ".", "soft.txt", "shelf/pkg/a.usda")
	testpack.Link(t, ".", "ahead.txt", "new.zip")
	testpack.Must(t, os.Link("shelf/pkg/tex/a.png", "hard.txt"))
	ctx := t.Context()
	only := func(_ any, err error) error { return err }
	check := func(o reach.Options) error { return only(reach.Check(ctx, o, "shelf")) }
	layer := func(o reach.Options) error { return only(reach.Audit(ctx, o, "shelf/pkg/a.usda")) }
	zipping := func(o reach.Options) error {
		return only(reach.Seal(ctx, reach.SealOptions{Options: o, Zip: "./new.zip"}, "shelf/pkg"))
	}
	pruning := func(o reach.Options) error { return only(reach.Prune(ctx, o, "shelf/pkg", "out")) }
	for _, c := range []struct {
		output string
		call   func(reach.Options) error
		want   string
	}{
		{"shelf/z.zip", check, "overwrite the input shelf/z.zip"},
		{"shelf/pkg/../z.zip", func(o reach.Options) error { return only(reach.Check(ctx, o, "shelf/z.zip")) }, "overwrite"},
		{"soft.txt", check, "overwrite the input shelf/pkg/a.usda"},
		{"hard.txt", check, "overwrite the input shelf/pkg/tex/a.png"},
		{"shelf/pkg/" + testpack.Definition, check, "overwrite"},
		{"shelf/pkg/" + testpack.BOM, check, "overwrite"},
		{"shelf/pkg/README.md", check, "overwrite"},
		{"shelf/pkg/data.json", layer, "overwrite"},
		{"soft.txt", layer, "overwrite"},
		{"soft.txt", func(o reach.Options) error { return only(reach.Refs(ctx, o, "shelf/pkg/a.usda")) }, "overwrite"},
		{"hard.txt", func(o reach.Options) error { return only(reach.Diff(ctx, o, "shelf/z.zip", "shelf/pkg")) }, "overwrite"},
		{"hard.txt", pruning, "overwrite"},
		{"shelf/../new.zip", zipping, "the same file"},
		{"ahead.txt", zipping, "the same file"},
		{"shelf/pkg/new.txt", zipping, "must lie outside"},
		{"out/a.usda", pruning, "must lie outside"},
	} {
		t.Run(c.output, func(t *testing.T) { wantUsageError(t, c.call(reach.Options{Output: c.output}), c.want) })
	}
	for _, output := range []string{"shelf/pkg/report.json", "shelf/pkg/new.html", "elsewhere.txt"} {
		testpack.Must(t, errors.Join(check(reach.Options{Output: output}), layer(reach.Options{Output: output})))
	}
}

func TestStaleRecordIsNeverRegisteredLater(t *testing.T) {
	dir := testpack.Dir(t, workingFiles.With(sealRecord("a.usda", "")))
	for i, want := range []string{"", "", "conformance-stale(w)", "conformance-stale(w)"} {
		if i == 2 {
			testpack.Write(t, dir, testpack.Files{"tex/a.png": "PIXELS"})
		}
		wantRules(t, sealFolder(t, dir, reach.SealOptions{ID: fmt.Sprint("a.", i)}).Package.Findings, want)
		wantEqual(t, "registered", strings.Contains(testpack.Read(t, dir, testpack.Definition), "conformance.Prop"), want == "")
	}
}

func TestCatalogueNamesWhatItCannotOpen(t *testing.T) {
	dir := testpack.Dir(t, releasedFiles.Under("a").With(testpack.Files{"b.tar.gz": "x", "sub/c.7z": "x", "._a.zip": "fork", "._a.usda": "fork", "._b.tar.gz": "fork", "d.gz": "x"}))
	report, err := reach.Check(t.Context(), reach.Options{}, dir)
	testpack.Must(t, err)
	var named []string
	for _, f := range report.Packages[1].Findings {
		named = append(named, f.File)
	}
	wantEqual(t, "named", named, []string{"b.tar.gz", "sub/c.7z"})
	wantEqual(t, "verdict", report.Verdict, reach.Pass)
}

func TestGitFolderBelowTheTop(t *testing.T) {
	files := releasedFiles.With(testpack.Files{".git/HEAD": "x", "tex/.git/big.bin": "x"})
	dir, archive := testpack.Dir(t, files), filepath.Join(testpack.Dir(t, testpack.Files{"a.zip": testpack.Zip(files.Under("w"))}), "a.zip")
	wantRules(t, checkOne(t, reach.Options{}, archive).Findings, "unreachable-file")
	wantRules(t, auditOne(t, reach.Options{}, archive).Findings, "unreachable-file(w)")
	wantRules(t, checkOne(t, reach.Options{}, dir).Findings, "unreachable-file(w)")
	wantRules(t, sealFolder(t, dir, reach.SealOptions{}).Package.Findings, "unreachable-file(w)")
	wantRules(t, auditOne(t, reach.Options{}, dir).Findings, "")
}

func TestLitterInMetadataIsNeitherSealedNorCompared(t *testing.T) {
	dir, archive := testpack.Dir(t, workingFiles.With(testpack.Files{".metadata/.DS_Store": "x", ".metadata/stool_validation.json": "{}"})), filepath.Join(t.TempDir(), "a.zip")
	wantRules(t, sealFolder(t, dir, reach.SealOptions{Zip: archive}).Package.Findings, "metadata-name(w) metadata-name(w)")
	wantRules(t, checkOne(t, reach.Options{}, archive).Findings, "metadata-name(w)")
	report, err := reach.Diff(t.Context(), reach.Options{}, dir, archive)
	testpack.Must(t, err)
	wantEqual(t, "differences", report.Metadata.Count(), 0)
}

func TestRefsTakesNoRoot(t *testing.T) {
	_, err := reach.Refs(t.Context(), reach.Options{Roots: []string{"a.usda"}}, filepath.Join(testpack.Dir(t, workingFiles), "a.usda"))
	wantUsageError(t, err, "takes no root")
}

// lateContext ends at the nth question, and never tells the contexts made from it. So it holds open for good the
// moment between the end of a context and that of its children.
type lateContext struct {
	context.Context
	left atomic.Int64
}

func (c *lateContext) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptionIsNoFinding(t *testing.T) {
	dir := testpack.Dir(t, releasedFiles)
	for name, call := range map[string]func(context.Context) (reach.Verdict, error){
		"check": func(ctx context.Context) (verdict reach.Verdict, err error) {
			err = reach.CheckEach(ctx, reach.Options{Jobs: 1}, []string{dir}, func(p *reach.Package) error {
				if verdict = p.Verdict; verdict != reach.Pass {
					t.Errorf("an interrupted check gave %+v", p.Findings)
				}
				return nil
			})
			return verdict, err
		},
		"seal": func(ctx context.Context) (reach.Verdict, error) {
			report, err := reach.Seal(ctx, reach.SealOptions{Options: reach.Options{Jobs: 1}, DryRun: true}, dir)
			if err != nil {
				return "", err
			}
			return report.Verdict, nil
		},
	} {
		for n := int64(0); ; n++ {
			ctx := &lateContext{Context: context.Background()}
			ctx.left.Store(n)
			if verdict, err := call(ctx); err == nil {
				wantEqual(t, name, verdict, reach.Pass)
				break
			} else if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, ended at step %d: %v", name, n, err)
			}
		}
	}
}

func TestPruneDropsNoLumaCode(t *testing.T) {
	code := testpack.Files{"Runtime/a.usda": "#usda 1.0\n", "Runtime/a.lua": "x", "Editor/b.lua": "x"}
	for _, manifest := range []string{`{"name": "com.acme.a"}`, `{"engine": {"luma": "1.0.0"},}`, ""} {
		_, err := reach.Prune(t.Context(), reach.Options{}, testpack.Dir(t, code.With(testpack.Files{"package.json": manifest})), filepath.Join(t.TempDir(), "out"))
		wantUsageError(t, err, "is a Luma package")
	}
	luma := code.With(testpack.Files{"package.json": "{}"})
	for name, files := range map[string]testpack.Files{
		"inside":           workingFiles.With(luma.Under("plugins/a")),
		"also SimReady":    workingFiles.With(luma, testpack.Files{testpack.Definition: "{}"}),
		"a registry's zip": workingFiles.With(testpack.Files{"r/index.json": `{"registry": "r", "packages": {}}`, "r/packages/a/1.0.0/a-1.0.0.zip": "zip"}),
	} {
		out := filepath.Join(t.TempDir(), "out")
		_, err := reach.Prune(t.Context(), reach.Options{Roots: []string{"a.usda"}}, testpack.Dir(t, files), out)
		testpack.Must(t, err)
		wantEqual(t, name, testpack.Snapshot(t, out), files)
	}
}

func TestOnlyForceDropsAFileWithACaution(t *testing.T) {
	files := testpack.Files{"a.usda": testpack.Uses("./old/oak.png"), "maps/oak.png": "12345"}
	dir := testpack.Dir(t, files.With(testpack.Files{"unrelated.bin": "123"}))
	out := filepath.Join(t.TempDir(), "out")
	report, err := reach.Prune(t.Context(), reach.Options{}, dir, out)
	testpack.Must(t, err)
	wantEqual(t, "the copy", testpack.Snapshot(t, out), files)
	wantEqual(t, "bytes kept and left", []int64{report.KeptBytes, report.LeftBytes}, []int64{5, 3})
	wantEqual(t, "the caution", report.Kept[0].Caution, reach.Meant)
	report, err = reach.PruneWith(t.Context(), reach.PruneOptions{Force: true}, dir, out+"2")
	testpack.Must(t, err)
	wantEqual(t, "the forced copy", testpack.Snapshot(t, out+"2"), files.Without("maps/oak.png"))
	wantEqual(t, "kept by force", report.Kept, nil)
}
