package usdc

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/usda"
)

// The corpus lies beside the repository: public layers, text and crates, each with OpenUSD's answer.
const corpus = "../../shared/corpus"

func TestBothReadersAgreeWithOpenUSDOnTheCorpus(t *testing.T) {
	if _, err := os.Stat(corpus); err != nil {
		t.Skipf("there is no corpus at %s", corpus)
	}
	var answers map[string][][2]string // nil where OpenUSD refuses the layer
	if err := json.Unmarshal(load(t, filepath.Join(corpus, "layers.json")), &answers); err != nil {
		t.Fatal(err)
	}
	refused := 0
	for name, answer := range answers {
		layer, err := readEither(load(t, filepath.Join(corpus, name)))
		if opens := err == nil && layer.Encoding == ""; opens != (answer != nil) {
			t.Errorf("%s: OpenUSD opens it: %v; got error %v, encoding %q", name, answer != nil, err, layer.Encoding)
			continue
		}
		if answer == nil {
			refused++
			continue
		}
		got, want := map[[2]string]bool{}, map[[2]string]bool{}
		for _, ref := range layer.Refs {
			got[[2]string{string(ref.Kind), ref.Path}] = true
		}
		for _, pair := range answer {
			want[pair] = true
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: -OpenUSD +ours:\n%s", name, diff)
		}
	}
	t.Logf("of %d layers, both refuse %d", len(answers), refused)
}

func readEither(data []byte) (*asset.Layer, error) {
	if bytes.HasPrefix(data, []byte(magic)) {
		return Read(bytes.NewReader(data), int64(len(data)), dottedStrings)
	}
	return usda.Read(bytes.NewReader(data), dottedStrings)
}
