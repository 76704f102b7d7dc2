package reach_test

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func arcTo(metadata string) string { return testpack.Layer(`defaultPrim = "A"`, metadata, "") }

// withTop puts the folder's own path where a file says TOP.
func withTop(t *testing.T, files testpack.Files) string {
	dir := t.TempDir()
	for name, content := range files {
		testpack.Write(t, dir, testpack.Files{name: strings.ReplaceAll(content, "TOP", filepath.ToSlash(dir))})
	}
	return dir
}

// picture is any file's content. It is no picture's, so the tests use a type whose bytes are not judged.
const picture = "voxels"

func TestFix(t *testing.T) {
	type files = testpack.Files
	uses := testpack.Uses
	for name, c := range map[string]struct {
		before, changed files
		opts            reach.FixOptions
		skipped         string
		fails           bool
	}{
		"sure changes": {
			before:  files{"a.usda": uses("./T/a.vdb", `.\t\b.vdb`, "t/c.vdb", "TOP/t/d.vdb"), "t/a.vdb": picture, "t/b.vdb": picture, "t/c.vdb": picture, "t/d.vdb": picture},
			changed: files{"a.usda": uses("./t/a.vdb", "./t/b.vdb", "./t/c.vdb", "./t/d.vdb")},
		},
		"layers that a change brings in": {
			before:  files{"a.usda": uses("TOP/s/b.usda"), "s/b.usda": uses("TOP/c.usda"), "c.usda": "\xef\xbb\xbf" + uses("./D.vdb"), "d.vdb": picture},
			changed: files{"a.usda": uses("./s/b.usda"), "s/b.usda": uses("../c.usda"), "c.usda": uses("./d.vdb")},
			opts:    reach.FixOptions{Options: reach.Options{Roots: []string{"a.usda"}}},
		},
		"a tile token in lower case": {
			before: files{"a.usda": uses("./T.<udim>.vdb"), "t.1001.vdb": picture}, changed: files{"a.usda": uses("./t.<UDIM>.vdb")},
		},
		"no guess unasked": {before: files{"a.usda": uses("D:/x/a.vdb"), "t/a.vdb": picture}, fails: true},
		"a guess": {
			before: files{"a.usda": uses("D:/x/a.vdb"), "t/a.vdb": picture}, changed: files{"a.usda": uses("./t/a.vdb")}, opts: reach.FixOptions{Guess: true},
		},
		"a guess of the layer itself": {
			before:  files{"s/a.usda": arcTo("references = [@D:/s/a.usda@</B>, @D:/lib/a.usda@]")},
			changed: files{"s/a.usda": arcTo("references = [@./a.usda@</B>, @D:/lib/a.usda@]")}, opts: reach.FixOptions{Guess: true}, fails: true,
		},
		"no guess between two": {before: files{"a.usda": uses("D:/x/a.vdb"), "t/a.vdb": picture, "u/a.vdb": picture}, opts: reach.FixOptions{Guess: true}, fails: true},
		"a mapping, and then the case": {
			before:  files{"s/a.usda": uses("omniverse://h/T/a.vdb", "`'omniverse://h/t/${V}.vdb'`"), "t/a.vdb": picture},
			changed: files{"s/a.usda": uses("../t/a.vdb", "`'../t/${V}.vdb'`")},
			opts:    reach.FixOptions{Options: reach.Options{Variables: map[string]string{"V": "a"}}, Map: map[string]string{"omniverse://h": "."}},
		},
		"a mapping to nothing": {
			before: files{"a.usda": uses("S:/a.vdb"), "t/a.vdb": picture}, opts: reach.FixOptions{Map: map[string]string{"S:/": "typo"}},
			skipped: "there is no such file", fails: true,
		},
		"an expression's folder": {
			before:  files{"a.usda": uses("`'./T/${V}.vdb'`"), "t/a.vdb": picture},
			changed: files{"a.usda": uses("`'./t/${V}.vdb'`")},
			opts:    reach.FixOptions{Options: reach.Options{Variables: map[string]string{"V": "a"}}},
		},
		"a deleted reference": {
			before: files{
				"a.usda":   testpack.Layer("subLayers = [@./s/b.usda@]", "delete references = [@./s/C.usda@, @./C.usda@]", ""),
				"s/b.usda": arcTo("prepend references = @./C.usda@"), "s/c.usda": arcTo(""),
			},
			changed: files{
				"a.usda":   testpack.Layer("subLayers = [@./s/b.usda@]", "delete references = [@./s/c.usda@, @./C.usda@]", ""),
				"s/b.usda": arcTo("prepend references = @./c.usda@"),
			},
		},
		"a deleted reference that cannot follow": {
			before: files{
				"a.usda": testpack.Layer("subLayers = [@./b.usda@]", "delete references = @./C.usda@", "# \xd6\xd0\xce\xc4"),
				"b.usda": arcTo("prepend references = @./C.usda@"), "c.usda": arcTo(""),
			},
			skipped: "a.usda deletes it", fails: true,
		},
		"materials and meshes": {
			before: files{
				"a.usda": uses("./m.mdl", "./m.mtlx", "./m.gltf", "./m.obj"), "t/a b.vdb": picture,
				"m.mdl":  `mdl 1.7; const texture_2d T = texture_2d("./T/a b.vdb");`,
				"m.mtlx": `<materialx fileprefix="T/"><input type="filename" value="a b.vdb"/></materialx>`,
				"m.gltf": `{"images": [{"uri": "T/a%20b.vdb"}]}`, "m.obj": "mtllib n.mtl M.mtl\n", "n.mtl": "#\n", "m.mtl": `map_Kd t\a b.vdb`,
			},
			changed: files{
				"m.mdl":  `mdl 1.7; const texture_2d T = texture_2d("./t/a b.vdb");`,
				"m.mtlx": `<materialx fileprefix="t/"><input type="filename" value="a b.vdb"/></materialx>`,
				"m.gltf": `{"images": [{"uri": "t/a%20b.vdb"}]}`, "m.obj": "mtllib n.mtl m.mtl\n", "m.mtl": `map_Kd t/a b.vdb`,
			},
		},
		"a search path that depends on the root": {
			before:  files{"x/a.usda": uses("../s.usda"), "y/a.usda": uses("../s.usda"), "s.usda": uses("t.vdb"), "x/t.vdb": picture, "y/t.vdb": picture},
			skipped: "it names different files",
		},
		"an ignored rule": {
			before: files{"a.usda": uses("a.vdb"), "a.vdb": picture}, opts: reach.FixOptions{Options: reach.Options{Ignore: []string{"path-unanchored"}}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := withTop(t, c.before)
			before := testpack.Snapshot(t, dir)
			listed, err := reach.FixPaths(t.Context(), c.opts, dir)
			testpack.Must(t, err)
			if !cmp.Equal(before, testpack.Snapshot(t, dir)) || (listed.Verdict == reach.Fail) != (c.fails || c.changed != nil) {
				t.Errorf("without Write, it wrote or gave the verdict %s", listed.Verdict)
			}
			c.opts.Write = true
			for range 2 {
				made, err := reach.FixPaths(t.Context(), c.opts, dir)
				testpack.Must(t, err)
				if diff := cmp.Diff(before.With(c.changed), testpack.Snapshot(t, dir)); diff != "" || (made.Verdict == reach.Fail) != c.fails {
					t.Fatalf("%s, with %+v and %+v (-want +got):\n%s", made.Verdict, made.Skipped, made.Package.Findings, diff)
				}
				if skipped := made.Skipped; (len(skipped) > 0) != (c.skipped != "") || c.skipped != "" && !strings.HasPrefix(skipped[len(skipped)-1].Obstacle, c.skipped) {
					t.Errorf("it skipped %+v, want %q", skipped, c.skipped)
				}
			}
		})
	}
}

func TestFixInsideAUsdz(t *testing.T) {
	inner := testpack.Usdz("b.usda", testpack.Uses("./T.vdb"), "t.vdb", picture)
	dir := testpack.Dir(t, testpack.Files{"a.usdz": testpack.Usdz("z.usda", testpack.Uses("in.usdz"), "in.usdz", inner)})
	made, err := reach.FixPaths(t.Context(), reach.FixOptions{Write: true}, filepath.Join(dir, "a.usdz"))
	testpack.Must(t, err)
	after, err := reach.Audit(t.Context(), reach.Options{}, dir)
	testpack.Must(t, err)
	if len(made.Changes) != 2 || made.Changes[0].File != "a.usdz[in.usdz[b.usda]]" || slices.ContainsFunc(after.Packages[0].Findings, isAboutPathOrArchive) {
		t.Errorf("got %+v, and then %+v", made.Changes, after.Packages[0].Findings)
	}
}

func isAboutPathOrArchive(f reach.Finding) bool {
	return f.Spec == "AA.001" || f.Rule == "archive-invalid"
}

func TestFixKeepsModesAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes")
	}
	faulty := testpack.Uses("./T.vdb")
	top := testpack.Dir(t, testpack.Files{"p/a.usda": testpack.Uses("./T.vdb", "./out.usda"), "p/t.vdb": picture, "library.usda": faulty})
	testpack.Link(t, top, "p/out.usda", "../library.usda")
	testpack.Must(t, os.Chmod(filepath.Join(top, "p/a.usda"), 0o464))
	made, err := reach.FixPaths(t.Context(), reach.FixOptions{Options: reach.Options{FollowSymlinks: true}, Write: true}, filepath.Join(top, "p"))
	testpack.Must(t, err)
	if len(made.Changes) != 1 || len(made.Skipped) != 1 || testpack.Read(t, top, "p/out.usda") != faulty {
		t.Errorf("it made %+v, and skipped %+v", made.Changes, made.Skipped)
	}
	if info, err := os.Stat(filepath.Join(top, "p/a.usda")); err != nil || info.Mode() != 0o464 {
		t.Errorf("got the mode %v, and %v", info.Mode(), err)
	}
}

func TestFixListsButNeverWritesAnFS(t *testing.T) {
	opts := reach.FixOptions{Options: reach.Options{FS: fstest.MapFS{"a.usda": {Data: []byte(testpack.Uses("t.vdb"))}, "t.vdb": {Data: []byte(picture)}}}}
	if listed, err := reach.FixPaths(t.Context(), opts, "."); err != nil || len(listed.Changes) != 1 {
		t.Errorf("got %+v and %v", listed, err)
	}
	opts.Write = true
	if _, err := reach.FixPaths(t.Context(), opts, "."); err == nil {
		t.Error("it wrote")
	}
}
