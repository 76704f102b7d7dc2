package reach_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

const extrasFile = ".metadata/io.github.usdreach.extras.json"

var robotFiles = workingFiles.With(testpack.Files{"urdf/robot.urdf": "<robot/>", "urdf/lod.usda": testpack.Uses("../lod.png"), "lod.png": "pixels"})

func keeping(id string, globs ...string) reach.SealOptions {
	return reach.SealOptions{ID: id, Options: reach.Options{Keep: globs}}
}

func listedExtras(t *testing.T, dir string) []string {
	t.Helper()
	var list struct{ Files []string }
	testpack.Must(t, json.Unmarshal([]byte(testpack.Read(t, dir, extrasFile)), &list))
	return list.Files
}

func extrasOf(p reach.Package) (paths []string) {
	for _, file := range p.Files {
		if file.Extra && file.Status == reach.Companion {
			paths = append(paths, file.Path)
		}
	}
	return paths
}

func sealRobot(t *testing.T) (dir, archive string) {
	t.Helper()
	dir, archive = testpack.Dir(t, robotFiles), filepath.Join(t.TempDir(), "a.zip")
	opts := keeping(firstRelease, "urdf")
	opts.Roots, opts.Zip = []string{"a.usda"}, archive
	report := sealFolder(t, dir, opts)
	wantEqual(t, "verdict", report.Verdict, reach.Pass)
	wantEqual(t, "warnings", report.Warnings, nil)
	return dir, archive
}

func TestExtrasTravel(t *testing.T) {
	dir, archive := sealRobot(t)
	want := []string{"lod.png", "urdf/lod.usda", "urdf/robot.urdf"}
	wantEqual(t, "the list", listedExtras(t, dir), want)
	for _, path := range []string{dir, archive} {
		checked := checkOne(t, reach.Options{}, path)
		wantRules(t, checked.Findings, "")
		wantEqual(t, "extras in a check", extrasOf(checked), want)
		wantEqual(t, "extras in an audit", extrasOf(auditOne(t, reach.Options{}, path)), want)
		strict := checkOne(t, reach.Options{Strict: true}, path)
		wantEqual(t, "unreachable under strict", strict.Totals().Unreachable, len(want))
	}
	pruned, err := reach.PruneWith(t.Context(), reach.PruneOptions{Force: true, Options: reach.Options{Strict: true}}, dir, filepath.Join(t.TempDir(), "out"))
	testpack.Must(t, err)
	wantEqual(t, "pruned", pruned.Left, nil)

	testpack.Write(t, dir, testpack.Files{extrasFile: `{"format_version": "1.0", "files": ["lod.png", "urdf/lod.usda", "urdf/robot.urdf"]}`})
	wantRules(t, checkOne(t, reach.Options{}, dir).Findings, "metadata-modified")
}

func TestSealingAgainKeepsTheExtras(t *testing.T) {
	dir, _ := sealRobot(t)
	wantEqual(t, "written under the same id", sealFolder(t, dir, reach.SealOptions{}).Written, nil)

	testpack.Must(t, os.Remove(filepath.Join(dir, "urdf", "robot.urdf")))
	testpack.Write(t, dir, testpack.Files{"policy.pt": "weights"})
	wantRules(t, sealFolder(t, dir, reach.SealOptions{ID: secondRelease}).Package.Findings, "unreachable-file")
	sealFolder(t, dir, keeping(secondRelease, "*.pt"))
	wantEqual(t, "the list", listedExtras(t, dir), []string{"lod.png", "policy.pt", "urdf/lod.usda"})
	wantEqual(t, "check", verdictOfCheck(t, dir), reach.Pass)

	strict := keeping("third", "*.pt")
	strict.Strict = true
	wantEqual(t, "sealed under strict", sealFolder(t, dir, strict).Sealed, false)

	for _, name := range []string{"lod.png", "policy.pt", "urdf"} {
		testpack.Must(t, os.RemoveAll(filepath.Join(dir, name)))
	}
	sealFolder(t, dir, reach.SealOptions{ID: "third"})
	wantEqual(t, "the list without any", listedExtras(t, dir), nil)
	wantEqual(t, "check", verdictOfCheck(t, dir), reach.Pass)
}

func TestExtrasCannotJoinASealedID(t *testing.T) {
	files := workingFiles.With(testpack.Files{"notes.txt": "x"}).Sealed(firstRelease, nil, "a.usda")
	dir := testpack.Dir(t, files)
	report := sealFolder(t, dir, keeping(firstRelease, "notes.txt"))
	if len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "without listing notes.txt") {
		t.Errorf("got the warnings %q", report.Warnings)
	}
	wantEqual(t, "files", testpack.Snapshot(t, dir), files)

	testpack.Write(t, dir, testpack.Files{extrasFile: `{"format_version": "1.0", "files": ["notes.txt"]}`})
	wantRules(t, checkOne(t, reach.Options{}, dir).Findings, "metadata-invalid(w) unreachable-file")
}

func TestZipOfFollowedLinksPasses(t *testing.T) {
	dir := testpack.Dir(t, workingFiles.With(testpack.Files{"b.usda": testpack.Uses("./one.png", "./two.png"), "blobs/1": "pixels"}))
	testpack.Link(t, dir, "one.png", "blobs/1")
	testpack.Link(t, dir, "two.png", "tex/a.png")
	archive := filepath.Join(t.TempDir(), "a.zip")
	sealFolder(t, dir, reach.SealOptions{Options: reach.Options{FollowSymlinks: true}})
	sealFolder(t, dir, reach.SealOptions{Zip: archive, Options: reach.Options{FollowSymlinks: true}})
	wantEqual(t, "check of the zip", verdictOfCheck(t, archive), reach.Pass)
	wantEqual(t, "the list", listedExtras(t, dir), []string{"blobs/1", "tex/a.png"})
}

func TestSealWarnsOfAVariableThatItNeeded(t *testing.T) {
	dir := testpack.Dir(t, testpack.Files{"a.usda": testpack.Uses("`'./${LOOK}.png'`"), "oak.png": "pixels", "notes.txt": "x"})
	opts := keeping(firstRelease, "notes.txt")
	opts.Variables = map[string]string{"LOOK": "oak"}
	wantEqual(t, "warnings", sealFolder(t, dir, opts).Warnings, []string{
		"the package passes only with --var, which it does not carry: a plain `usdreach check` will fail this folder",
	})
}

func TestBrokenListOfExtras(t *testing.T) {
	for _, list := range []string{"", "{", `{"format_version": "1.0"}`, `{"format_version": "1.0", "files": "notes.txt"}`, `{"format_version": "1.0", "files": [7]}`} {
		files := workingFiles.With(testpack.Files{"notes.txt": "x", extrasFile: list})
		dir, out := testpack.Dir(t, files), filepath.Join(t.TempDir(), "out")
		wantRules(t, auditOne(t, reach.Options{}, dir).Findings, "metadata-invalid")
		wantRules(t, checkOne(t, reach.Options{}, testpack.Dir(t, files.Sealed(firstRelease, nil, "a.usda"))).Findings, "metadata-invalid")
		_, err := reach.Prune(t.Context(), reach.Options{}, dir, out)
		testpack.Must(t, err)
		wantEqual(t, "the pruned copy", testpack.Snapshot(t, out), files)
		report := sealFolder(t, dir, reach.SealOptions{Force: true, Options: reach.Options{Ignore: []string{"metadata-invalid"}}})
		wantEqual(t, "sealed", report.Sealed, false)
	}
	files := workingFiles.With(testpack.Files{extrasFile: `{"format_version": "1.0", "files": ["../secret", "gone.txt"]}`})
	wantRules(t, checkOne(t, reach.Options{}, testpack.Dir(t, files.Sealed(firstRelease, nil, "a.usda"))).Findings, "metadata-invalid")
}
