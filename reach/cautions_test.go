package reach_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/unicode/norm"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// unrelated is in every folder, since keeping everything is no answer.
const unrelated = "zz/unrelated_7.png"

func pruned(t *testing.T, opts reach.PruneOptions, files Files) (*reach.PruneReport, Files) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	opts.Roots = []string{"root.usda"}
	report, err := reach.PruneWith(t.Context(), opts, Dir(t, files), out)
	Must(t, err)
	if report.Verdict != reach.Pass {
		t.Fatalf("no copy was made: %+v", report.Package.Findings)
	}
	return report, Snapshot(t, out)
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestCautions(t *testing.T) {
	type cautions = map[string]reach.Caution
	type folder struct {
		files Files
		keep  string
		// want holds every unreachable file but the unrelated one.
		want cautions
	}
	all := func(caution reach.Caution, names ...string) cautions {
		c := cautions{}
		for _, name := range names {
			c[name] = caution
		}
		return c
	}
	meant := func(written string, names ...string) folder {
		return folder{files: pack(Uses(written), names...), want: all(reach.Meant, names...)}
	}
	stringNames := func(text string, names ...string) folder {
		return folder{files: pack(Layer("", "", fmt.Sprintf("string s = %q", text)), names...), want: all(reach.Named, names...)}
	}
	bytesName := func(holder, data string, names ...string) folder {
		return folder{files: pack(Uses("./"+holder), names...).With(Files{holder: data}), want: all(reach.Named, names...)}
	}
	beside := func(caution reach.Caution, needed string, names ...string) folder {
		return folder{files: pack(Uses("./"+needed), append(names, needed)...), want: all(caution, names...)}
	}
	gbk, _ := simplifiedchinese.GBK.NewEncoder().String("木纹.png")
	cp437, _ := charmap.CodePage437.NewDecoder().String("樫.png")
	encoder, err := zstd.NewWriter(nil)
	Must(t, err)
	padding := strings.Repeat("0.25 ", 60_000)

	for name, c := range map[string]folder{
		"moved":                meant("./oak.png", "a/oak.png", "b/OAK.png"),
		"doubled extension":    meant("./oak.png", "oak.png.png", "oak.png.bak", "oak.jpg"),
		"renamed":              meant("./old oak.png", "old_oak_v2.png", "Old-Oak (1).png", "oldoak_4k.exr"),
		"Houdini's frames":     meant("$HIP/tex/fire.$F4.png", "fire.0001.png"),
		"printf":               meant("./fire_%04d.exr", "fire_0001.exr"),
		"Arnold's attribute":   meant("./t_<attr:look default:a/b>_color.png", "t_red_color.png"),
		"only a number":        meant("./gone/<UDIM>.png", "t/1001.png"),
		"only a variable":      meant("$JOB/maps/$NAME.png", "maps/birch.png"),
		"a URL":                meant("https://example.com/old%20oak.png?v=2", "old oak.png"),
		"a moved usdz":         meant("./a/set.usdz[t.png]", "t.png"),
		"an unpacked usdz":     meant("./set.usdz", "set/t.png"),
		"a DOS name":           meant("./LONGTE~1.PNG", "longtexture.png"),
		"a module's archive":   {files: pack(Uses("./a.mdl"), "lib/v.mdr").With(Files{"a.mdl": "mdl 1.7; import ::v::core::*;"}), want: all(reach.Meant, "lib/v.mdr")},
		"a moved folder":       meant("./a/volumes", "b/volumes/smoke.vdb"),
		"unpacked as CP437":    meant("./樫.png", cp437),
		"written in GBK":       {files: pack(Uses("./a.mtl"), "木纹.png", "金属.png").With(Files{"a.mtl": "map_Kd " + gbk}), want: cautions{"木纹.png": reach.Meant, "金属.png": ""}},
		"a variable's folders": meant("`\"${TOP}/maps/oak.png\"`", "maps/oak.png"),
		"by a path of a file that stays": {
			files: pack(references("./look.usda"), "maps/elm.png", "maps/elm.tx").With(Files{"d/look.usda": Uses("./gone/elm.png", "./ash.png"), "d/ash.png": "", "ash.tx": ""}),
			want:  cautions{"d/look.usda": reach.Meant, "d/ash.png": reach.Meant, "maps/elm.png": reach.Meant, "maps/elm.tx": reach.Meant, "ash.tx": reach.Derived},
		},
		"by a path of a kept layer": {files: pack(emptyLayer, "m/elm.png").With(Files{"k.usda": Uses("./elm.png")}), keep: "k.usda", want: all(reach.Meant, "m/elm.png")},
		"not by a spare layer":      {files: pack(emptyLayer, "m/elm.png").With(Files{"k.usda": Uses("./elm.png")}), want: all("", "k.usda", "m/elm.png")},
		"a copy of a damaged file":  {files: pack(Uses("./oak.png"), "old/oak.png").With(Files{"oak.png": ""}), want: all(reach.Meant, "old/oak.png")},
		"litter fits nothing":       {files: pack(Uses("./oak.png"), "._oak.png"), want: all("", "._oak.png")},

		"beside the root": {
			files: pack(references("./d/l.usda"), "t/a.png", "d/t/a.png", "old/t/a.png").With(Files{"d/l.usda": Uses("t/a.png")}),
			want:  cautions{"t/a.png": reach.Shadowed, "old/t/a.png": ""},
		},

		"a string with tiles":                   stringNames("./t/oak.<UDIM>.png", "t/oak.1001.png"),
		"within a long string":                  stringNames(`{"maps": ["t/old oak.png", "elm.tx"]}`, "t/old oak.png", "elm.png"),
		"a string's folder":                     stringNames("./cache/", "cache/a.vdb"),
		"a string without a type":               stringNames("t/oak", "t/oak.png"),
		"a token for the type":                  stringNames("t/oak.<attr:type>", "t/oak.png"),
		"a string that is all token":            stringNames("./$NAME.png", "elm.png"),
		"a folder in bytes":                     bytesName("hair.xgen", "mapDir ${DESC}/maps/density\n", "d/maps/density/head.ptx"),
		"not a folder that a read-me describes": {files: pack(emptyLayer, "maps/old.png").With(Files{"README.md": "See ./maps/ for textures."}), want: all("", "maps/old.png")},
		"an unknown type":                       bytesName("fern.xyz", "texture leaf.<udim>.png;", "leaf.1001.png"),
		"past a window":                         bytesName("fern.xyz", padding[:256<<10-4]+" leaf.png "+padding, "leaf.png"),
		"gzip":                                  bytesName("fern.ass.gz", gzipped(padding+`filename "leaf.png"`), "leaf.png"),
		"Zstandard":                             bytesName("fern.xyz", string(encoder.EncodeAll([]byte(padding+"\x00//leaf.png\x00"), nil)), "leaf.png"),
		"a zip":                                 bytesName("fern.kmz", Zip(Files{"doc.xml": padding + "<a>leaf.png</a>"}), "leaf.png"),
		"UTF-16":                                bytesName("fern.xyz", utf16(`C:\maps\LEAF.png`), "leaf.png"),
		"JSON's escapes":                        bytesName("fern.json", `["\u6728.png"]`, "木.png"),
		"a link that Git flattened": {
			files: pack(Uses("./a.png"), "lib/a.png").With(Files{"a.png": "lib/a.png"}), want: all(reach.Named, "lib/a.png"),
		},
		"a material's string": {
			files: pack(Uses("./m.mtlx"), "a.png", "old/a.png", "b.png").With(Files{"m.mtlx": materialX("", image("a.png")+`<input name="s" type="string" value="b.png"/>`)}),
			want:  cautions{"b.png": reach.Named, "old/a.png": ""},
		},
		"a publisher's metadata": {
			files: pack(emptyLayer, "spec.pdf").With(Files{".metadata/com.acme.a.json": `{"sheet": "spec.pdf"}`}), want: all(reach.Named, "spec.pdf"),
		},
		"not within a word":     {files: pack(Uses("./a.txt"), "a.png").With(Files{"a.txt": "banana.png"}), want: all("", "a.png")},
		"not by what Git hides": {files: pack(emptyLayer, "old.png").With(Files{".gitignore": "old.png\nzz/*.png"}), want: all("", "old.png")},
		"a damaged kept layer":  {files: pack(emptyLayer, "elm.png").With(Files{"k.usda": "#usda 1.0\n} @./elm.png@"}), keep: "k.usda", want: all(reach.Named, "elm.png")},
		"the first tile":        beside(reach.Named, "oak.1001.png", "oak.1002.png"),

		"a renderer's copy":   beside(reach.Derived, "t/oak.png", "t/oak_sRGB_ACEScg.png.tx", "rat/oak.rat"),
		"a copy's source":     beside(reach.Derived, "oak_raw.tx", "oak.png"),
		"a sidecar":           beside(reach.Derived, "oak.png", "oak.png.meta"),
		"another's manifests": {files: pack(emptyLayer).With(Files{"p/" + Definition: "{}", "p/.metadata/a.json": "{}"}), want: all(reach.Manifest, "p/"+Definition, "p/.metadata/a.json")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			files, opts := c.files.With(Files{unrelated: ""}), reach.PruneOptions{Options: reach.Options{Keep: strings.Fields(c.keep)}}
			report, copied := pruned(t, opts, files)
			got := cautions{}
			for _, file := range report.Package.Files {
				if file.Status == reach.Unreachable {
					got[file.Path] = file.Caution
				}
				if _, stays := copied[file.Path]; stays == (file.Status == reach.Unreachable && file.Caution == "") {
					t.Errorf("%+v is in the copy: %v", file, stays)
				}
			}
			if c.want[unrelated] = ""; !maps.Equal(got, c.want) {
				t.Errorf("cautions %v, want %v", got, c.want)
			}
			for _, f := range report.Package.Findings {
				if got[f.File] != "" && f.Rule == "unreachable-file" && strings.Contains(strings.ToLower(f.Hint), "remove") {
					t.Errorf("the hint for %s is %q", f.File, f.Hint)
				}
			}
			opts.Force = true
			if _, copied = pruned(t, opts, files); len(copied) != len(files)-len(got) {
				t.Errorf("--force leaves %v", slices.Sorted(maps.Keys(copied)))
			}
		})
	}
}

func TestAFileThatStaysUnreadKeepsAll(t *testing.T) {
	for name, data := range map[string]string{"k.usd": Pointer, "k.usdc": "PXR-USDC\x00\x63\x00" + strings.Repeat("\x00", 99), "k.pt": Pointer, "k.gz": "\x1f\x8b\x08junk"} {
		report, copied := pruned(t, reach.PruneOptions{Options: reach.Options{Keep: []string{name}}}, pack(emptyLayer, unrelated, ".DS_Store").With(Files{name: data}))
		if _, stays := copied[unrelated]; !stays || len(report.Left) != 1 {
			t.Errorf("%s: left out %+v", name, report.Left)
		}
	}
}

// spoilers each break a path as people and their tools do.
var spoilers = []func(r *rand.Rand, folder, stem, ext string) string{
	func(_ *rand.Rand, folder, stem, ext string) string { return "./gone/" + folder + stem + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return `D:\art\` + stem + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return "../../" + folder + stem + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return "$HIP/" + folder + stem + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./x/" + strings.ToUpper(stem+ext) },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./x/" + norm.NFD.String(stem) + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./" + folder + stem + ext + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./" + folder + stem + ".tga" },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./" + folder + stem },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./" + folder + stem + "_v02" + ext },
	func(_ *rand.Rand, folder, stem, ext string) string { return " ./" + folder + stem + ext + " " },
	func(_ *rand.Rand, folder, stem, ext string) string { return "./" + folder[:len(folder)-1] + stem + ext },
	func(_ *rand.Rand, folder, stem, ext string) string {
		return "https://example.com/" + folder + url.PathEscape(stem) + ext + "?dl=1"
	},
	func(_ *rand.Rand, folder, stem, ext string) string {
		misread, _ := charmap.Macintosh.NewDecoder().String(stem)
		return "./x/" + misread + ext
	},
	func(r *rand.Rand, folder, stem, ext string) string {
		tokens := []string{"$F4", "%04d", "####", "<f>", "%(UDIM)d", "${TILE}", "{frame}", "<attr:n>", "_MAPID_", "*"}
		return "./" + folder + regexp.MustCompile(`<UDIM>|\d+$|.$`).ReplaceAllLiteralString(stem, tokens[r.IntN(len(tokens))]) + ext
	},
	func(r *rand.Rand, folder, stem, ext string) string {
		name := []rune(stem + ext)
		switch at := r.IntN(len(name) - 1); r.IntN(4) {
		case 0:
			name = slices.Delete(name, at, at+1)
		case 1:
			name = slices.Insert(name, at, 'q')
		case 2:
			name[at] = 'x'
		default:
			name[at], name[at+1] = name[at+1], name[at]
		}
		return "./" + folder + string(name)
	},
}

func TestPruneKeepsWhatASpoiltPathMeant(t *testing.T) {
	nouns := []string{"oak", "steel", "Brick", "old rope", "chêne", "木纹板", "leaf", "glass", "дерево"}
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 1))
		files, needs := Files{unrelated: ""}, map[string][]string{}
		var paths []string
		for i, noun := range nouns[r.IntN(3) : 4+r.IntN(len(nouns)-3)] {
			name := []string{"tex/", "maps/2k/", "parts/"}[r.IntN(3)] + noun + []string{"", "_color", "_N", "-rough2"}[r.IntN(4)]
			switch r.IntN(3) {
			case 0:
				name += ".png"
				needs[name] = []string{name}
			case 1:
				needs[name+".<UDIM>.exr"] = []string{name + ".1001.exr", name + ".1012.exr"}
				name += ".<UDIM>.exr"
			default:
				own := fmt.Sprintf("own/%c.png", 'a'+i)
				name += ".usda"
				needs[name], files[name] = []string{path.Join(path.Dir(name), own)}, Uses("./"+own)
			}
			for _, needed := range needs[name] {
				files[needed] = ""
			}
			paths = append(paths, "./"+name)
		}
		at := r.IntN(len(paths))
		folder, base := path.Split(paths[at][len("./"):])
		paths[at] = spoilers[r.IntN(len(spoilers))](r, folder, strings.TrimSuffix(base, path.Ext(base)), path.Ext(base))
		files["root.usda"] = Uses(paths...)
		if left := leftByPrune(t, files, seed < 60); !slices.Equal(left, []string{unrelated}) {
			t.Errorf("seed %d: with %q for %s, prune leaves out %q", seed, paths[at], folder+base, left)
		}
	}
}

// leftByPrune makes the copy or, which is far quicker, asks an audit in memory.
func leftByPrune(t *testing.T, files Files, onDisk bool) (left []string) {
	if onDisk {
		_, copied := pruned(t, reach.PruneOptions{}, files)
		return slices.Sorted(maps.Keys(files.Without(slices.Collect(maps.Keys(copied))...)))
	}
	memory := fstest.MapFS{}
	for name, data := range files {
		memory[name] = &fstest.MapFile{Data: []byte(data)}
	}
	for _, file := range auditOne(t, reach.Options{FS: memory, Roots: []string{"root.usda"}}, ".").Files {
		if file.Status == reach.Unreachable && file.Caution == "" {
			left = append(left, file.Path)
		}
	}
	return left
}

func TestStrictCompanionsKeepACaution(t *testing.T) {
	p := auditOne(t, reach.Options{Strict: true}, Dir(t, pack(emptyLayer, "LICENSE")))
	if got := p.Files[0]; got.Status != reach.Unreachable || got.Caution != reach.Expected {
		t.Errorf("got %+v", got)
	}
}
