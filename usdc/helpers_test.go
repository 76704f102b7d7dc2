package usdc

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

var dottedStrings = asset.Options{Mention: func(text []byte) bool { return bytes.Contains(text, []byte(".")) }}

func load(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func ownCrates(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/*.usdc")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no crates in testdata: %v", err)
	}
	return paths
}

func read(t testing.TB, data []byte) (*asset.Layer, *asset.Error) {
	t.Helper()
	layer, err := Read(bytes.NewReader(data), int64(len(data)), dottedStrings)
	fault, ok := errors.AsType[*asset.Error](err)
	if layer == nil || err != nil && (!ok || fault.Message == "") {
		t.Fatalf("got layer %v, error %#v", layer, err)
	}
	return layer, fault
}

// sorted spells refs without what only text has: their positions and their order.
func sorted(refs []asset.Ref) []string {
	lines := []string{}
	for _, ref := range refs {
		line := fmt.Sprint(ref.Kind, " ", ref.Path, " ", ref.Site)
		if ref.Clip != nil {
			line += fmt.Sprint(" ", *ref.Clip)
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return lines
}
