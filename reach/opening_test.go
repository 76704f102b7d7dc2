package reach_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// stage returns a layer whose default prim is A. In text, ¶ stands for a line end.
func stage(head, text string) string {
	return strings.ReplaceAll("#usda 1.0¶(¶defaultPrim = 'A'¶"+head+"¶)¶"+text+"¶", "¶", "\n")
}

func inMemory(files Files) fstest.MapFS {
	system := fstest.MapFS{}
	for name, data := range files {
		system[name] = &fstest.MapFile{Data: []byte(data)}
	}
	return system
}

// opensWith audits from root.usda, and spells each finding as "rule severity file site".
func opensWith(t testing.TB, files Files) (found []string, text string) {
	t.Helper()
	opts := reach.Options{FS: inMemory(files), Roots: []string{"root.usda"}, Ignore: []string{"unreachable-file", "maybe-reachable"}}
	report, err := reach.Audit(t.Context(), opts, ".")
	Must(t, err)
	for _, f := range report.Packages[0].Findings {
		found, text = append(found, strings.TrimSpace(fmt.Sprint(f.Rule, " ", f.Severity, " ", f.File, " ", f.Site))), text+f.Message+" "+f.Hint+"\n"
	}
	slices.Sort(found)
	return found, text
}

type opening struct {
	files      Files
	want, says string
}

func runOpenings(t *testing.T, cases map[string]opening) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if found, text := opensWith(t, c.files); strings.Join(found, "; ") != c.want || !strings.Contains(text, c.says) {
				t.Errorf("got %q, want %q and the words %q:\n%.2000s", found[:min(len(found), 9)], c.want, c.says, text)
			}
		})
	}
}

func TestArcTargets(t *testing.T) {
	const absent, noDefault = "arc-target-missing warning root.usda /A", "arc-target-missing error root.usda /A"
	into := func(prim, b string, more ...Files) Files {
		return Files{"root.usda": stage("", "def 'A' (references = @./b.usda@"+prim+") {}"), "b.usda": b}.With(more...)
	}
	withK := Files{"c.usda": stage("", "def 'A' {¶def 'K' {}¶}")}
	var many strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&many, "def 'P%d' {}¶", i)
	}
	large := stage("", "def 'A' {¶"+many.String()+"}")
	over := func(edit string) Files {
		return Files{
			"root.usda": stage("subLayers = [@./d/b.usda@]", "over 'A' ("+edit+") {}"),
			"d/b.usda":  stage("", "def 'A' (prepend references = @../c.usda@</Gone>) {}"), "c.usda": Leaf,
		}
	}
	const weaker = "arc-target-missing warning d/b.usda /A"
	runOpenings(t, map[string]opening{
		"no default prim":      {into("", "#usda 1.0\ndef 'Body' {}\n"), noDefault, "b.usda has /Body. Set its defaultPrim, or name a prim after the path, as in @./b.usda@</Body>"},
		"wrong default prim":   {into("", stage("", "def 'B' {}")), noDefault, `the defaultPrim "A", but no such prim`},
		"default prim, a path": {files: into("", "#usda 1.0\n(defaultPrim = '/B/C')\ndef 'B' {\ndef 'C' {}\n}\n")},
		"sublayer's default":   {files: into("", "#usda 1.0\n(subLayers = [@./c.usda@])\n", withK), want: noDefault},
		"other case":           {into("</A/k>", withK["c.usda"]), absent, "b.usda has /A/K."},
		"in a sublayer":        {files: into("</A/K>", stage("subLayers = [@./c.usda@]", ""), withK)},
		"by an ancestor's arc": {files: into("</A/K>", stage("", "def 'A' (payload = @./c.usda@) {}"), withK)},
		"not by that arc":      {files: into("</A/L>", stage("", "def 'A' (payload = @./c.usda@) {}"), withK), want: absent},
		"in any variant":       {files: into("</A/K>", stage("", "def 'A' (variantSets = 'v') {¶variantSet 'v' = {¶'x' {¶def 'K' {}¶}¶}¶}"))},
		"by a class":           {files: into("</A/K>", stage("", "def 'A' (inherits = </C>) {}¶class 'C' {¶def 'K' {}¶}"))},
		"by an implied class": {files: into("</A/K>", stage("", "def 'A' (references = @./c.usda@) {}¶class 'C' {¶def 'K' {}¶}"),
			Files{"c.usda": stage("", "def 'A' (inherits = </C>) {}")})},
		"by a relocation":       {files: into("</A/L>", stage("relocates = {</A/K>: </A/L>}", "def 'A' (references = @./c.usda@) {}"), withK)},
		"late in a large layer": {files: into("</A/P999>", large)},
		"not in a large layer":  {into("</A/P1000>", large), absent, "and 995 more"},
		"unknown sublayer":      {files: into("</A/K>", stage("subLayers = [@./gone.usda@]", "")), want: "missing-dependency error b.usda /"},
		"unreadable target":     {files: into("</A/K>", "#usda 1.0\ndef {"), want: "unreadable-file error b.usda"},
		"MaterialX":             {files: Files{"root.usda": stage("", "def 'A' (references = @./m.mtlx@</MaterialX>) {}"), "m.mtlx": "<materialx/>"}},
		"internal":              {files: Files{"root.usda": stage("", "def 'A' (references = </B>) {}")}, want: absent},
		"a usdz":                {files: Files{"root.usda": references("./b.usdz"), "b.usdz": Usdz("i.usda", "#usda 1.0\n")}, want: noDefault},
		"an entry of a usdz":    {files: Files{"root.usda": references("./b.usdz[j.usda]"), "b.usdz": Usdz("i.usda", "#usda 1.0\n", "j.usda", Leaf)}},
		"one for a site":        {files: Files{"root.usda": stage("", "def 'A' (references = [</B>, @./b.usda@]) {}"), "b.usda": "#usda 1.0\n"}, want: noDefault},
		"unlisted variant set":  {files: Files{"root.usda": stage("", "def 'A' {¶variantSet 'v' = {¶'x' (references = </B>) {}¶}¶}")}},
		"deleted":               {files: over("delete references = @./c.usda@</Gone>")},
		"replaced":              {files: over("references = None")},
		"another deleted":       {files: over("delete references = @./c.usda@</A>"), want: weaker},
		"a payload deleted":     {files: over("delete payload = @./c.usda@</Gone>"), want: weaker},
		"a picture":             {files: Files{"root.usda": references("./a.png"), "a.png": "x"}, want: "arc-invalid error root.usda /A"},
	})
}

func TestArcCycles(t *testing.T) {
	two := func(root, b string) Files { return Files{"root.usda": stage("", root), "b.usda": stage("", b)} }
	const toB, cycle = "def 'A' (references = @./b.usda@) {}", "arc-cycle error root.usda /A"
	inVariant := func(variant, arc string) string {
		return "def 'A' (variantSets = 'v') {¶variantSet 'v' = {¶'" + variant + "' (references = " + arc + ") {}¶}¶}"
	}
	runOpenings(t, map[string]opening{
		"sublayers": {
			Files{"root.usda": stage("subLayers = [@./b.usda@]", "def 'A' {}"), "b.usda": stage("subLayers = [@./root.usda@]", "")},
			"arc-cycle error b.usda /", "root.usda and b.usda",
		},
		"a sublayer twice": {files: Files{
			"root.usda": stage("subLayers = [@./b.usda@, @./c.usda@]", ""), "b.usda": stage("subLayers = [@./c.usda@]", ""), "c.usda": Leaf,
		}},
		"through a child":   {two(toB, "def 'A' {¶def 'K' (references = @./root.usda@) {}¶}"), cycle, "makes /A/K a part of itself"},
		"to a sibling":      {files: two("def 'A' (references = @./b.usda@) {¶def 'L' {}¶}", "def 'A' {¶def 'K' (references = @./root.usda@</A/L>) {}¶}")},
		"to its own child":  {files: two("def 'A' (inherits = </A/K>) {¶class 'K' {}¶}", ""), want: cycle},
		"in one variant":    {files: two(inVariant("x", "@./b.usda@"), inVariant("x", "@./root.usda@")), want: cycle + "{v=x}"},
		"in other variants": {files: two(inVariant("x", "@./b.usda@"), inVariant("y", "@./root.usda@"))},
	})
}

func TestClipSets(t *testing.T) {
	const (
		paths, active, prim = "asset[] assetPaths = [@./c.usda@]", "double2[] active = [(0, 0)]", "string primPath = '/A'"
		invalid             = "clip-invalid warning root.usda /A"
	)
	set := func(fields ...string) string { return "clips = {dictionary d = {" + strings.Join(fields, "; ") + "}}" }
	with := func(fields ...string) Files {
		return Files{"root.usda": stage("", "def 'A' ("+set(fields...)+") {}"), "c.usda": Leaf}
	}
	rest := Files{"b.usda": stage("", "def 'A' ("+set(paths, active)+") {}"), "c.usda": Leaf}
	runOpenings(t, map[string]opening{
		"whole":            {files: with(paths, active, prim, "double2[] times = [(0, 0), (0, 5)]")},
		"blocked":          {files: with("asset[] assetPaths = []")},
		"no active":        {with(paths, prim), invalid, "it lacks active"},
		"wrong type":       {with(paths, prim, "float2[] active = [(0, 0)]"), invalid, "Write it as double2[] active."},
		"index":            {with(paths, prim, "double2[] active = [(0, 1)]"), invalid, "names clip 1, but assetPaths has 1 clip"},
		"two at once":      {with(paths, prim, "double2[] active = [(0, 0), (1, 0), (0, 0)]"), invalid, "two clips for one time"},
		"three times":      {with(paths, active, prim, "double2[] times = [(0, 0), (0, 1), (0, 2)]"), invalid, "more than two"},
		"relative prim":    {with(paths, active, "string primPath = 'A'"), invalid, "not the full path"},
		"absent prim":      {with(paths, active, "string primPath = '/B'"), invalid, "no clip has the prim /B c.usda has /A."},
		"over a sublayer":  {files: rest.With(Files{"root.usda": stage("subLayers = [@./b.usda@]", "over 'A' ("+set(prim)+") {}")})},
		"over a reference": {files: rest.With(Files{"root.usda": stage("", "def 'A' (references = @./b.usda@; "+set(prim)+") {}")})},
		"whole frames":     {files: pack(clips("./c.#.usda", 1, 2, 0.5), "c.1.usda", "c.2.usda")},
	})
}

func TestNamesThatDoNotTravel(t *testing.T) {
	long := strings.Repeat("folder/", 36)
	for name, says := range map[string]string{
		"auxiliary.png": "", "com0.png": "", "a b/.c.png": "", long + "a.hd": "", strings.Repeat("木/", 100) + "a.png": "",
		"Aux.png": "keeps for a device", "lpt1/a.png": "its folder lpt1", "a:b.png": "the sign :", "a./b.png": "ends in a dot",
		long + "a.png": "257 characters", strings.Repeat("木", 90) + ".png": "255 bytes",
	} {
		found, text := opensWith(t, pack(Uses("./"+name), name))
		if len(found) != min(1, len(says)) || !strings.Contains(text, says) {
			t.Errorf("%s: got %q, want the words %q: %s", name, found, says, text)
		}
	}
}

func TestAStandInForAMeshKeepsWhatItMightName(t *testing.T) {
	runScenarios(t, map[string]scenario{"web page": {
		files: pack(references("./a.obj"), "a.mtl").With(Files{"a.obj": "<!DOCTYPE html>\n"}),
		want:  "file-content", status: statuses{"a.mtl": unknown},
	}})
}

// Each of these would take hours, or all memory, if every way were followed.
func TestTangledArcsEnd(t *testing.T) {
	lines := func(count int, format string) string {
		var text strings.Builder
		for i := range count {
			text.WriteString(strings.NewReplacer("THIS", fmt.Sprint(i), "NEXT", fmt.Sprint(i+1)).Replace(format) + "¶")
		}
		return text.String()
	}
	root := func(text string) Files { return Files{"root.usda": stage("", text)} }
	const start = "def 'A' (references = </P0/K>) {}¶"
	shared := root(lines(3000, "def 'PTHIS' (references = @./THIS.usda@) {}") + "def 'A' {}")
	shared["all.usda"] = stage("", lines(3000, "def 'PTHIS' (inherits = </C>) {}")+"def 'A' {}")
	for i := range 3000 {
		shared[fmt.Sprint(i, ".usda")] = stage("subLayers = [@./all.usda@]", "")
	}
	cases := map[string]opening{
		"long chain": {files: root(start + lines(20_000, "def 'PTHIS' (references = </PNEXT>) {}") + "def 'P20000' {}")},
		"long ring": {
			files: root("def 'A' {}¶" + lines(20_000, "def 'PTHIS' (references = </PNEXT>) {}") + "def 'P20000' (references = </P0>) {}"),
			want:  "arc-cycle error root.usda /P0",
		},
		"doubling": {
			files: root("def 'A' (references = </P0>) {}¶" + lines(60, "def 'PTHIS' {¶def 'K' (references = </PNEXT>) {}¶def 'L' (references = </PNEXT>) {}¶}") + "def 'P60' {}"),
		},
		"growing path": {files: root(start + "def 'P0' (references = </P0/K/L>) {}"), want: "arc-cycle error root.usda /P0"},
		"wide set": {
			files: root(start + "def 'P0' (variantSets = 'v') {¶variantSet 'v' = {¶" + lines(5000, "'vTHIS' (inherits = </CTHIS>) {}") + "}¶}"),
			want:  "arc-target-missing warning root.usda /A",
		},
		"shared sublayer": {files: shared, want: "not-inspected warning root.usda"},
	}
	runOpenings(t, cases)
	for _, name := range []string{"long ring", "doubling", "growing path"} {
		if d, err := reach.Selected(t.Context(), reach.Options{FS: inMemory(cases[name].files)}, ".", nil); err != nil || len(d.Files) != 1 {
			t.Errorf("%s: selected %v, %v", name, d, err)
		}
	}
}

func TestSelected(t *testing.T) {
	chair := stage("", `def 'A' (variantSets = 'lod'; variants = {string lod = 'low'}) {¶variantSet 'lod' = {
		'low' {¶asset a = @./low.png@¶asset b = @./both.png@¶}
		'high' (payload = @./high.usda@) {¶asset b = @./both.png@¶}¶}¶}¶def 'Unused' (payload = @./unused.usda@) {}`)
	files := pack("", "low.png", "both.png", "high.png", "unused.usda").With(Files{"chair.usda": chair, "high.usda": Uses("./high.png")})
	const low, high = "both.png chair.usda low.png root.usda", "both.png chair.usda high.png high.usda root.usda"
	const all = "both.png chair.usda high.png high.usda low.png root.usda"
	for name, c := range map[string]struct {
		root, want string
		variants   map[string]string
	}{
		"the asset's own":  {root: "def 'A' (references = @./chair.usda@) {}", want: low},
		"the shot's":       {root: "def 'A' (references = @./chair.usda@; variants = {string lod = 'high'}) {}", want: high},
		"overridden":       {"def 'A' (references = @./chair.usda@) {}", high, map[string]string{"lod": "high"}},
		"one of each":      {root: "def 'A' (references = @./chair.usda@) {}¶def 'B' (references = </A>; variants = {string lod = 'high'}) {}", want: all},
		"by an expression": {root: "def 'A' (references = @./chair.usda@; variants = {string lod = '`${L}`'}) {}", want: all},
	} {
		opts := reach.Options{FS: inMemory(files.With(Files{"root.usda": stage("", c.root)})), Roots: []string{"root.usda"}}
		d, err := reach.Selected(t.Context(), opts, ".", c.variants)
		Must(t, err)
		if diff := cmp.Diff(strings.Fields(c.want), d.Needed()); diff != "" || d.Verdict != reach.Pass {
			t.Errorf("%s: %s\n%s", name, d.Verdict, diff)
		}
	}
	_, err := reach.Selected(t.Context(), reach.Options{FS: inMemory(files)}, "chair.usda", map[string]string{"lod": "mid"})
	wantUsageError(t, err, "high and low")
}

// FuzzArcs holds that any two layers are judged in order, and that a selection lists no more than is needed.
func FuzzArcs(f *testing.F) {
	f.Add("subLayers = [@./b.usda@]; relocates = {</A/K>: </A/L>}", "def 'A' (references = @./b.usda@</A/K>; inherits = </C>) {}",
		"def 'A' (variantSets = 'v'; variants = {string v = 'x'}; instanceable = true) {¶variantSet 'v' = {¶'x' (payload = @./root.usda@) {¶def 'K' (specializes = <../L>) {}¶}¶}¶}")
	f.Add("customLayerData = {float3 mass = (1, 2, 3); dictionary SimReady_Metadata = {string qcode = 'Q1'}}",
		"def 'A' (clips = {dictionary d = {asset[] assetPaths = [@./b.usda@]; double2[] active = [(0, 0)]; string primPath = '/A/K'}}) {}", "def 'A' {}")
	f.Fuzz(func(t *testing.T, head, root, b string) {
		files := Files{"root.usda": stage(head, root), "b.usda": stage("", b)}
		opts := reach.Options{FS: inMemory(files), Roots: []string{"root.usda"}, Profiles: []string{"simready", "usdz"}}
		all, err := reach.Graph(t.Context(), opts, ".")
		Must(t, err)
		selected, err := reach.Selected(t.Context(), opts, ".", nil)
		Must(t, err)
		if needed := selected.Needed(); !slices.Contains(needed, "root.usda") || len(needed) > len(all.Needed()) {
			t.Errorf("selected %v of %v", needed, all.Needed())
		}
		if diff := cmp.Diff(all.Findings, selected.Findings); diff != "" {
			t.Error(diff)
		}
	})
}
