package usdc

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
)

func rewritten(t *testing.T, data []byte, replace asset.Replace) []byte {
	t.Helper()
	patch, err := Rewrite(bytes.NewReader(data), int64(len(data)), replace)
	if err != nil {
		t.Fatal(err)
	}
	result, err := io.ReadAll(patch.Apply(bytes.NewReader(data), int64(len(data))))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// withEarlyTable adds a table of another writer's, before all values. The table of contents ends the file.
func withEarlyTable(data []byte) []byte {
	data = le.AppendUint64(le.AppendUint64(append(slices.Clone(data), "STUDIO"+strings.Repeat("\x00", 10)...), headerBytes), 8)
	data[le.Uint64(data[16:])]++
	return data
}

func TestRewriteChangesEveryPathAndMovesNoValue(t *testing.T) {
	for _, name := range ownCrates(t) {
		for _, data := range [][]byte{load(t, name), withEarlyTable(load(t, name))} {
			if same := rewritten(t, data, func(_ asset.Kind, path string) string { return path }); !bytes.Equal(same, data) {
				t.Errorf("%s changes although no path does", name)
			}
			result := rewritten(t, data, func(_ asset.Kind, path string) string { return "new/" + path })
			want, _ := read(t, data)
			for i := range want.Refs {
				want.Refs[i].Path = "new/" + want.Refs[i].Path
			}
			got, fault := read(t, result)
			if diff := cmp.Diff(want.Refs, got.Refs); diff != "" || fault != nil {
				t.Errorf("%s: %v (-want +got):\n%s", name, fault, diff)
			}
			tokens := le.Uint64(data[le.Uint64(data[16:])+8+16:])
			if !bytes.Equal(result[24:tokens], data[24:tokens]) || bytes.Contains(result, data[tokens:tokens+64]) {
				t.Errorf("%s: its values have changed, or its old tokens are still there", name)
			}
		}
	}
}

// A rewriter sees parts of a crate that the reader passes over, so damage to any byte must be an error at worst.
func TestRewriteOfADamagedCrate(t *testing.T) {
	for _, name := range []string{"testdata/basic-0.4.usdc", "testdata/newest-0.16.usdc", "testdata/payloads-0.8.usdc"} {
		data := load(t, name)
		for i := range 2 * len(data) {
			damaged := slices.Clone(data)
			damaged[i/2] ^= []byte{1, 0xff}[i%2]
			size := int64(len(damaged))
			patch, err := Rewrite(bytes.NewReader(damaged), size, func(_ asset.Kind, path string) string { return "new/" + path })
			before, fault := read(t, damaged)
			if err != nil || fault != nil {
				continue
			}
			view := patch.Apply(bytes.NewReader(damaged), size)
			if after, err := Read(view, view.Size(), asset.Options{}); err != nil || len(after.Refs) != len(before.Refs) {
				t.Errorf("%s, byte %d: %d paths become %d, and %v", name, i/2, len(before.Refs), len(after.Refs), err)
			}
		}
	}
}
