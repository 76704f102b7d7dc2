package rewrite

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pierrec/lz4/v4"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/usda"
	"github.com/usdreach/usdreach/usdc"
)

// scene generates a layer. It draws on a few texts, so that a crate shares them among paths, strings and labels, and
// shares whole values too. With the same seed and another replace, it generates what a rewrite should give.
type scene struct {
	*rand.Rand
	minor   int // the oldest crate that must hold it
	replace asset.Replace
	names   int
}

var texts = []string{"./a.usd", `C:\Users\ann\b.usd`, "../é 木/c.usd", "d", "./e@2x.usd", "/f/c.#.usd"}

func (s *scene) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s *scene) name() string {
	s.names++
	return fmt.Sprint("n", s.names)
}

func (s *scene) some(separator string, least, most int, part func() string) string {
	parts := make([]string, least+s.IntN(most-least+1))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

const label asset.Kind = ""

func (s *scene) text(kind asset.Kind, text string) string {
	if kind == label {
		return text
	}
	return s.replace(kind, text)
}

func (s *scene) path(kind asset.Kind, text string) string {
	if path := s.text(kind, text); strings.Contains(text+path, "@") {
		return "@@@" + path + "@@@"
	}
	return "@" + s.text(kind, text) + "@"
}

func (s *scene) quoted(kind asset.Kind) string { return strconv.Quote(s.text(kind, s.pick(texts...))) }

func (s *scene) asset(kind asset.Kind) string { return s.path(kind, s.pick(texts...)) }

func (s *scene) list(kind asset.Kind, suffix func() string) string {
	var items []string
	for _, i := range s.Perm(len(texts))[:1+s.IntN(2)] {
		items = append(items, s.path(kind, texts[i])+suffix())
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func nothing() string { return "" }

func (s *scene) dictionary(kind asset.Kind, depth int) string {
	keys := s.Perm(len(texts))
	return "{" + s.some("; ", 0, 3, func() string {
		key := strconv.Quote(texts[keys[0]])
		switch keys = keys[1:]; s.IntN(5 + min(depth, 1)) {
		case 0:
			return "asset " + key + " = " + s.asset(kind)
		case 1:
			return "asset[] " + key + " = " + s.list(kind, nothing)
		case 2:
			return s.pick("string ", "token ") + key + " = " + s.quoted(label)
		case 3:
			return s.pick("string[] ", "token[] ") + key + " = [" + s.quoted(label) + "]"
		case 4:
			return "double3 " + key + " = (0.1, 2, 3)"
		}
		return "dictionary " + key + " = " + s.dictionary(kind, depth-1)
	}) + "}"
}

func (s *scene) arcs(keyword string, kind asset.Kind) string {
	edit, inner := s.pick("", "add ", "prepend ", "append ", "delete ", "reorder "), asset.Asset
	if edit == "delete " || edit == "reorder " {
		kind, inner = asset.Cancelled, label
	}
	return edit + keyword + " = " + s.list(kind, func() string {
		if keyword == "payload" {
			return "</P> (offset = 2)"
		}
		return " (scale = 2; customData = " + s.dictionary(inner, 1) + ")"
	})
}

func (s *scene) metadata(isPrim bool) string {
	identifier := asset.Asset
	if isPrim {
		identifier = label
	}
	entries := []func() string{
		func() string { return "customData = " + s.dictionary(asset.Asset, 2) },
		func() string { return "studioTable = " + s.dictionary(asset.Asset, 1) },
		func() string { return s.pick("", "append ") + "studioList = " + s.list(asset.Asset, nothing) },
		func() string { return "assetInfo = {asset identifier = " + s.path(identifier, texts[s.IntN(2)]) + "}" },
		func() string { return "doc = " + s.quoted(label) },
	}
	if isPrim {
		entries = append(entries,
			func() string { return s.arcs("references", asset.Reference) },
			func() string { return `variants = {string look = "d"}` },
			func() string { return s.pick("apiSchemas", "variantSets") + ` = ["d"]` },
			func() string {
				return "clips = {dictionary c = {string templateAssetPath = " + s.quoted(asset.ClipTemplate) +
					"; asset[] assetPaths = " + s.list(asset.Asset, nothing) + "}}"
			},
			func() string {
				if s.minor < 8 {
					return "payload = " + s.asset(asset.Payload) + "</P>"
				}
				return s.arcs("payload", asset.Payload)
			})
	}
	var text string
	for _, i := range s.Perm(len(entries))[:s.IntN(4)] {
		text += entries[i]() + "\n"
	}
	return " (" + text + ")"
}

func (s *scene) property() string {
	switch name, sort := s.name(), s.IntN(9); {
	case sort == 0:
		return "asset " + name + " = " + s.asset(asset.Asset) + s.metadata(false)
	case sort == 1:
		return "asset[] " + name + ".timeSamples = {1: " + s.list(asset.Asset, nothing) + ", 2: None, 3.5: " + s.list(asset.Asset, nothing) + "}"
	case sort == 2:
		return "asset " + name + ".timeSamples = {1: " + s.asset(asset.Asset) + ", 2: " + s.quoted(asset.Asset) + "}"
	case sort == 3:
		return s.pick("token ", "string ") + name + ".timeSamples = {1: " + s.quoted(label) + "}"
	case sort == 4:
		return "rel " + name + " = </P/d>" + s.metadata(false)
	case sort == 5 && s.minor >= 10:
		return "pathExpression " + name + ` = "/P/d"`
	case sort == 6 && s.minor >= 12:
		return "double " + name + ".spline = {1: 2; " + s.dictionary(asset.Asset, 1) + "}"
	case sort == 7 && s.minor >= 14:
		return "asset[] " + name + " = edit [erase [0]; append " + s.asset(asset.Asset) + "]"
	default:
		return "float3[] " + name + " = [" + s.some(", ", 0, 200, func() string { return fmt.Sprintf("(%g, 0, -1)", s.NormFloat64()) }) + "]"
	}
}

func (s *scene) body(depth int) string {
	return s.metadata(true) + " {\n" + s.some("", 1, 4, func() string {
		switch s.IntN(2 + 2*min(depth, 1)) {
		case 2:
			return fmt.Sprintf("def %q%s\n", s.name(), s.body(depth-1))
		case 3:
			return fmt.Sprintf("variantSet %q = {\n\"d\"%s\n}\n", s.name(), s.body(depth-1))
		}
		return s.property() + s.pick("\n", "\r\n", " # @./a.usd@\n")
	}) + "}"
}

func generate(seed uint64, minor int, replace asset.Replace) string {
	s := scene{Rand: rand.New(rand.NewPCG(seed, uint64(minor))), minor: minor, replace: replace}
	return "#usda 1.2\n(\nsubLayers = " + s.list(asset.Sublayer, func() string { return " (offset = 1)" }) + "\n)\ndef \"P\"" + s.body(3) + "\n"
}

func keep(_ asset.Kind, path string) string { return path }

// someChanges changes about half of the paths, differently for each kind.
func someChanges(seed uint64) asset.Replace {
	return func(kind asset.Kind, path string) string {
		random := rand.New(rand.NewPCG(seed, uint64(slices.Index(texts, path)+10*len(kind))))
		if random.IntN(2) == 0 {
			return path
		}
		return fmt.Sprint([]string{"./new/", "../ü '@/", `x\"y`}[random.IntN(3)], slices.Index(texts, path), kind)
	}
}

func openUSD(t *testing.T, env string, args ...string) {
	command := testpack.Python(t, append([]string{"testdata/openusd.py"}, args...)...)
	command.Env = append(os.Environ(), env, "PYTHONUTF8=1", "PXR_USDC_EMIT_DEPRECATION_WARNINGS=0")
	testpack.Output(t, command, "usd-core")
}

func applied(t testing.TB, data string, rewrite func(io.ReaderAt, int64, asset.Replace) (asset.Patch, error), replace asset.Replace) string {
	t.Helper()
	patch, err := rewrite(strings.NewReader(data), int64(len(data)), replace)
	testpack.Must(t, err)
	result, err := io.ReadAll(patch.Apply(strings.NewReader(data), int64(len(data))))
	testpack.Must(t, err)
	return string(result)
}

func TestOpenUSDFindsTheChangesAndNoOther(t *testing.T) {
	const oldest, newest, layers = 4, 16, 20

	for minor := oldest; minor <= newest; minor++ {
		dir, sources, pairs := t.TempDir(), []string{"convert"}, []string{"compare"}
		for seed := range uint64(layers) {
			old, want := generate(seed, minor, keep), generate(seed, minor, someChanges(seed))
			got := applied(t, old, usda.Rewrite, someChanges(seed))
			if got != want {
				t.Fatalf("seed %d of 0.%d gives\n%s\nwant\n%s", seed, minor, got, want)
			}
			testpack.Write(t, dir, testpack.Files{fmt.Sprint(seed, "old.usda"): old, fmt.Sprint(seed, "got.usda"): got, fmt.Sprint(seed, "want.usda"): want})
			sources = append(sources, filepath.Join(dir, fmt.Sprint(seed, "old.usda")), filepath.Join(dir, fmt.Sprint(seed, "want.usda")))
		}
		openUSD(t, fmt.Sprintf("USD_WRITE_NEW_USDC_FILES_AS_VERSION=0.%d.0", minor), sources...)
		for seed := range uint64(layers) {
			old := testpack.Read(t, dir, fmt.Sprint(seed, "old.usdc"))
			got := applied(t, old, usdc.Rewrite, someChanges(seed))
			if int(old[9]) != minor || got[:16] != old[:16] {
				t.Fatalf("seed %d: versions 0.%d and 0.%d, want 0.%d", seed, old[9], got[9], minor)
			}
			want := tokensOf(t, testpack.Read(t, dir, fmt.Sprint(seed, "want.usdc")))
			for _, token := range tokensOf(t, got) {
				if token != "" && !slices.Contains(want, token) {
					t.Errorf("seed %d of 0.%d keeps a trace: %s", seed, minor, token)
				}
			}
			testpack.Write(t, dir, testpack.Files{fmt.Sprint(seed, "got.usdc"): got})
			for _, name := range []string{"got.usda", "want.usda", "got.usdc", "want.usdc"} {
				pairs = append(pairs, filepath.Join(dir, fmt.Sprint(seed, name)))
			}
		}
		openUSD(t, "", pairs...)
	}
}

// tokensOf unpacks a crate's TOKENS, which the table of contents lists first.
func tokensOf(t *testing.T, crate string) []string {
	number := func(at uint64) (n uint64) {
		for i := range uint64(8) {
			n |= uint64(crate[at+i]) << (8 * i)
		}
		return n
	}
	start := number(number(16) + 8 + 16)
	text := make([]byte, number(start+8))
	_, err := lz4.UncompressBlock([]byte(crate[start+25:start+24+number(start+16)]), text)
	testpack.Must(t, err)
	return strings.Split(string(text), "\x00")
}
