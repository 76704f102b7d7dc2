package reach_test

import (
	"io/fs"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func mapFS(files testpack.Files) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text), Mode: 0o644}
	}
	return fsys
}

func TestFSGivesWhatTheDiskGives(t *testing.T) {
	files := releasedFiles.Under("shelf/a").With(
		workingFiles.With(testpack.Files{"old.png": "old"}).Under("draft"),
		testpack.Files{"shelf/b.zip": testpack.Zip(workingFiles.Sealed(secondRelease, nil, "a.usda").Under("b"))},
	)
	t.Chdir(testpack.Dir(t, files))
	calls := map[string]func(reach.Options) (any, error){
		"catalogue":  func(o reach.Options) (any, error) { return reach.Check(t.Context(), o, ".") },
		"definition": func(o reach.Options) (any, error) { return reach.Check(t.Context(), o, "shelf/a/"+testpack.Definition) },
		"zip":        func(o reach.Options) (any, error) { return reach.Check(t.Context(), o, "./shelf/b.zip") },
		"audit":      func(o reach.Options) (any, error) { return reach.Audit(t.Context(), o, "draft", "draft/a.usda") },
		"why":        func(o reach.Options) (any, error) { return reach.Why(t.Context(), o, "draft/a.usda", "old.png") },
		"refs":       func(o reach.Options) (any, error) { return reach.Refs(t.Context(), o, "draft/a.usda") },
		"diff":       func(o reach.Options) (any, error) { return reach.Diff(t.Context(), o, "shelf/a", "shelf/b.zip") },
		"roots": func(o reach.Options) (any, error) {
			return reach.InferRoots(t.Context(), reach.RootsOptions{Options: o}, "draft")
		},
	}
	onDisk := map[string]any{}
	for name, call := range calls {
		result, err := call(reach.Options{})
		testpack.Must(t, err)
		onDisk[name] = result
	}
	t.Chdir(t.TempDir())
	for name, call := range calls {
		result, err := call(reach.Options{FS: mapFS(files)})
		testpack.Must(t, err)
		wantEqual(t, name, result, onDisk[name])
	}
}

func TestFSIsNeverWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	opts := reach.Options{FS: mapFS(workingFiles)}
	_, err := reach.Seal(t.Context(), reach.SealOptions{Options: opts, ID: firstRelease, License: "MIT"}, ".")
	wantUsageError(t, err, "not on disk")
	_, err = reach.InferRoots(t.Context(), reach.RootsOptions{Options: opts, Write: true}, ".")
	wantUsageError(t, err, "not on disk")
	_, err = reach.Audit(t.Context(), opts, "../outside")
	wantUsageError(t, err, "../outside")
	planned, err := reach.Seal(t.Context(), reach.SealOptions{Options: opts, ID: firstRelease, License: "MIT", DryRun: true}, ".")
	testpack.Must(t, err)
	wantEqual(t, "manifests planned", len(planned.Written), 3)
}

func TestPruneCopiesOutOfAnFS(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	report, err := reach.Prune(t.Context(), reach.Options{FS: mapFS(releasedFiles.With(testpack.Files{"old.png": "old"}))}, ".", out)
	testpack.Must(t, err)
	wantEqual(t, "bytes left out", report.LeftBytes, 3)
	wantEqual(t, "check of the copy", verdictOfCheck(t, out), reach.Pass)
}

// countingFS counts how often each name is opened.
type countingFS struct {
	fstest.MapFS
	opened map[string]int
}

func (c countingFS) Open(name string) (fs.File, error) {
	c.opened[name]++
	return c.MapFS.Open(name)
}

func TestEachZipIsListedOnce(t *testing.T) {
	two := releasedFiles.Under("x").With(workingFiles.Sealed(secondRelease, nil, "a.usda").Under("y"))
	zips := testpack.Files{"a-photos.zip": testpack.Zip(testpack.Files{"a.png": "x"}), "b.zip": testpack.Zip(two), "c.zip": testpack.Zip(workingFiles.Sealed("c", nil, "a.usda"))}
	fsys := countingFS{mapFS(zips), map[string]int{}}
	report, err := reach.Check(t.Context(), reach.Options{FS: fsys, Jobs: 1}, ".")
	testpack.Must(t, err)
	wantEqual(t, "packages", len(report.Packages), 3)
	wantEqual(t, "opened", fsys.opened, map[string]int{"a-photos.zip": 1, "b.zip": 1, "c.zip": 1})
}
