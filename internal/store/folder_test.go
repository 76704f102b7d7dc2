package store

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/testpack"
)

func openTree(t *testing.T, dir string) *Tree {
	t.Helper()
	tree, err := OpenFolder(t.Context(), work.NewPool(2), dir, false)
	testpack.Must(t, err)
	t.Cleanup(func() { CloseReader(tree) })
	return tree
}

// eachDisk tests this system's own way to read a folder, and the one that all systems have.
func eachDisk(t *testing.T, dir string, test func(*testing.T, confinedDisk)) {
	for name, open := range map[string]func(string) (confinedDisk, error){"own": openDisk, "portable": openRootDisk} {
		t.Run(name, func(t *testing.T) {
			d, err := open(dir)
			testpack.Must(t, err)
			defer CloseReader(d)
			test(t, d)
		})
	}
}

func TestDiskListsAndReads(t *testing.T) {
	files, want := testpack.Files{"d/sub/x": ""}, []string{"link L../top", "sub d"}
	for i := range 1000 { // more than one buffer of entries
		name := fmt.Sprintf("%s-é-%d", strings.Repeat("n", 50), i)
		files["d/"+name], want = "0123456789", append(want, name+" 10")
	}
	files["top"] = "0123456789"
	slices.Sort(want)
	dir := testpack.Dir(t, files)
	testpack.Link(t, dir, "d/link", "../top")
	eachDisk(t, dir, func(t *testing.T, d confinedDisk) {
		entries, err := d.List("d")
		testpack.Must(t, err)
		var got []string
		for _, e := range entries {
			if e.Mode.IsRegular() {
				got = append(got, fmt.Sprint(e.Name, " ", e.Size))
			} else {
				got = append(got, e.Name+" "+e.Mode.String()[:1]+e.Target)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Error(cmp.Diff(want, got))
		}
		file, err := d.OpenAt("top")
		testpack.Must(t, err)
		defer CloseReader(file)
		tail := make([]byte, 5)
		if n, err := file.ReadAt(tail, 7); string(tail[:n]) != "789" || err != io.EOF {
			t.Errorf("the end reads as %q, %v", tail[:n], err)
		}
	})
}

func TestDiskOpensNothingOutside(t *testing.T) {
	dir := testpack.Dir(t, testpack.Files{"secret": "x", "p/a": ""})
	testpack.Link(t, dir, "p/file", "../secret")
	testpack.Link(t, dir, "p/folder", dir)
	eachDisk(t, filepath.Join(dir, "p"), func(t *testing.T, d confinedDisk) {
		for _, name := range []string{"../secret", "file", "folder/secret", filepath.Join(dir, "secret")} {
			if _, err := d.OpenAt(name); err == nil {
				t.Errorf("%s was opened", name)
			}
		}
		if _, err := d.List("folder"); err == nil {
			t.Error("a folder outside was listed")
		}
	})
}

func TestChangeAfterListing(t *testing.T) {
	for _, content := range []string{"", "shor", "short", "longer"} {
		dir := testpack.Dir(t, testpack.Files{"a": "first"})
		testpack.Must(t, os.Chtimes(filepath.Join(dir, "a"), time.Time{}, time.Now().Add(-time.Hour)))
		file := openTree(t, dir).File("a")
		testpack.Must(t, file.Unchanged())
		testpack.Write(t, dir, testpack.Files{"a": content})
		if err := file.Unchanged(); !errors.Is(err, ErrChanged) {
			t.Errorf("rewritten as %q: Unchanged gives %v", content, err)
		}
		if _, err := file.ReadAll(100); !errors.Is(err, ErrChanged) {
			t.Errorf("rewritten as %q: got %v", content, err)
		}
	}
}

func TestLinkStates(t *testing.T) {
	dir := testpack.Dir(t, testpack.Files{"d/a": ""})
	want := map[string]LinkState{"d/a": Inside, "d/../d": Inside, dir + "/d/a": Inside, "d/a/b": Dangles, "gone": Dangles, "../x": Leaves, "/x": Leaves}
	names := map[string]string{}
	for target := range want {
		name := fmt.Sprint("link", len(names))
		names[name] = target
		testpack.Link(t, dir, name, target)
	}
	got := map[string]LinkState{}
	for _, link := range openTree(t, dir).Links {
		got[names[link.Name]] = link.State
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
