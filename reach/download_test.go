package reach_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
	"github.com/usdreach/usdreach/reach"
)

// collectWith collects a root layer, and returns the new package's files if there is one.
func collectWith(t *testing.T, root string, prefixes ...string) (*reach.CollectReport, Files, error) {
	out := filepath.Join(t.TempDir(), "out")
	report, err := reach.Collect(t.Context(), reach.CollectOptions{Download: prefixes}, []string{filepath.Join(Dir(t, Files{"p/a.usda": root}), "p/a.usda")}, out)
	if _, absent := os.Stat(out); absent != nil {
		return report, nil, err
	}
	return report, Snapshot(t, out), err
}

func TestCollectDownloads(t *testing.T) {
	library := Files{
		"wood/Oak.mdl":       `mdl 1.7; import .::base_wood::*; import ::df::*; export const texture_2d t = texture_2d("./maps/oak bark.exr");`,
		"wood/base_wood.mdl": "mdl 1.7;", "wood/maps/oak bark.exr": randomBytes(200_000),
		"props/b.usda": Uses("../tiles/t.<UDIM>.exr"), "tiles/t.1001.exr": "first", "tiles/t.1012.exr": "second",
	}
	onEachServer(t, library.With(Files{"wood/spare.exr": "x"}).Under("x/lib"), func(t *testing.T, _ *testserver.Server, top string, _ bool) {
		report, files, err := collectWith(t, Uses(top+"/x/lib/wood/Oak.mdl", top+"/x/lib/props/b.usda"), top+"/x/lib")
		Must(t, err)
		wantRules(t, append(report.Obstacles, report.Findings...), "")
		wantFiles(t, files, library.Under("external/lib").With(Files{"a.usda": Uses("./external/lib/wood/Oak.mdl", "./external/lib/props/b.usda")}))
		wantEqual(t, "a source", report.Files[1].Source, top+"/x/lib/props/b.usda")
	})
}

func TestDownloadedFilesNameFurtherURLs(t *testing.T) {
	other := testserver.Web(t, Files{"maps/a b.exr": "far"})
	web := testserver.Web(t, Files{"lib/b.usda": Uses(other.URL+"/maps/a%20b.exr?sig=1", "/lib/c.exr"), "lib/c.exr": "near"})
	_, files, err := collectWith(t, Uses(web.URL+"/lib/b.usda"), web.URL+"/lib/", other.URL)
	Must(t, err)
	wantFiles(t, files, Files{
		"a.usda": Uses("./external/lib/b.usda"), "external/lib/b.usda": Uses("../maps/a b.exr", "./c.exr"), "external/lib/c.exr": "near", "external/maps/a b.exr": "far",
	})
	wantEqual(t, "requests with the query", len(other.Requests("sig=1")), 1)
}

func TestDownloadKeepsToItsPrefixes(t *testing.T) {
	secret := filepath.ToSlash(filepath.Join(Dir(t, Files{"photo.exr": "private"}), "photo.exr"))
	other := testserver.Web(t, Files{"a.exr": "x"})
	web := testserver.Web(t, Files{
		"private/a.exr": "x", "lib/up.usda": Uses("../private/a.exr"), "lib/away.usda": Uses(other.URL + "/a.exr"),
		"lib/climb.usda": Uses("../.." + secret), "lib/file.usda": Uses("file://" + secret), "lib/cut.exr": randomBytes(99_000),
	})
	if report, files, _ := collectWith(t, Uses(web.URL+"/lib/up.usda")); files != nil || !strings.Contains(report.Obstacles[0].Hint, "--download") || len(web.Requests("")) > 0 {
		t.Errorf("without the flag: %+v", report.Obstacles)
	}
	for name, want := range map[string]string{
		"lib/up.usda": "missing-dependency", "lib/away.usda": "path-remote", "lib/climb.usda": "path-escapes", "lib/file.usda": "path-escapes",
		"lib/none.exr": "missing-dependency", "lib/../private/a.exr": "path-remote", "lib/%2e%2e/private/a.exr": "path-remote", "libs/a.exr": "path-remote",
	} {
		report, files, err := collectWith(t, Uses(web.URL+"/"+name), web.URL+"/lib")
		Must(t, err)
		if wantRules(t, report.Obstacles, want); files != nil || strings.HasSuffix(name, ".usda") && report.Obstacles[0].File != web.URL+"/"+name {
			t.Errorf("%s: %+v", name, report.Obstacles)
		}
	}
	for want, fault := range map[string]testserver.Fault{
		"does not allow": testserver.Answer(http.StatusFound, "", "Location", other.URL+"/a.exr"), "401": testserver.Answer(http.StatusUnauthorized, ""),
	} {
		web.Spoil(fault)
		if _, files, err := collectWith(t, Uses(web.URL+"/lib/cut.exr"), web.URL+"/lib"); files != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	// To learn how a server refuses a name, only an allowed one is asked.
	web.Spoil(testserver.Answer(http.StatusForbidden, ""))
	if _, _, err := collectWith(t, Uses(web.URL+"/lib/cut.exr"), web.URL+"/lib/cut.exr"); err == nil || len(web.Requests("absent")) > 0 {
		t.Errorf("with one file allowed: %v", err)
	}
	if len(other.Requests("")) > 0 || len(web.Requests("/lib/")) != len(web.Requests("")) {
		t.Error("what lies outside the prefix was contacted")
	}
	_, _, err := collectWith(t, emptyLayer, "example.com/lib")
	wantUsageError(t, err, "is no https://")
}
