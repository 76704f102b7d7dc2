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

var dottedStrings = asset.Options{Prims: 1 << 20, Mention: func(text []byte) bool { return bytes.Contains(text, []byte(".")) }}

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

// clipSets spells a layer's clip sets with the paths of their Refs, and without positions.
func clipSets(layer *asset.Layer) (lines []string) {
	for _, set := range layer.Clips {
		var paths [3][]string
		for i, span := range []asset.Span{set.AssetPaths, set.Manifest, set.Template} {
			for _, ref := range layer.Refs[span.From:span.To] {
				paths[i] = append(paths[i], ref.Path)
			}
		}
		lines = append(lines, fmt.Sprintf("%s %s %010b %010b %v %d %g %g %g %g %s %v %v", set.Site, set.Name, set.Has, set.Mistyped,
			paths, set.Count, set.Start, set.End, set.Stride, set.Offset, set.PrimPath, set.Active, set.Times))
	}
	slices.Sort(lines)
	return lines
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
