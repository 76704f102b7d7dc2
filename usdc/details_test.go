package usdc

import (
	"bytes"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/usda"
)

func TestDetailsReadAlikeAsTextAndCrate(t *testing.T) {
	opts, crate := asset.Options{Details: true}, load(t, "testdata/details-0.8.usdc")
	fromCrate, crateErr := Read(bytes.NewReader(crate), int64(len(crate)), opts)
	fromText, textErr := usda.Read(bytes.NewReader(load(t, "testdata/details.usda")), opts)
	if crateErr != nil || textErr != nil {
		t.Fatal(crateErr, textErr)
	}
	delete(fromCrate.Details.Keys, "primChildren")
	want := &asset.Details{
		Keys: map[string]bool{"upAxis": true, "customLayerData": true}, Types: map[string]string{"A": "Material"},
		CustomData: map[string]any{
			"text": "a", "word": "b", "truth": true, "file": asset.Unsupported{}, "count": int64(-3), "large": int64(5e9),
			"single": 0.5, "small": -1.5, "precise": 0.1,
			"inner": map[string]any{
				"whole": [3]float64{1, -2, 3}, "parts": [3]float64{0.1, 2, 3}, "halves": [3]float64{0.5, 2, 3},
				"list": [3]float64{1, 2, 300}, "short": asset.Unsupported{}, "deeper": asset.Unsupported{},
			},
		},
	}
	for form, layer := range map[string]*asset.Layer{"crate": fromCrate, "text": fromText} {
		if diff := cmp.Diff([]any{want, []string{"asset a.png /", "identifier self.usd /A"}}, []any{layer.Details, sorted(layer.Refs)}); diff != "" {
			t.Errorf("%s:\n%s", form, diff)
		}
	}
}
