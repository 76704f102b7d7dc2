package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/testpack"
)

func mapFS(files testpack.Files) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

func openOn(t *testing.T, b Backend, folder string, opts Options) *Tree {
	t.Helper()
	tree, err := Open(t.Context(), work.NewPool(2), b, folder, opts)
	testpack.Must(t, err)
	t.Cleanup(func() { CloseReader(tree) })
	return tree
}

func wantFiles(t *testing.T, tree *Tree, want testpack.Files) {
	t.Helper()
	if diff := cmp.Diff(want, contents(t, tree)); diff != "" {
		t.Fatal(diff)
	}
	for i, name := range slices.Sorted(maps.Keys(want)) {
		if f := tree.File(name); f != tree.Files[i] || f.Index != i || f.Tree != tree {
			t.Errorf("%s is not found in place %d", name, i)
		}
	}
}

// streamsOnly is the least that a back end can be.
type streamsOnly struct{ Backend }

func (streamsOnly) OpenAt(string) (ReaderAtCloser, error) { return nil, errors.ErrUnsupported }

func TestBackendsAgree(t *testing.T) {
	// A folder's files sort between a.b and a0.
	want := testpack.Files{"a.b": "1", "a/z": "2", "a/b/c": "3", "a0": "", "a-/x": "5", "u.usdz": testpack.Usdz("r.usda", "layer")}
	files := testpack.Files{"other": "", "cat/p/.git/HEAD": "", "cat/p/a/.git": "gitdir: x"}
	for name, content := range want {
		files["cat/p/"+name] = content
	}
	for name, b := range map[string]Backend{"disk": Disk(testpack.Dir(t, files)), "fs": FS(mapFS(files)), "least": streamsOnly{FS(mapFS(files))}} {
		t.Run(name, func(t *testing.T) {
			for _, tree := range []*Tree{openOn(t, b, "cat/p", Options{}), openOn(t, b, "cat", Options{}).Sub("p")} {
				wantFiles(t, tree, want)
				if diff := cmp.Diff([]string{".git", "a/.git"}, tree.GitFolders); diff != "" {
					t.Error(diff)
				}
			}
			file, err := FileAt(b, "cat/p/u.usdz")
			testpack.Must(t, err)
			entries, err := file.Entries()
			testpack.Must(t, err)
			wantFiles(t, entries, testpack.Files{"r.usda": "layer"})
			if folder, err := FileAt(b, "cat/p"); err != nil || !folder.Mode.IsDir() {
				t.Errorf("a folder gives %v, %v", folder, err)
			}
			if _, err := FileAt(b, "cat/none"); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("a missing file gives %v", err)
			}
			if _, err := Open(t.Context(), work.NewPool(1), b, "none", Options{}); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("a missing folder gives %v", err)
			}
		})
	}
}

func TestLinksInFS(t *testing.T) {
	fsys := mapFS(testpack.Files{"p/a": "in", "blob": "out"})
	fsys["p/b"] = &fstest.MapFile{Data: []byte("a"), Mode: fs.ModeSymlink}
	fsys["p/c"] = &fstest.MapFile{Data: []byte("../blob"), Mode: fs.ModeSymlink}
	if links := openOn(t, FS(fsys), "p", Options{}).Links; len(links) != 2 || links[0].State != Inside || links[1].State != Leaves {
		t.Errorf("the links are %v", links)
	}
	tree := openOn(t, FS(fsys), "p", Options{FollowLinks: true})
	wantFiles(t, tree, testpack.Files{"a": "in", "b": "in", "c": "out"})
	changed := tree.With(map[string]Content{"a": Bytes([]byte("new"))})
	wantFiles(t, changed, testpack.Files{"a": "new", "b": "new", "c": "out"})
	if changed.File("b").Original != changed.File("a") {
		t.Error("the link lost its original")
	}
}

// staleListing lists files as they once were, as NTFS does after a write through another hard link.
type staleListing struct{ fstest.MapFS }

func (staleListing) ReadDir(string) ([]fs.DirEntry, error) {
	return mapFS(testpack.Files{"a": "old"}).ReadDir(".")
}

func TestSizesComeFromTheFile(t *testing.T) {
	files := testpack.Files{"a": "longer now"}
	wantFiles(t, openOn(t, FS(staleListing{mapFS(files)}), ".", Options{}), files)
}

// unstamped gives streams that cannot say whether their file has changed.
type unstamped struct{ Backend }

func (b unstamped) Open(name string) (io.ReadCloser, error) {
	r, err := b.Backend.Open(name)
	return io.NopCloser(r), err
}

func TestStreamOfAnotherSize(t *testing.T) {
	for _, content := range []string{"", "shor", "longer"} {
		fsys := mapFS(testpack.Files{"a": "first"})
		file := openOn(t, unstamped{FS(fsys)}, ".", Options{}).File("a")
		fsys["a"].Data = []byte(content)
		if _, err := file.ReadAll(100); !errors.Is(err, ErrChanged) {
			t.Errorf("rewritten as %q: got %v", content, err)
		}
	}
}

func TestWith(t *testing.T) {
	before := testpack.Files{"b": "old", "d/c": "kept"}
	tree := openOn(t, FS(mapFS(before)), ".", Options{})
	changed := tree.With(map[string]Content{"b": Bytes([]byte("changed")), "a/New": Bytes([]byte("added")), "e": Bytes(nil)})
	wantFiles(t, changed, testpack.Files{"a/New": "added", "b": "changed", "d/c": "kept", "e": ""})
	wantFiles(t, tree, before)
	if !changed.HasFolder("a") || tree.HasFolder("a") || len(changed.FindFolded("A/new")) != 1 {
		t.Error("the added file's folder is not in the new tree alone")
	}
}

func TestWatch(t *testing.T) {
	tree := openOn(t, FS(mapFS(testpack.Files{"a": ""})), ".", Options{})
	var seen []string
	tree.Watch(func(name string, below bool) { seen = append(seen, fmt.Sprint(name, " ", below)) })
	tree.Find("d/b")
	tree.With(nil).Search("e")
	if diff := cmp.Diff([]string{"d/b false", "e true"}, seen); diff != "" || !tree.Partial() {
		t.Error(diff, tree.Partial())
	}
}

func BenchmarkOpenFolder(b *testing.B) {
	files := testpack.Files{}
	for i := range 10_000 {
		files[fmt.Sprintf("props/p%d/file%d.png", i/5, i%5)] = ""
	}
	dir := testpack.Dir(b, files)
	b.ReportAllocs()
	for b.Loop() {
		tree, err := OpenFolder(b.Context(), work.NewPool(1), dir, false)
		testpack.Must(b, err)
		tree.Names("")
		CloseReader(tree)
	}
}
