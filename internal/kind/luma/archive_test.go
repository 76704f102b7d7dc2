package luma

import (
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

func TestNamedLikeZip(t *testing.T) {
	for name, want := range map[string]bool{
		"com.example.a-1.0.0.zip": true, "com.example.a-1.0.zip": false, "stool-1.0.0.zip": false, "Com.Example-1.0.0.zip": false, "com.example.a-1.0.0": false,
	} {
		if NamedLikeZip(name) != want {
			t.Errorf("%s: got %t", name, !want)
		}
	}
}

func TestDamagedEntries(t *testing.T) {
	stored := testpack.Usdz("Runtime/a.lua", "return 1", "Runtime/b.lua", "return 2")
	for archive, want := range map[string]string{stored: "", strings.Replace(stored, "return 2", "return 3", 1): "luma-archive"} {
		zip, err := treeOf(t, files{"a.zip": archive}).File("a.zip").OpenZip()
		testpack.Must(t, err)
		findings, err := DamagedEntries(t.Context(), work.NewPool(1), zip)
		store.CloseReader(zip)
		testpack.Must(t, err)
		wantFindings(t, findings, want)
	}
}
