package main

import (
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
)

func TestNoOutputHoldsASecret(t *testing.T) {
	files := sealed(crate(), nil).With(testpack.Files{"crate.usda": crateLayer("./none.png"), "large.exr": strings.Repeat("x", 99_000)})
	files = files.Under("p").With(testpack.Files{"p.zip": testpack.Zip(files), "notes.txt": "text"})
	hub, web := testserver.NewHub(t, files), testserver.Web(t, files)
	t.Setenv("HF_TOKEN", "hf_SECRET")
	t.Chdir(t.TempDir())
	signed := func(name string) string {
		return strings.Replace(web.URL, "//", "//me:SECRET@", 1) + name + "?sig=SECRET"
	}
	addresses := []string{signed("/p/"), signed("/p.zip"), signed("/p/crate.usda"), signed("/notes.txt"), signed("/none.usd"), "hf://" + testserver.Repository + "/p"}
	for _, fault := range []testserver.Fault{nil, testserver.Answer(403, "SECRET", "X-Error-Message", "SECRET"), testserver.Answer(302, "", "Location", "/?SECRET")} {
		web.Spoil(fault)
		hub.Files.Spoil(fault)
		for _, c := range commands() {
			if c.fewest == 0 || !c.walks && c.name != "refs" && c.name != "diff" {
				continue
			}
			for _, address := range addresses {
				for _, format := range c.formats {
					args := []string{c.name, address, "--format", format}
					args = append(args, map[string][]string{"why": {"none"}, "diff": {address}, "check": {"--read-all"}}[c.name]...)
					if strings.Contains(c.operands, "--to") {
						args = append(args, "--to", t.TempDir()+"/out")
					}
					var out strings.Builder
					code := run(t.Context(), args, &out, &out)
					if text := out.String(); strings.Contains(text, "SECRET") || strings.Contains(text, testserver.Signature) || text == "" && code != 0 {
						t.Errorf("%v gives exit code %d and:\n%.1000s", args, code, text)
					}
				}
			}
		}
	}
}

func TestPullSaysWhatArrived(t *testing.T) {
	testserver.NewHub(t, testpack.Files{"a.usda": "#usda 1.0\n", "b.txt": "text"})
	t.Chdir(t.TempDir())
	for _, downloaded := range []string{"14 bytes", "0 bytes"} {
		var out strings.Builder
		want := "PASS out holds 2 files (14 bytes) of hf://datasets/acme/props: all verified by digest. Downloaded " + downloaded + ".\n"
		if code := run(t.Context(), []string{"pull", "hf://" + testserver.Repository, "--to", "out"}, &out, &out); code != 0 || out.String() != want {
			t.Errorf("exit code %d, and %q", code, out.String())
		}
	}
}
