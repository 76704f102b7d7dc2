package usda

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/usdreach/usdreach/asset"
)

const header = "#usda 1.0\n"

// These put text on line 3 of a layer.
func inPrim(text string) string          { return header + "def \"A\" {\n" + text + "\n}\n" }
func inPrimMetadata(text string) string  { return header + "def \"A\" (\n" + text + "\n) {\n}\n" }
func inLayerMetadata(text string) string { return header + "(\n" + text + "\n)\n" }

var dottedStrings = asset.Options{Prims: 1 << 20, Mention: func(text []byte) bool { return strings.Contains(string(text), ".") }}

// read reads text at once and then a byte at a time, which cuts every token and rules out the bulk check of arrays.
// Both must give the same.
func read(t testing.TB, text string) (*asset.Layer, *asset.Error) {
	t.Helper()
	layer, err := Read(strings.NewReader(text), dottedStrings)
	slowLayer, slowErr := Read(iotest.OneByteReader(strings.NewReader(text)), dottedStrings)
	if diff := cmp.Diff(layer, slowLayer, cmpopts.EquateNaNs()); diff != "" || fmt.Sprint(err) != fmt.Sprint(slowErr) {
		t.Fatalf("%q: read at once: %v; a byte at a time: %v\n%s", text, err, slowErr, diff)
	}
	var fault *asset.Error
	if err != nil && (!errors.As(err, &fault) || fault.Line < 1 || fault.Column < 1 || fault.Message == "") {
		t.Fatalf("%q: error %#v has no position or message", text, err)
	}
	return layer, fault
}

func mustRead(t testing.TB, text string) *asset.Layer {
	t.Helper()
	layer, fault := read(t, text)
	if fault != nil {
		t.Fatalf("%q: %v", text, fault)
	}
	return layer
}

// list spells refs as "kind path site", joined by "; ".
func list(refs []asset.Ref) string {
	var parts []string
	for _, ref := range refs {
		parts = append(parts, fmt.Sprint(ref.Kind, " ", ref.Path, " ", ref.Site))
	}
	return strings.Join(parts, "; ")
}
