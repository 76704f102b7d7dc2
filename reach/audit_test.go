package reach_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func auditOne(t *testing.T, opts reach.Options, path string) reach.Package {
	t.Helper()
	report, err := reach.Audit(t.Context(), opts, path)
	Must(t, err)
	return report.Packages[0]
}

func TestInferredRoots(t *testing.T) {
	for name, c := range map[string]struct {
		files Files
		want  string
	}{
		"one top":               {Files{"z.usda": references("./a.usda"), "a.usda": emptyLayer}, "z.usda"},
		"a stale layer":         {Files{"a.usda": emptyLayer, "old.usda": emptyLayer}, "a.usda old.usda"},
		"a cycle":               {Files{"b.usda": references("./c.usda"), "c.usda": references("./b.usda", "./a.usda"), "a.usda": emptyLayer}, "b.usda"},
		"a cycle that is named": {Files{"a.usda": references("./b.usda"), "b.usda": references("./a.usda"), "z.usda": references("./b.usda")}, "z.usda"},
		"named in wrong case":   {Files{"z.usda": references("./A.usda"), "a.usda": emptyLayer}, "z.usda"},
		"named by expression":   {Files{"z.usda": references("`'./a.usda'`"), "a.usda": emptyLayer}, "z.usda"},
		"a clip out of range":   {Files{"z.usda": clips("./c.#.usda", 1, 1, 1), "c.1.usda": emptyLayer, "c.2.usda": emptyLayer}, "z.usda"},
		"a usdz":                {Files{"a.usdz": Usdz("r.usda", emptyLayer)}, "a.usdz"},
		"a resource fork":       {Files{"a.usda": emptyLayer, "._a.usda": "\x00\x05"}, "a.usda"},
	} {
		t.Run(name, func(t *testing.T) {
			p := auditOne(t, reach.Options{}, Dir(t, c.files))
			want := reach.Roots{Source: reach.Inferred, Entries: strings.Fields(c.want)}
			if diff := cmp.Diff(want, reach.Roots{Source: p.Roots.Source, Entries: p.Roots.Entries}); diff != "" {
				t.Error(diff)
			}
			warned := slices.ContainsFunc(p.Findings, func(f reach.Finding) bool { return f.Rule == "several-roots" })
			if warned != (len(want.Entries) > 1) || warned != slices.Equal(p.Roots.Shares, []int{1, 1}) {
				t.Errorf("several-roots is reported: %v", warned)
			}
		})
	}
}

func TestAuditJudgesNoManifest(t *testing.T) {
	files := scenario{after: Files{"a.png": "changed", Definition: "junk"}}.build()
	scenario{}.verify(t, auditOne(t, reach.Options{}, Dir(t, files)))
}

func TestOneLayer(t *testing.T) {
	dir := Dir(t, Files{"d/a.usda": Uses("./a.png"), "d/a.png": "x", "d/spare.png": "", "d/up.usda": Uses("../b.png"), "b.png": ""})
	p := auditOne(t, reach.Options{}, filepath.Join(dir, "d", "a.usda"))
	if (scenario{}).verify(t, p); len(p.Files) != 2 {
		t.Errorf("files %v, want the layer and its texture", p.Files)
	}
	scenario{want: "path-escapes", says: []string{"--root d/up.usda"}}.verify(t, auditOne(t, reach.Options{}, filepath.Join(dir, "d", "up.usda")))
}

func TestOneLayerGetsHintsFromItsNeighbours(t *testing.T) {
	dir := Dir(t, pack(Uses("./color.png"), "colour.png"))
	scenario{want: "missing-dependency", says: []string{"Did you mean @./colour.png@?"}}.verify(t, auditOne(t, reach.Options{}, filepath.Join(dir, "root.usda")))
}

func TestRepeatsAreCounted(t *testing.T) {
	p := auditOne(t, reach.Options{Quote: true}, Dir(t, pack(Uses("./é.png", "./é.png", "./é.png"))))
	want := []reach.Finding{{
		Rule: "missing-dependency", Spec: "AA.001", Severity: reach.Error, File: "root.usda", Line: 10, Column: 19, Site: "/A.file0",
		Target: "./é.png", Message: "./é.png is not in the package", Hint: "Add the file, or correct or remove the path.", Count: 3,
		Excerpt: &reach.Excerpt{Text: "    asset file0 = @./é.png@", Start: 18, Length: 9},
	}}
	if diff := cmp.Diff(want, p.Findings); diff != "" {
		t.Error(diff)
	}
}

func TestLongPathIsMarkedToTheEndOfItsQuote(t *testing.T) {
	p := auditOne(t, reach.Options{Quote: true}, Dir(t, pack(Uses("./"+strings.Repeat("x", 200)))))
	if e := p.Findings[0].Excerpt; e.Start+e.Length != len(e.Text) {
		t.Errorf("the mark does not reach the end: %+v", e)
	}
}

func TestListsAreNeverNull(t *testing.T) {
	dir := Dir(t, Files{"broken.zip": "junk", "empty/.git/x": ""})
	report, err := reach.Check(t.Context(), reach.Options{}, filepath.Join(dir, "broken.zip"), filepath.Join(dir, "empty"))
	Must(t, err)
	data, err := json.Marshal(report)
	if Must(t, err); strings.Contains(string(data), ":null") || report.Verdict != reach.Incomplete {
		t.Errorf("report: %s", data)
	}
}

func TestBadUsage(t *testing.T) {
	dir := Dir(t, Files{"a.png": ""})
	for name, c := range map[string]struct {
		opts       reach.Options
		path, says string
	}{
		"no such path":  {path: "gone", says: "does not exist"},
		"a picture":     {path: "a.png", says: "is no folder"},
		"rule":          {opts: reach.Options{Ignore: []string{"path-cas"}}, says: "did you mean path-case?"},
		"severity":      {opts: reach.Options{Severity: map[string]reach.Severity{"symlink": "loud"}}, says: "must be error"},
		"glob":          {opts: reach.Options{Keep: []string{"[a"}}, says: "not a valid glob"},
		"jobs":          {opts: reach.Options{Jobs: -1}, says: "negative"},
		"digest":        {opts: reach.Options{SHA256: "abc"}, says: "64 hexadecimal"},
		"digest of dir": {opts: reach.Options{SHA256: strings.Repeat("0", 64)}, says: "exactly one zip"},
	} {
		_, err := reach.Check(t.Context(), c.opts, filepath.Join(dir, c.path))
		var usage *reach.UsageError
		if !errors.As(err, &usage) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want a usage error that says %q", name, err, c.says)
		}
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := Dir(t, scenario{}.build())
	for _, run := range []func(context.Context, reach.Options, ...string) (*reach.Report, error){reach.Check, reach.Audit} {
		if report, err := run(ctx, reach.Options{}, dir); report != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v and %v, want only the context's error", report, err)
		}
	}
}

func TestOneLayerInAVastFolder(t *testing.T) {
	files := Files{
		"root.usda":       Uses("./a/b/c/l.usda", "./Case/D/x.png", "./tiles/<UDIM>/t.png", "./flat/t.<UDIM>.png", "./link/x.png", "./a/gone.png"),
		"a/b/c/l.usda":    Uses("own/x.png", "top/x.png", "../../../chain/0/l.usda"),
		"a/b/c/own/x.png": "x", "top/x.png": "x", "case/d/x.png": "x", "tiles/1001/t.png": "x", "flat/t.1001.png": "x", "real/d/x.png": "x",
		"chain/0/l.usda": emptyLayer,
	}
	needed := slices.Sorted(maps.Keys(files))
	dir := Dir(t, files.With(Files{"own/x.png": "", "elsewhere/gone.png": ""}))
	Link(t, dir, "link", "real/d")
	for i := range 5001 {
		Must(t, os.Mkdir(filepath.Join(dir, fmt.Sprint(i)), 0o777))
	}
	verify := func(never string) {
		t.Helper()
		p := auditOne(t, reach.Options{}, filepath.Join(dir, "root.usda"))
		scenario{want: "path-case missing-dependency path-unanchored? symlink?", never: never}.verify(t, p)
		var got []string
		for _, file := range p.Files {
			got = append(got, file.Path)
		}
		if diff := cmp.Diff(slices.Sorted(slices.Values(needed)), got); diff != "" {
			t.Error(diff)
		}
	}
	verify("elsewhere") // it was never listed

	for i := range 12 { // more steps than there are rounds
		next := fmt.Sprintf("chain/%d/l.usda", i+1)
		Write(t, dir, Files{fmt.Sprintf("chain/%d/l.usda", i): Uses("../../" + next), next: emptyLayer})
		needed = append(needed, next)
	}
	verify("")
}

func TestFolderThatManyLayersName(t *testing.T) {
	files := pack(references("./a.usda", "./b.usda"), "d/x.png", "d/y.png").With(Files{"a.usda": Uses("./d"), "b.usda": Uses("./d/")})
	p := auditOne(t, reach.Options{Edges: true}, Dir(t, files))
	scenario{want: "maybe-reachable?", status: statuses{"d/x.png": unknown, "d/y.png": unknown}}.verify(t, p)
	if len(p.Edges) != 4 {
		t.Errorf("the folder's files are listed more than once: %v", p.Edges)
	}
}
