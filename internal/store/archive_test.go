package store

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/testpack"
)

func inMemory(t *testing.T, data string) *File {
	file := alone("a.usdz", Entry{Size: int64(len(data))}, Bytes([]byte(data)))
	t.Cleanup(func() { testpack.Must(t, file.Tree.Close()) })
	return file
}

func contents(t *testing.T, tree *Tree) testpack.Files {
	t.Helper()
	files := testpack.Files{}
	for _, file := range tree.Files {
		data, err := file.ReadAll(1 << 30)
		testpack.Must(t, err)
		files[file.Name] = string(data)
	}
	return files
}

func faultKinds(tree *Tree) (kinds []FaultKind) {
	for _, fault := range tree.Summary() {
		kinds = append(kinds, fault.Kind)
	}
	return kinds
}

func TestZipNames(t *testing.T) {
	tree, err := inMemory(t, testpack.Zip(testpack.Files{
		"../up": "", "/top": "", "C:/drive": "", "./a": "first", "a": "second", `d\b`: "b", "caf\x82": "cp437", "d/.git/x": "", "empty/": "",
	})).OpenZip()
	testpack.Must(t, err)
	if diff := cmp.Diff(testpack.Files{"a": "first", "d/b": "b", "café": "cp437"}, contents(t, tree)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]FaultKind{CodePage, Climbs, Repeated, Backslashes}, faultKinds(tree)); diff != "" {
		t.Error(diff)
	}
}

func TestUsdzFaults(t *testing.T) {
	sound := testpack.Usdz("r.usda", "layer", "t/a.png", "pixels")
	files := testpack.Files{"r.usda": "layer", "t/a.png": "pixels"}
	directory := strings.Index(sound, "PK\x01\x02")
	for name, c := range map[string]struct {
		data string
		want []FaultKind
	}{
		"sound":             {sound, nil},
		"no directory":      {sound[:directory], []FaultKind{Damaged}},
		"directory differs": {sound[:directory] + strings.Replace(sound[directory:], "a.png", "b.png", 1), []FaultKind{Damaged}},
		"dot in a name":     {testpack.Usdz("./r.usda", "layer", "t/", "", "./t/a.png", "pixels"), []FaultKind{Unclean}},
		"streamed":          {testpack.Zip(files), []FaultKind{Damaged, Compressed}},
		"misaligned":        {rawZip(t, &zip.FileHeader{Name: "r.usda", CompressedSize64: 5, UncompressedSize64: 5}, "layer"), []FaultKind{Misaligned}},
	} {
		t.Run(name, func(t *testing.T) {
			tree, err := inMemory(t, c.data).Entries()
			testpack.Must(t, err)
			if diff := cmp.Diff(c.want, faultKinds(tree)); diff != "" {
				t.Error(diff)
			}
			for name, got := range contents(t, tree) {
				if got != files[name] || tree.First != "r.usda" {
					t.Errorf("%s reads as %q, and the first entry is %q", name, got, tree.First)
				}
			}
		})
	}
}

func TestUsdzFolderEntries(t *testing.T) {
	tree, err := inMemory(t, testpack.Usdz("./r.usda", "", "t/", "", "t/a.png", "")).Entries()
	if err != nil || len(tree.Faults) > 0 || !cmp.Equal(tree.FolderEntries, []string{"t/"}) {
		t.Errorf("got %+v, %v", tree, err)
	}
}

func rawZip(t *testing.T, header *zip.FileHeader, stored string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	entry, err := w.CreateRaw(header)
	testpack.Must(t, err)
	_, err = io.WriteString(entry, stored)
	testpack.Must(t, errors.Join(err, w.Close()))
	return out.String()
}

func TestExpansionLimit(t *testing.T) {
	bomb := rawZip(t, &zip.FileHeader{Name: "a.usda", Method: zip.Deflate, CompressedSize64: 1, UncompressedSize64: FreeExpansion + 1}, "x")
	for _, open := range []func(*File) (*Tree, error){(*File).OpenZip, (*File).Entries} {
		var limit *asset.Error
		if _, err := open(inMemory(t, bomb)); !errors.As(err, &limit) || !limit.Limit {
			t.Errorf("got %v, want a limit", err)
		}
	}
}

func TestLargeEntryIsSpooled(t *testing.T) {
	tree, err := inMemory(t, testpack.Zip(testpack.Files{"big": strings.Repeat("x", spoolMemory) + "end"})).OpenZip()
	testpack.Must(t, err)
	defer CloseReader(tree)
	r, err := tree.File("big").OpenAt()
	testpack.Must(t, err)
	end := make([]byte, 3)
	if _, err := r.ReadAt(end, spoolMemory); string(end) != "end" || tree.spool.inMemory != 0 {
		t.Errorf("read %q, %v, with %d bytes in memory", end, err, tree.spool.inMemory)
	}
}

func FuzzArchive(f *testing.F) {
	inner := testpack.Usdz("r.usda", "#usda 1.0\n", "t/a.png", "pixels")
	f.Add(inner)
	f.Add(testpack.Usdz("r.usda", "", "n.usdz", inner))
	f.Add(testpack.Zip(testpack.Files{"d/a.usdz": inner, `b\c`: strings.Repeat("text", 50)}))
	f.Fuzz(func(t *testing.T, data string) {
		if tree, err := inMemory(t, data).OpenZip(); err == nil {
			defer CloseReader(tree)
			explore(t, tree)
		}
		if tree, err := inMemory(t, data).Entries(); err == nil {
			explore(t, tree)
		}
	})
}

func explore(t *testing.T, tree *Tree) {
	for _, fault := range tree.Summary() {
		if fault.String() == "" {
			t.Errorf("a fault has no words: %#v", fault)
		}
	}
	for _, file := range tree.Files {
		if Escapes(file.Name) || file.Size < 0 || len(tree.FindFolded(file.Name)) == 0 {
			t.Errorf("the entry %q of %d bytes is listed", file.Name, file.Size)
		}
		data, err := file.ReadAll(1 << 16)
		if err != nil {
			continue
		}
		if int64(len(data)) != file.Size {
			t.Errorf("%s has %d bytes, but is listed with %d", file.Name, len(data), file.Size)
		}
		if entries, err := file.Entries(); err == nil {
			explore(t, entries)
		}
	}
}
