package reach_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestCollect(t *testing.T) {
	type files = testpack.Files
	uses := testpack.Uses
	variable := reach.Options{Variables: map[string]string{"V": "oak", "DIR": "../lib"}}
	for name, c := range map[string]struct {
		// The root is p/a.usda. Options count from the folder above.
		disk, want files
		opts       reach.CollectOptions
		links      map[string]string
		obstacle   string
	}{
		"namesakes": {
			disk: files{"p/a.usda": uses("../x/t/t.vdb", "TOP/y/t/t.vdb", "./external/t/t.vdb", "../t.vdb"), "p/spare.vdb": "0",
				"x/t/t.vdb": "1", "y/t/t.vdb": "2", "p/external/t/t.vdb": "3", "t.vdb": "4"},
			want: files{"a.usda": uses("./external/t_2/t.vdb", "./external/t_3/t.vdb", "./external/t/t.vdb", "./external/parent/t.vdb"),
				"external/t_2/t.vdb": "1", "external/t_3/t.vdb": "2", "external/t/t.vdb": "3", "external/parent/t.vdb": "4"},
		},
		"the shape of a library": {
			disk: files{"p/a.usda": uses(`..\Users\ann\LIB\m\b.usda`), "Users/ann/lib/m/b.usda": uses("../<UDIM>/t.vdb", "../../../../p/own.vdb"),
				"Users/ann/lib/1001/t.vdb": "1", "Users/ann/lib/1101/t.vdb": "2", "p/own.vdb": "3"},
			want: files{"a.usda": uses("./external/lib/m/b.usda"), "external/lib/m/b.usda": uses("../<UDIM>/t.vdb", "../../../own.vdb"),
				"external/lib/1001/t.vdb": "1", "external/lib/1101/t.vdb": "2", "own.vdb": "3"},
		},
		"an expression": {
			disk: files{"p/a.usda": uses("`'TOP/lib/${V}/t.vdb'`"), "lib/oak/t.vdb": "1", "lib/ash/t.vdb": "2"}, opts: reach.CollectOptions{Options: variable},
			want: files{"a.usda": uses("`'./external/lib/${V}/t.vdb'`"), "external/lib/oak/t.vdb": "1", "external/lib/ash/t.vdb": "2"},
		},
		"a folder from a variable": {
			disk: files{"p/a.usda": uses("`'${DIR}/t.vdb'`"), "lib/t.vdb": "1"}, opts: reach.CollectOptions{Options: variable}, obstacle: "cannot be made to name",
		},
		"a deleted reference": {
			disk: files{"p/a.usda": testpack.Layer("subLayers = [@../lib/b.usda@]", "delete references = @TOP/lib/c.usda@", ""),
				"lib/b.usda": arcTo("prepend references = @./c.usda@"), "lib/c.usda": arcTo("")},
			want: files{"a.usda": testpack.Layer("subLayers = [@./external/lib/b.usda@]", "delete references = @./external/lib/c.usda@", ""),
				"external/lib/b.usda": arcTo("prepend references = @./c.usda@"), "external/lib/c.usda": arcTo("")},
		},
		"search paths": {
			disk: files{"p/a.usda": uses("t.vdb", "./m.mdl", "OmniPBR.mdl"), "p/m.mdl": "mdl 1.8; import ::n::*;", "one/t.vdb": "1", "two/t.vdb": "2", "two/n.mdl": "mdl 1.8;"},
			opts: reach.CollectOptions{SearchPaths: []string{"one", "two"}},
			want: files{"a.usda": uses("./external/one/t.vdb", "./m.mdl", "OmniPBR.mdl"), "m.mdl": "mdl 1.8; import .::'external'::two::n::*;",
				"external/one/t.vdb": "1", "external/two/n.mdl": "mdl 1.8;"},
		},
		"a mapping and a guess": {
			disk: files{"p/a.usda": uses("omniverse://h/t.vdb", "Q:/old/u.vdb"), "lib/t.vdb": "1", "p/new/u.vdb": "2"},
			opts: reach.CollectOptions{Guess: true, Map: map[string]string{"omniverse://h/": "../lib"}},
			want: files{"a.usda": uses("./external/lib/t.vdb", "./new/u.vdb"), "external/lib/t.vdb": "1", "new/u.vdb": "2"},
		},
		"a MaterialX name beside the root": {
			disk: files{"p/a.usda": uses("../lib/m.mtlx"), "lib/m.mtlx": `<materialx><input type="filename" value="t/t.vdb"/></materialx>`, "p/t/t.vdb": "1"},
			want: files{"a.usda": uses("./external/lib/m.mtlx"), "external/lib/m.mtlx": `<materialx><input type="filename" value="t/t.vdb"/></materialx>`, "t/t.vdb": "1"},
		},
		"an entry of a usdz": {
			disk: files{"p/a.usda": uses("../lib/z.usdz[t/b.usda]"), "lib/z.usdz": testpack.Usdz("t/b.usda", uses())},
			want: files{"a.usda": uses("./external/lib/z.usdz[t/b.usda]"), "external/lib/z.usdz": testpack.Usdz("t/b.usda", uses())},
		},
		"a folder, and what is kept": {
			disk: files{"p/a.usda": uses("./cache"), "p/cache/deep/1.sim": "1", "p/cache/.env": "2", "p/LICENSE": "3"},
			opts: reach.CollectOptions{Options: reach.Options{Keep: []string{"LICENSE"}}},
			want: files{"a.usda": uses("./cache"), "cache/deep/1.sim": "1", "LICENSE": "3"},
		},
		"a kept layer, and kept hidden files": {
			disk: files{"p/a.usda": uses(), "p/.thumbs/a.txt": "1", "p/more/b[1].usda": uses("../../lib/t.vdb"), "lib/t.vdb": "2"},
			opts: reach.CollectOptions{Options: reach.Options{Keep: []string{".thumbs", "more/*.usda"}}},
			want: files{"a.usda": uses(), ".thumbs/a.txt": "1", "more/b[1].usda": uses("../external/lib/t.vdb"), "external/lib/t.vdb": "2"},
		},
		"a kept layer that lacks a file": {
			disk: files{"p/a.usda": uses(), "p/b[1].usda": uses("./t.vdb")}, opts: reach.CollectOptions{Options: reach.Options{Keep: []string{"b*"}}}, obstacle: "names no file",
		},
		"a kept link": {
			disk: files{"p/a.usda": uses(), "notes/plans.txt": "1"}, links: map[string]string{"p/LICENSE": "../notes/plans.txt"},
			opts: reach.CollectOptions{Options: reach.Options{Keep: []string{"LICENSE"}}}, obstacle: "may be private",
		},
		"a tile token in lower case": {
			disk: files{"p/a.usda": uses("./t.<udim>.vdb"), "p/t.1001.vdb": "1"}, want: files{"a.usda": uses("./t.<UDIM>.vdb"), "t.1001.vdb": "1"},
		},
		"links": {
			disk: files{"p/a.usda": uses("./t/t.vdb", "./u.vdb"), "lib/t.vdb": "1"}, links: map[string]string{"p/t": "../lib", "p/u.vdb": "../lib/t.vdb"},
			want: files{"a.usda": uses("./t/t.vdb", "./u.vdb"), "t/t.vdb": "1", "u.vdb": "1"},
		},
		"a missing file":     {disk: files{"p/a.usda": uses("../lib/t.vdb")}, obstacle: "names no file"},
		"a pointer":          {disk: files{"p/a.usda": uses("../lib/t.vdb"), "lib/t.vdb": testpack.Pointer}, obstacle: "Git LFS"},
		"a damaged layer":    {disk: files{"p/a.usda": uses("./b.usda"), "p/b.usda": "#usda 1.0\ndef"}, obstacle: "cannot be read"},
		"an unknown type":    {disk: files{"p/a.usda": uses("../notes/plans.txt"), "notes/plans.txt": "1"}, obstacle: "no known asset type"},
		"a hidden folder":    {disk: files{"p/a.usda": uses("../.private/t.vdb"), ".private/t.vdb": "1"}, obstacle: "hidden"},
		"a hidden file":      {disk: files{"p/a.usda": uses("./.env"), "p/.env": "1"}, obstacle: "hidden"},
		"a whole folder":     {disk: files{"p/a.usda": uses("../photos"), "photos/t.vdb": "1"}, obstacle: "whole folder"},
		"a link in disguise": {disk: files{"p/a.usda": uses("./t.vdb"), "notes/plans.txt": "1"}, links: map[string]string{"p/t.vdb": "../notes/plans.txt"}, obstacle: "no known asset type"},
		"a linked folder":    {disk: files{"p/a.usda": uses("./t/plans.txt"), "notes/plans.txt": "1"}, links: map[string]string{"p/t": "../notes"}, obstacle: "no known asset type"},
		"a wildcard": {
			disk: files{"p/a.usda": uses("`'../lib/t.${V}'`"), "lib/t.oak": "1", "lib/t.txt": "2"}, opts: reach.CollectOptions{Options: variable, Allow: []string{"*.oak"}},
			want: files{"a.usda": uses("`'./external/lib/t.${V}'`"), "external/lib/t.oak": "1"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			top, out := withTop(t, c.disk), filepath.Join(t.TempDir(), "out")
			for name, target := range c.links {
				testpack.Link(t, top, name, target)
			}
			t.Chdir(top)
			report, err := reach.Collect(t.Context(), c.opts, []string{"p/a.usda"}, out)
			testpack.Must(t, err)
			if c.obstacle != "" {
				left, _ := os.ReadDir(filepath.Dir(out))
				if report.Verdict == reach.Pass || len(left) > 0 || len(report.Obstacles) != 1 || !strings.Contains(report.Obstacles[0].Message, c.obstacle) {
					t.Errorf("%s, with %+v and %v", report.Verdict, report.Obstacles, left)
				}
			} else if report.Verdict != reach.Pass {
				t.Errorf("%+v", report.Obstacles)
			} else if diff := cmp.Diff(c.want, testpack.Snapshot(t, out)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestCollectEndsInLinksThatLoop(t *testing.T) {
	top := testpack.Dir(t, testpack.Files{"a.usda": testpack.Uses("./x/a.usda", "./y/a.usda")})
	testpack.Link(t, top, "x", ".")
	testpack.Link(t, top, "y", ".")
	report, err := reach.Collect(t.Context(), reach.CollectOptions{}, []string{filepath.Join(top, "a.usda")}, filepath.Join(t.TempDir(), "out"))
	if err != nil || report.Verdict != reach.Fail {
		t.Errorf("got %+v and %v", report, err)
	}
}

func TestCollectGivesTheSameBytesAnywhere(t *testing.T) {
	var archives []string
	for jobs := 1; jobs <= 2; jobs++ {
		top := withTop(t, testpack.Files{"p/z.usda": testpack.Uses("TOP/t.vdb", "../lib/a.usda"), "t.vdb": "1", "lib/a.usda": testpack.Uses("TOP/t.vdb")})
		opts := reach.CollectOptions{Options: reach.Options{Jobs: jobs}}
		_, err := reach.Collect(t.Context(), opts, []string{filepath.Join(top, "p/z.usda")}, filepath.Join(top, "out.usdz"))
		testpack.Must(t, err)
		archives = append(archives, testpack.Read(t, top, "out.usdz"))
	}
	if archives[0] != archives[1] || !strings.HasPrefix(archives[0][30:], "z.usda") {
		t.Errorf("got %q", archives)
	}
}
