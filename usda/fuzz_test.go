package usda

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
)

func FuzzRead(f *testing.F) {
	for _, verdict := range loadVerdicts(f) {
		f.Add(verdict.text)
	}
	layers, _ := filepath.Glob("../usdc/testdata/*.usda")
	for _, name := range layers {
		text, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	for _, name := range arrayTypes {
		f.Add(inPrim(name + "[] a = [" + plainElements(rand.New(rand.NewPCG(1, 1)), typeNamed([]byte(name)), 16) + "]"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		layer, fault := read(t, text)
		if _, err := Read(strings.NewReader(text), asset.Options{Details: true, Prims: 1}); (err == nil) != (fault == nil) {
			t.Errorf("with details the error is %v, and without %v", err, fault)
		}
		for _, set := range layer.Clips {
			if max(set.AssetPaths.To, set.Manifest.To, set.Template.To) > len(layer.Refs) {
				t.Errorf("the clip set %+v lies outside the %d refs", set, len(layer.Refs))
			}
		}
		for _, ref := range layer.Refs {
			if ref.Path == "" || !strings.HasPrefix(ref.Site, "/") || !utf8.ValidString(ref.Site) || ref.Line < 1 || ref.Column < 1 {
				t.Errorf("malformed ref %+v", ref)
			}
		}
	})
}
