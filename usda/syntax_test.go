package usda

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

type verdict struct {
	opens bool
	text  string
}

func loadVerdicts(t testing.TB) (verdicts []verdict) {
	data, err := os.ReadFile("testdata/verdicts.txt")
	if err != nil {
		t.Fatal(err)
	}
	places := map[string]func(string) string{
		"prim": inPrim, "prim-metadata": inPrimMetadata, "layer-metadata": inLayerMetadata, "file": strings.Clone,
	}
	for line := range strings.Lines(string(data)) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "#" {
			continue
		}
		text, err := strconv.Unquote(strings.TrimSpace(line[strings.IndexByte(line, '"'):]))
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		verdicts = append(verdicts, verdict{words[0] == "opens", places[words[1]](text)})
	}
	return verdicts
}

func TestVerdictsAgreeWithOpenUSD(t *testing.T) {
	for _, want := range loadVerdicts(t) {
		layer, fault := read(t, want.text)
		if opens := fault == nil && layer.Encoding == ""; opens != want.opens {
			t.Errorf("%q: OpenUSD opens it: %v; got error %v, encoding %q", want.text, want.opens, fault, layer.Encoding)
		}
	}
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"", "line 1, column 1: the file is empty"},
		{"#usda 1.5\n", "line 1, column 7: usda version 1.5 is newer than 1.4"},
		{"#sdf 1.4.32\n", `line 1, column 1: a text layer must start with a line such as "#usda 1.0"`},
		{header + `def "A" {` + "\n", `line 3, column 1: expected a property, a prim or the } that closes "/A", found the end of the file`},
		{inPrim(`string é = "x`), `line 3, column 12: this string has no closing "`},
		{inPrim("float3[] a = [(1, 2, 3), (4, 5)]"), "line 3, column 32: the tuple that ends here has 2 numbers, but its type needs 3"},
		{inPrim("int[] a = [1\n, 2]"), "line 4, column 1: a comma must stand on the same line"},
		{inPrim("<<<<<<< HEAD"), "line 3, column 1: expected a property, a prim or the } that closes \"/A\", found the marker of a merge conflict"},
		{inPrim("def \"\x1b[2J\" {}"), `line 3, column 5: "\x1b[2J" is no valid prim name`},
		{inPrim("asset a = @a\tb@"), `line 3, column 11: the asset path "a\tb" holds the control character U+0009`},
	} {
		if _, fault := read(t, test.text); fault == nil || fault.Limit || !strings.HasPrefix(fault.Error(), test.want) {
			t.Errorf("%q: got %v, want %s", test.text, fault, test.want)
		}
	}
}

func TestCutOffLayerNeverPasses(t *testing.T) {
	whole := inPrim("asset a = @./a.png@\nfloat3[] b = [(1, 2, 3)]\ndef \"B\" (payload = @./b.usd@) {\n}")
	for size := len(header) + 1; size < len(whole)-1; size++ {
		if _, err := Read(strings.NewReader(whole[:size]), asset.Options{}); err == nil {
			t.Errorf("%q passes", whole[:size])
		}
	}
}
