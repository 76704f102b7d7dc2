package write_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/write"
)

func listed(t *testing.T, content files) []*store.File {
	tree, err := store.OpenFolder(t.Context(), work.NewPool(1), testpack.Dir(t, content), false)
	testpack.Must(t, err)
	t.Cleanup(func() { store.CloseReader(tree) })
	return tree.Files
}

// during runs second in the middle of first, at its first write.
func during(first, second func() error) (firstErr, secondErr error) {
	write.BeforeStep = func(step string) error {
		if step == "write" {
			write.BeforeStep = nil
			secondErr = second()
		}
		return nil
	}
	defer func() { write.BeforeStep = nil }()
	firstErr = first()
	return firstErr, secondErr
}

func TestSecondRunToOneTargetFails(t *testing.T) {
	for _, name := range []string{"seal", "reseal", "zip over an old", "prune", "fix", "collect a usdz"} {
		t.Run(name, func(t *testing.T) {
			op := operations[name]
			_, want := undisturbed(t, op)
			dir := testpack.Dir(t, op.before)
			run := func() error { return op.run(dir) }
			if first, second := during(run, run); first != nil || !errors.Is(second, write.ErrBusy) {
				t.Errorf("the runs ended with %v and %v", first, second)
			}
			if diff := cmp.Diff(want, testpack.Snapshot(t, dir)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestRacingCopiesLeaveOne(t *testing.T) {
	many := files{}
	for i := range 100 {
		many[fmt.Sprintf("f%d/sub/%d.png", i%7, i)] = fmt.Sprint(i)
	}
	selection := write.Selection{Files: listed(t, many)}
	dir, errs := t.TempDir(), make([]error, 6)
	var runs sync.WaitGroup
	for i := range errs {
		runs.Go(func() { errs[i] = write.Copy(t.Context(), work.NewPool(2), filepath.Join(dir, "out"), selection) })
	}
	runs.Wait()
	winners := 0
	for _, err := range errs {
		if err == nil {
			winners++
		} else if !errors.Is(err, write.ErrBusy) && !errors.Is(err, write.ErrExists) {
			t.Errorf("a loser says %v", err)
		}
	}
	if diff := cmp.Diff(many.Under("out"), testpack.Snapshot(t, dir)); diff != "" || winners != 1 {
		t.Errorf("%d won (-want +got):\n%s", winners, diff)
	}
}

func TestCopyLeavesAFolderMadeMeanwhile(t *testing.T) {
	out, selection := filepath.Join(t.TempDir(), "out"), write.Selection{Files: listed(t, draft)}
	err, _ := during(func() error { return write.Copy(t.Context(), work.NewPool(1), out, selection) }, func() error { return os.Mkdir(out, 0o777) })
	if left, _ := os.ReadDir(filepath.Dir(out)); !errors.Is(err, write.ErrExists) || len(left) != 1 {
		t.Errorf("got %v, and %v are left", err, left)
	}
}

func TestStoreRefusesAnOutdatedPlan(t *testing.T) {
	dir := testpack.Dir(t, files{"kept.json": "the other run's", "new.json": "the other run's"})
	for _, planned := range []write.Manifest{{Path: "kept.json", Data: []byte("old"), Existed: true, Unchanged: true}, {Path: "new.json"}} {
		if err := write.Store(dir, []write.Manifest{{Path: "a.json"}, planned}); !errors.Is(err, write.ErrOvertaken) {
			t.Errorf("%s: got %v", planned.Path, err)
		}
	}
	if left := testpack.Snapshot(t, dir); len(left) != 2 {
		t.Errorf("something was written: %v", left)
	}
}

func TestFixRefusesAFileThatChanged(t *testing.T) {
	op, edit := operations["fix"], files{"pkg/a.usda": testpack.Uses("./saved/again.png")}
	dir := testpack.Dir(t, op.before)
	err, _ := during(func() error { return op.run(dir) }, func() error {
		testpack.Write(t, dir, edit)
		return nil
	})
	if diff := cmp.Diff(op.before.With(edit), testpack.Snapshot(t, dir)); diff != "" || !errors.Is(err, write.ErrOvertaken) {
		t.Errorf("got %v, and (-want +got):\n%s", err, diff)
	}
}

func TestSealingAgainKeepsModes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes")
	}
	op := operations["reseal"]
	dir := testpack.Dir(t, op.before)
	modes := map[string]os.FileMode{testpack.Definition: 0o666, testpack.BOM: 0o440}
	for name, mode := range modes {
		testpack.Must(t, os.Chmod(filepath.Join(dir, "pkg", name), mode))
	}
	testpack.Must(t, op.run(dir))
	for name, mode := range modes {
		if info, err := os.Stat(filepath.Join(dir, "pkg", name)); err != nil || info.Mode() != mode {
			t.Errorf("%s: got %v and %v, want %v", name, info.Mode(), err, mode)
		}
	}
}

func TestUsdzEntriesAreAligned(t *testing.T) {
	content := files{}
	for n := range 70 {
		content[strings.Repeat("n", n+1)] = strings.Repeat("x", 64)
	}
	var archive bytes.Buffer
	testpack.Must(t, write.UsdzTo(t.Context(), work.NewPool(2), &archive, listed(t, content)))
	read, err := zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))
	testpack.Must(t, err)
	got := files{}
	for _, entry := range read.File {
		if offset, _ := entry.DataOffset(); offset%64 != 0 || entry.Method != zip.Store || entry.Flags&8 != 0 {
			t.Errorf("%s starts at %d: %+v", entry.Name, offset, entry.FileHeader)
		}
		r, err := entry.Open()
		testpack.Must(t, err)
		data, err := io.ReadAll(r)
		testpack.Must(t, err)
		got[entry.Name] = string(data)
	}
	if diff := cmp.Diff(content, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
