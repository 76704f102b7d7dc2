package usda

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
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
		layer, _ := read(t, text)
		for _, ref := range layer.Refs {
			if ref.Path == "" || !strings.HasPrefix(ref.Site, "/") || !utf8.ValidString(ref.Site) || ref.Line < 1 || ref.Column < 1 {
				t.Errorf("malformed ref %+v", ref)
			}
		}
	})
}
