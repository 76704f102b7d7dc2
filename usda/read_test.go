package usda

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
)

func TestRefs(t *testing.T) {
	for name, test := range map[string]struct{ text, want string }{
		"sublayers":         {inLayerMetadata("subLayers = [@a@ (offset = 1), @@, @b@]"), "sublayer a /; sublayer b /"},
		"arcs":              {inPrimMetadata("add references = @a@</A>\nprepend payload = [@b@, </B>]"), "reference a /A; payload b /A"},
		"removed arcs":      {inPrimMetadata("delete references = @a@ (customData = {asset x = @b@})\nreorder payload = @c@"), ""},
		"arc's custom data": {inPrimMetadata("references = @a@ (customData = {asset x = @b@})"), "reference a /A; asset b /A"},
		"string as asset":   {inPrim(`asset[] a = ["\x61\142", '', """c"""]`), "asset ab /A.a; asset c /A.a"},
		"asset as string":   {inPrim(`string a = "@a@" # @b@` + "\n/* @c@ */"), ""},
		"triple delimiters": {inPrim(`asset[] a = [@@@a@b@@@, @@@c\@@@d@@@, @@@e@@@@@]`), "asset a@b /A.a; asset c@@@d /A.a; asset e@@ /A.a"},
		"kept as authored":  {inPrim("asset[] a = [@ .\\a%20b @, @`\"${X}\"`@]"), "asset  .\\a%20b  /A.a; asset `\"${X}\"` /A.a"},
		"nested lists":      {inPrim("asset[] a = [[@a@], [@b@]]"), "asset a /A.a; asset b /A.a"},
		"time samples":      {inPrim("asset a.timeSamples = {1: @a@, 2: None, 3: @b@}"), "asset a /A.a; asset b /A.a"},
		"array edit":        {inPrim("asset[] a = edit [append @a@; erase [0]; resize 2 fill @b@]"), "asset a /A.a; asset b /A.a"},
		"knot":              {inPrim("double a.spline = {1: 2; {asset x = @a@}}"), "asset a /A.a"},
		"unknown type":      {inPrim("texture a = @a@"), "asset a /A.a"},
		"unregistered":      {inPrimMetadata("x = (@a@, 1)\nappend y = [@b@]\ndelete y = [@c@]\nz = \"d\""), "asset a /A; asset b /A"},
		"registered asset":  {inLayerMetadata(`colorConfiguration = "a"`), "asset a /"},
		"prim's identifier": {inPrimMetadata("assetInfo = {asset identifier = @a@; dictionary d = {asset identifier = @b@}}"), "asset b /A"},
		"other identifier":  {inPrim("rel r (assetInfo = {asset identifier = @a@})"), "asset a /A.r"},
		"not a template":    {inPrimMetadata(`customData = {dictionary d = {string templateAssetPath = "a"}}`), ""},
		"variants": {
			inPrim("variantSet \"v\" = {\n\"x\" (payload = @a@) {\nasset p = @b@\ndef \"B\" {\nasset q:r = @c@\n}\n}\n}\nasset s = @d@"),
			"payload a /A{v=x}; asset b /A{v=x}.p; asset c /A{v=x}B.q:r; asset d /A.s",
		},
		"later default wins":     {inPrim("asset a = @a@\nasset b = @b@\nasset a = @c@\nasset a\nasset b = None"), "asset c /A.a"},
		"later sample wins":      {inPrim("asset a = @a@\nasset a.timeSamples = {1: @b@, 1.0: @c@}"), "asset a /A.a; asset c /A.a"},
		"later entry wins":       {inPrimMetadata("customData = {asset x = @a@; asset 'x' = @b@}"), "asset b /A"},
		"later sublayers win":    {inLayerMetadata("subLayers = [@a@]\nsubLayers = [@b@]\nsubLayers = []"), "sublayer b /"},
		"edit replaces explicit": {inPrimMetadata("references = @a@\npayload = @b@\ndelete references = @c@"), "payload b /A"},
		"explicit replaces edit": {inPrimMetadata("add references = @a@\nappend references = @b@\nreferences = @c@"), "reference c /A"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := list(mustRead(t, test.text).Refs); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
		})
	}
}

func TestLargeScopes(t *testing.T) {
	var body strings.Builder
	for i := range 3 * longestSearch {
		fmt.Fprintf(&body, "asset a%d = @old@\n", i)
	}
	text := inPrim(body.String() + strings.ReplaceAll(body.String(), "old", "new"))
	if got := list(mustRead(t, text).Refs); strings.Contains(got, "old") || strings.Count(got, "new") != 3*longestSearch {
		t.Errorf("got %s", got)
	}
}

func TestPositions(t *testing.T) {
	numbers := strings.Repeat("1, ", windowBytes)
	text := inPrim("string s = \"\"\"é\né\"\"\"; asset a = @a@\n\tint[] n = [" + numbers + "]; /* é */ asset b = 'b'\r\nasset c = @@@c@@@")
	want := []asset.Ref{
		{Kind: asset.Asset, Path: "a", Site: "/A.a", Line: 4, Column: 17},
		{Kind: asset.Asset, Path: "b", Site: "/A.b", Line: 5, Column: len(numbers) + 34},
		{Kind: asset.Asset, Path: "c", Site: "/A.c", Line: 6, Column: 11},
	}
	if diff := cmp.Diff(want, mustRead(t, text).Refs); diff != "" {
		t.Error(diff)
	}
}

func TestClipRange(t *testing.T) {
	const times = "double templateStartTime = 1; double templateEndTime = 9"
	for entries, want := range map[string]*asset.ClipRange{
		times + "; double templateStride = 0.5": {Start: 1, End: 9, Stride: 0.5},
		times:                                   nil,
		times + "; int templateStride = 1":      nil,
		times + "; double templateStride = nan": nil,
	} {
		got := mustRead(t, inPrimMetadata(`clips = {dictionary d = {string templateAssetPath = "c.#.usd"; `+entries+"}}")).Refs
		if list(got) != "clip-template c.#.usd /A" || !cmp.Equal(got[0].Clip, want) {
			t.Errorf("%s: got %+v, want range %v", entries, got, want)
		}
	}
}

func TestVariables(t *testing.T) {
	got := mustRead(t, inLayerMetadata(`expressionVariables = {
		string s = "a\tb"; bool b = 1; int i = -3; int64 big = 9007199254740993
		string[] ss = ["x"]; bool[] bs = [yes, "FALSE"]; int[] is = []
		token t = "x"; uint u = 1; int2 pair = (1, 2); dictionary d = {string inner = "x"}; string path = </A>
	}`)).Variables
	other := asset.Unsupported{}
	want := map[string]any{
		"s": "a\tb", "b": true, "i": int64(-3), "big": int64(9007199254740993),
		"ss": []string{"x"}, "bs": []bool{true, false}, "is": []int64{},
		"t": other, "u": other, "pair": other, "d": other, "path": other,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMentions(t *testing.T) {
	layer := mustRead(t, inPrim(`token[] a = ["plain", "a.png"] (doc = "b.png"; customData = {string "key.png" = "c.png"})
		asset d = "d.png"`))
	if got, want := list(layer.Mentions), "string a.png /A.a; string b.png /A.a; string key.png /A.a; string c.png /A.a"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if first := layer.Mentions[0]; first.Line != 3 || first.Column != 23 {
		t.Errorf("the first mention stands at %d:%d, want 3:23", first.Line, first.Column)
	}
}

func TestDeclinedStringsCostNoAllocation(t *testing.T) {
	text := inPrim(strings.Repeat("string a = \"x\\ty\"\ntoken[] b = ['z']\n", 1000))
	opts := asset.Options{Mention: func([]byte) bool { return false }}
	if n := testing.AllocsPerRun(5, func() { _, _ = Read(strings.NewReader(text), opts) }); n > 50 {
		t.Errorf("%v allocations for 2,000 strings", n)
	}
}

func TestFaultKeepsEarlierRefs(t *testing.T) {
	layer, fault := read(t, inPrim("asset a = @a@\nint b = ?\nasset c = @c@"))
	if got := list(layer.Refs); fault == nil || got != "asset a /A.a" {
		t.Errorf("got %s, error %v", got, fault)
	}
}

func TestReadErrorPassesThrough(t *testing.T) {
	broken := errors.New("disk on fire")
	for _, before := range []string{"", header, header + `def "A`} {
		layer, err := Read(io.MultiReader(strings.NewReader(before), iotest.ErrReader(broken)), asset.Options{})
		if layer == nil || !errors.Is(err, broken) {
			t.Errorf("after %q: got %v, %v", before, layer, err)
		}
	}
}
