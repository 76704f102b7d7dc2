package reach_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestSoundPathsRaiseNoAlarm(t *testing.T) {
	const module = "mdl 1.7;\nimport ::anno::*;\n"
	runScenarios(t, map[string]scenario{
		"MaterialX beside the root": {files: pack(references("./looks/m.mtlx"), "t/c.png").With(Files{"looks/m.mtlx": materialX("", image("t/c.png"))})},
		"MaterialX brackets": {
			files: pack(Uses("./m.mtlx"), "oak_rough.png").With(Files{"m.mtlx": materialX("", image("oak[1].png"))}),
			want:  "missing-dependency unreachable-file", status: statuses{"oak_rough.png": unreachable},
		},
		"MDL's own base":   {files: pack(Uses("./m/a.mdl")).With(Files{"m/a.mdl": "mdl 1.5;\nimport base::*;\n", "m/base.mdl": module})},
		"MDL thumbnail":    {files: pack(Uses("./a.mdl")).With(Files{"a.mdl": module + `export material m() [[ anno::thumbnail("./t.png") ]] = material();`})},
		"beside a usdz":    {files: pack(references("./d/a.usdz"), "d/t.png").With(Files{"d/a.usdz": Usdz("r.usda", Uses("t.png"))}), want: "path-unanchored?"},
		"usdz of pictures": {files: pack(Uses(`./a.usdz[t\[1\].png]`)).With(Files{"a.usdz": Usdz("t[1].png", "pixels")})},
		"inside a glTF":    {files: pack(Uses("./a.gltf[oak.png]")).With(Files{"a.gltf": "{}"})},
		"Unreal's own":     {files: pack(Uses("/Game/M_Oak.M_Oak")), opts: reach.Options{RuntimeModules: []string{"/Game/**"}}, want: "runtime-module?"},
		"what a read-me shows": {
			files: pack(emptyLayer, "d/a b.png", "d/c.png", "e.png", "old/c.png", "license_plate.png", "d/p.wrapp").With(Files{
				"README_zh.md": "![x](d/a%20b.png \"Front\") [more](d/use.md#top)", "d/use.md": "<img src='c.png'>\n[e]: ../e.png", ".github/w.yml": "",
			}),
			want: "companion-file? unreachable-file",
			status: statuses{
				"README_zh.md": companion, "d/use.md": companion, "d/a b.png": companion, "d/c.png": companion, "e.png": companion, ".github/w.yml": companion,
				"old/c.png": unreachable, "license_plate.png": unreachable, "d/p.wrapp": unreachable,
			},
		},
	})
}

func TestPathsOfOtherPrograms(t *testing.T) {
	says := func(path, want, text string) scenario {
		return scenario{files: pack(Uses(path)), want: want, says: []string{text}}
	}
	runScenarios(t, map[string]scenario{
		"unsaved":  says("anon:0x55d0:layout.usda", "path-remote", "never saved"),
		"Houdini":  says("op:/obj/smoke/OUT", "path-remote", "Houdini"),
		"Unreal":   says("/Game/M_Oak.M_Oak", "path-absolute", "--runtime-module '/Game/**'"),
		"frames":   says("./fire.$F4.png", "missing-dependency", "takes $F4 as written"),
		"tile":     says("./oak.%(UDIM)d.png", "missing-dependency", "only as <UDIM>"),
		"no token": {files: pack(Uses("./oak #1.png")), want: "missing-dependency", never: "as written"},
	})
}

func TestClipSetsAcrossLayers(t *testing.T) {
	over := func(fields, weaker string, more ...string) Files {
		return pack(Layer("subLayers = [@./anim/a.usda@]", "clips = { dictionary default = {\n"+fields+"\n} }", ""), more...).With(Files{"anim/a.usda": weaker})
	}
	listed := Layer("", "clips = { dictionary default = { asset[] assetPaths = [@./c.1.usda@] } }", "")
	for name, c := range map[string]struct {
		files  Files
		lost   bool
		status statuses
	}{
		"the manifest anchors with the clips": {files: over("asset manifestAssetPath = @./m.usda@", listed, "anim/c.1.usda", "anim/m.usda")},
		"and nowhere else":                    {files: over("asset manifestAssetPath = @./m.usda@", listed, "anim/c.1.usda", "m.usda"), lost: true, status: statuses{"m.usda": unreachable}},
		"a list overrides a template":         {files: over("asset[] assetPaths = [@./c.usda@]", clips("./gone.#.usda", 1, 2, 1), "c.usda")},
		"a stronger template wins":            {files: over(`string templateAssetPath = "./c.#.usda"`, clips("./c.#.usda", 1, 1, 1), "c.1.usda", "anim/c.1.usda"), status: statuses{"anim/c.1.usda": unknown}},
		"a stronger range wins": {
			files: over("double templateStartTime = 2\ndouble templateEndTime = 2", clips("./c.#.usda", 1, 1, 1), "anim/c.1.usda", "anim/c.2.usda"), status: statuses{"anim/c.1.usda": unknown},
		},
	} {
		p, status := auditOne(t, reach.Options{Roots: []string{"root.usda"}}, Dir(t, c.files)), statuses{}
		for _, file := range p.Files {
			if !file.Status.Needed() {
				status[file.Path] = file.Status
			}
		}
		lost := slices.ContainsFunc(p.Findings, func(f reach.Finding) bool { return f.Rule == "missing-dependency" })
		if lost != c.lost || fmt.Sprint(status) != fmt.Sprint(c.status) {
			t.Errorf("%s: statuses %v, findings %+v", name, status, p.Findings)
		}
	}
}

func TestManyRootsShareSearchPaths(t *testing.T) {
	files := Files{"l.usda": Uses("all.png", "t/most.<UDIM>.png", "last.png")}
	for i := range 20 {
		files = files.With(Files{"r.usda": references("../l.usda"), "all.png": "pixels", "t/most.1001.png": "pixels"}.Under(fmt.Sprintf("r%02d", i)))
	}
	files = files.Without("r17/t/most.1001.png").With(Files{"r19/LAST.png": "pixels"})
	p := auditOne(t, reach.Options{Ignore: []string{"several-roots", "path-unanchored"}}, Dir(t, files))
	var got []string
	for _, f := range p.Findings {
		if f.Severity == reach.Error {
			got = append(got, f.Rule+" "+f.Target)
		}
	}
	if diff := cmp.Diff([]string{"missing-dependency t/most.<UDIM>.png", "missing-dependency last.png", "path-case last.png"}, got); diff != "" || p.Totals().Needed != len(files) {
		t.Errorf("%d of %d files are needed; %s", p.Totals().Needed, len(files), diff)
	}
}

func TestFixes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "pkg")
	sure, guess := func(path string) reach.Fix { return reach.Fix{Path: path, Sure: true} }, func(path string) reach.Fix { return reach.Fix{Path: path} }
	want := map[string]reach.Fix{
		`.\T\oak.png`:                        sure("./t/oak.png"),
		"t/oak.png":                          sure("./t/oak.png"),
		"./T/ELM.<udim>.png":                 sure("./t/elm.<UDIM>.png"),
		"./B.usda:SDF_FORMAT_ARGS:a=b":       sure("./b.usda:SDF_FORMAT_ARGS:a=b"),
		"./A.usdz[T.png]":                    sure("./a.usdz[t.png]"),
		"../pkg/t/oak.png":                   sure("./t/oak.png"),
		filepath.ToSlash(dir) + "/t/OAK.png": sure("./t/oak.png"),
		"C:/art/oak.png":                     guess("./t/oak.png"),
		"./old/elm.<UDIM>.png":               guess("./t/elm.<UDIM>.png"),
		"./t/elm.%(UDIM)d.png":               guess("./t/elm.<UDIM>.png"),
		"./old/a.usdz[t.png]":                guess("./a.usdz[t.png]"),
		"./birhc.png":                        guess("./birch.png"),
		"/art/two/ash.png":                   guess("./two/ash.png"),
		"./old/ash.png":                      {},
	}
	var paths []string
	for path := range want {
		paths = append(paths, path)
	}
	Write(t, dir, pack(Uses(paths...), "t/oak.png", "t/elm.1001.png", "t/elm.1002.png", "b.usda", "birch.png", "one/ash.png", "two/ash.png").
		With(Files{"a.usdz": Usdz("t.png", "")}))
	got := map[string]reach.Fix{}
	for _, f := range auditOne(t, reach.Options{Roots: []string{"root.usda"}}, dir).Findings {
		if f.Spec == "AA.001" {
			got[f.Target] = f.Fix
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRootsAndKeepsAsPeopleTypeThem(t *testing.T) {
	t.Chdir(Dir(t, Files{"a.usda": emptyLayer, "s/b.usda": emptyLayer, "s/c[1].usda": emptyLayer, "s/b.png": "", "docs/ref/a.pdf": ""}.Under("pkg")))
	for given, want := range map[string]string{
		"*.usda": "a.usda", "s/*": "s/b.usda s/c[1].usda", "**/{a,b}.*": "a.usda s/b.usda", "s/c[1].usda": "s/c[1].usda",
		"pkg/s/b.usda": "s/b.usda", `.\pkg\a.usda`: "a.usda", "pkg/s/b*": "s/b.usda",
	} {
		if p := auditOne(t, reach.Options{Roots: []string{given}}, "pkg"); strings.Join(p.Roots.Entries, " ") != want || p.Totals().Unknown > 0 {
			t.Errorf("--root %s gives %v, want %s", given, p.Roots.Entries, want)
		}
	}
	has := func(p reach.Package, rule string, severity reach.Severity) bool {
		return slices.ContainsFunc(p.Findings, func(f reach.Finding) bool { return f.Rule == rule && f.Severity == severity })
	}
	if p := auditOne(t, reach.Options{Roots: []string{"*.usdc"}}, "pkg"); !has(p, "root-missing", reach.Error) {
		t.Errorf("a glob that matches nothing gives %+v", p.Findings)
	}
	for keep, want := range map[string]int{"docs": 1, `docs\ref`: 1, "pkg/docs/": 1, "Docs/**/*.PDF": 1, "*.pdf": 0} {
		if p := auditOne(t, reach.Options{Keep: []string{keep}}, "pkg"); p.Totals().Companions != want || has(p, "keep-unmatched", reach.Warning) != (want == 0) {
			t.Errorf("--keep %s gives %+v", keep, p.Findings)
		}
	}
	if p := auditOne(t, reach.Options{Keep: []string{"none"}, Strict: true}, "pkg"); !has(p, "keep-unmatched", reach.Note) {
		t.Errorf("--strict gives %+v", p.Findings)
	}
	if p := auditOne(t, reach.Options{}, t.TempDir()); p.Verdict != reach.Fail {
		t.Errorf("an empty folder gives %+v", p)
	}
}
