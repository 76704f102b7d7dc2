package usdc

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
)

// scene generates a text layer, and notes the dependencies that it puts in.
type scene struct {
	*rand.Rand
	want  []string
	names int
}

func (s *scene) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s *scene) name() string {
	s.names++
	return fmt.Sprint(s.pick("a", "é", "_木"), s.names)
}

func (s *scene) some(separator string, least, most int, part func() string) string {
	parts := make([]string, least+s.IntN(most-least+1))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

// path spells a new path. An empty site means that it is no dependency.
func (s *scene) path(kind, site string) string {
	path := s.pick("./", "../x y/", "", `.\`, "a@2x/", "#") + s.name() + s.pick(".png", ".<UDIM>.exr", ".usdz[a.usd]")
	if site != "" {
		s.want = append(s.want, kind+" "+path+" "+site)
	}
	if strings.Contains(path, "@") || s.IntN(5) == 0 {
		return "@@@" + path + "@@@"
	}
	return "@" + path + "@"
}

func (s *scene) assets(site string) string {
	return "[" + s.some(s.pick(", ", ",\n"), 1, 3, func() string { return s.path("asset", site) }) + "]"
}

func (s *scene) dictionary(site string, depth int) string {
	return "{" + s.some(s.pick("; ", "\n"), 0, 3, func() string {
		switch s.IntN(3 + min(depth, 1)) {
		case 0:
			return "asset " + s.name() + " = " + s.path("asset", site)
		case 1:
			return "asset[] " + s.name() + " = " + s.assets(site)
		case 2:
			return "string " + s.name() + " = " + s.pick(`"plain"`, `"a.txt"`, `'\'@b.txt@'`)
		}
		return "dictionary " + s.name() + " = " + s.dictionary(site, depth-1)
	}) + "}"
}

// edit picks a way to edit a list, and returns the site at which its items count.
func (s *scene) edit(site string) (keyword, itemSite string) {
	if keyword = s.pick("", "add ", "prepend ", "append ", "delete ", "reorder "); keyword == "delete " || keyword == "reorder " {
		return keyword, ""
	}
	return keyword, site
}

func (s *scene) metadata(site string, isPrim bool) string {
	entries := []func() string{
		func() string { return "customData = " + s.dictionary(site, 3) },
		func() string { return "studioTable = " + s.dictionary(site, 1) },
		func() string { edit, at := s.edit(site); return edit + "studioList = " + s.assets(at) },
	}
	if isPrim {
		entries = append(entries,
			func() string { return "assetInfo = {asset identifier = " + s.path("", "") + "}" },
			func() string { edit, at := s.edit(site); return edit + "payload = " + s.path("payload", at) + "</P>" },
			func() string {
				edit, at := s.edit(site)
				return edit + "references = [" + s.some(", ", 1, 3, func() string {
					return s.path("reference", at) + " (offset = 2; customData = " + s.dictionary(at, 1) + ")"
				}) + "]"
			})
	}
	var text string
	for _, i := range s.Perm(len(entries))[:s.IntN(3)] {
		text += entries[i]() + "\n"
	}
	return " (" + text + ")"
}

func (s *scene) property(prim string) string {
	name := s.pick("", "inputs:") + s.name()
	site := prim + "." + name
	switch s.IntN(7) {
	case 0:
		return "asset " + name + " = " + s.path("asset", site) + s.metadata(site, false)
	case 1:
		return "custom uniform asset[] " + name + " = " + s.assets(site)
	case 2:
		return "asset[] " + name + ".timeSamples = {1: " + s.assets(site) + ", 2: None, 3.5: " + s.assets(site) + "}"
	case 3:
		return "asset[] " + name + " = edit [erase [0]; append " + s.path("asset", site) + "]"
	case 4:
		return "double " + name + ".spline = {1: 2; " + s.dictionary(site, 1) + "}"
	case 5:
		return "rel " + name + " = </P>" + s.metadata(site, false)
	}
	return "float3[] " + name + " = [" + s.some(", ", 0, 500, func() string { return fmt.Sprintf("(%g, 0, -1)", s.NormFloat64()) }) + "]"
}

// body spells the metadata and contents of a prim or variant.
func (s *scene) body(site string, depth int) string {
	return s.metadata(site, true) + " {\n" + s.some("", 0, 4, func() string {
		switch name := s.name(); s.IntN(2 + 2*min(depth, 1)) {
		case 2:
			child := strings.ReplaceAll(site+"/", "}/", "}") + name
			return fmt.Sprintf("%s %q%s\n", s.pick("def", "def Mesh", "over", "class"), name, s.body(child, depth-1))
		case 3:
			return fmt.Sprintf("variantSet %q = {\n%s}\n", name, s.some("\n", 1, 2, func() string {
				variant := s.pick("", "1-") + s.name()
				return `"` + variant + `"` + s.body(site+"{"+name+"="+variant+"}", depth-1)
			}))
		}
		return s.property(site) + s.pick("\n", ";", " # @no.png@\n")
	}) + "}"
}

func (s *scene) layer() string {
	return "#usda 1.2\n(\nsubLayers = [" + s.some(", ", 0, 2, func() string { return s.path("sublayer", "/") }) +
		"]\ncustomLayerData = " + s.dictionary("/", 2) + "\n)\ndef \"P\"" + s.body("/P", 4) + "\n"
}

func TestGeneratedScenesReadAlikeAsTextAndCrate(t *testing.T) {
	dir, wants := t.TempDir(), map[string][]string{}
	convert := testpack.Python(t, "../scripts/make_crates.py")
	for seed := range uint64(200) {
		s, path := scene{Rand: rand.New(rand.NewPCG(seed, 0)), want: []string{}}, filepath.Join(dir, fmt.Sprint("seed", seed))
		if err := os.WriteFile(path+".usda", []byte(s.layer()), 0o600); err != nil {
			t.Fatal(err)
		}
		slices.Sort(s.want)
		wants[path], convert.Args = s.want, append(convert.Args, path+".usda")
	}
	testpack.Output(t, convert, "usd-core")
	for path, want := range wants {
		if diff := cmp.Diff(want, sameAsText(t, load(t, path+".usdc"), load(t, path+".usda"))); diff != "" {
			t.Fatalf("%s: -generated +found:\n%s", path, diff)
		}
	}
}
