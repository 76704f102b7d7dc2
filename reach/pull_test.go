package reach_test

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
	"github.com/usdreach/usdreach/internal/write"
	"github.com/usdreach/usdreach/reach"
)

// pullTo returns the report, the bytes that were downloaded, and the files that have their final names.
func pullTo(t *testing.T, address, dir string, roots ...string) (report *reach.PullReport, downloaded int64, named Files) {
	t.Helper()
	report, err := reach.Pull(t.Context(), reach.Options{Roots: roots}, address, dir)
	Must(t, err)
	for _, file := range report.Files {
		downloaded += file.Downloaded
	}
	if _, err := os.Stat(dir); err != nil {
		return report, downloaded, nil
	}
	named = Snapshot(t, dir)
	for name := range named {
		if strings.HasPrefix(name, ".usdreach-tmp-") && report.Verdict == reach.Incomplete {
			delete(named, name)
		}
	}
	return report, downloaded, named
}

func wantFiles(t *testing.T, got, want Files) {
	t.Helper()
	digests := func(files Files) map[string]Object {
		hashes := map[string]Object{}
		for name, content := range files {
			hashes[name] = Hash(content)
		}
		return hashes
	}
	wantEqual(t, "files", digests(got), digests(want))
}

func TestPull(t *testing.T) {
	sealed := chair().With(Files{"LICENSE": "terms"}).Sealed(testID, nil, "root.usda")
	onEachServer(t, sealed.Under("p").With(Files{"p.zip": Zip(sealed.Under("wrapper"))}), func(t *testing.T, server *testserver.Server, top string, _ bool) {
		for _, name := range []string{"/p", "/p.zip"} {
			dir := filepath.Join(t.TempDir(), "new", "p")
			report, _, files := pullTo(t, top+name, dir)
			wantFiles(t, files, sealed)
			wantEqual(t, "verdicts", []reach.Verdict{report.Verdict, verdictOfCheck(t, dir)}, []reach.Verdict{reach.Pass, reach.Pass})
			if again, downloaded, _ := pullTo(t, top+name, dir); again.Verdict != reach.Pass || downloaded > int64(len(sealed[Definition])) {
				t.Errorf("a second pull gives %s for %d bytes", again.Verdict, downloaded)
			}
			_, _, files = pullTo(t, top+name, t.TempDir(), "root.usda")
			wantFiles(t, files, chair())
		}
		_, _, files := pullTo(t, top+"/p/root.usda", t.TempDir())
		wantFiles(t, files, chair())
	})
}

func TestPullOneRobot(t *testing.T) {
	robot := Files{"robots/a/a.usda": Uses("../../shared/steel.exr", "./Skin.exr", "./none.exr"), "robots/a/skin.exr": "x", "shared/steel.exr": "y"}
	hub := testserver.NewHub(t, robot.With(chair().Under("robots/b")))
	report, _, files := pullTo(t, onHub, t.TempDir(), "robots/a/a.usda")
	wantFiles(t, files, robot)
	wantRules(t, report.Findings, "missing-dependency path-case")
	if len(hub.Requests("/robots/b/")) > 0 {
		t.Error("the other robot was read")
	}
	report, _, _ = pullTo(t, onHub, t.TempDir(), "robots/none.usda")
	wantRules(t, report.Findings, "root-missing")
}

func TestPullResumes(t *testing.T) {
	sealed := chair().Sealed(testID, nil, "root.usda")
	onEachServer(t, sealed, func(t *testing.T, server *testserver.Server, top string, _ bool) {
		for _, spoilPart := range []bool{false, true} {
			const part = 1 << 20
			dir := t.TempDir()
			server.Spoil(testserver.On("large", testserver.Always, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if span := r.Header.Get("Range"); len(span) > len("bytes=32768-2097151") {
					w.WriteHeader(http.StatusUnauthorized)
				} else {
					testserver.CutAfter(part)(w, r, next)
				}
			}))
			report, _, files := pullTo(t, top, dir)
			wantRules(t, report.Findings, "unreadable-file")
			wantFiles(t, files, sealed.Without("tex/large.exr"))
			for name, content := range Snapshot(t, dir) {
				if spoilPart && len(content) > part/2 {
					Write(t, dir, Files{name: "rot" + content[3:]})
				}
			}
			server.Spoil(nil)
			report, downloaded, files := pullTo(t, top, dir)
			wantFiles(t, files, sealed)
			if report.Verdict != reach.Pass || downloaded == 0 || (downloaded > part+10_000) != spoilPart {
				t.Errorf("the second run gives %s for %d bytes", report.Verdict, downloaded)
			}
		}
	})
}

func TestPullResumesWithoutDigests(t *testing.T) {
	files := Files{"root.usda": Uses("./a.exr", "./b.exr"), "a.exr": randomBytes(500_000), "b.exr": randomBytes(500_001)}
	web, dir := testserver.Web(t, files), t.TempDir()
	web.Spoil(testserver.On("b.exr", testserver.Always, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.HasPrefix(r.Header.Get("Range"), "bytes=0-") {
			next.ServeHTTP(w, r)
		} else {
			w.WriteHeader(http.StatusUnauthorized)
		}
	}))
	if report, _, _ := pullTo(t, web.URL+"/root.usda", dir); report.Verdict != reach.Incomplete {
		t.Fatal(report)
	}
	// The part of the old b.exr must not be continued with the new one.
	web.Spoil(nil)
	files["b.exr"] = strings.Repeat("x", 500_001)
	report, downloaded, got := pullTo(t, web.URL+"/root.usda", dir)
	if wantFiles(t, got, files); downloaded != 500_001 || report.Files[0].Verified {
		t.Errorf("%d bytes were downloaded: %+v", downloaded, report.Files)
	}
}

func TestWrongBytesGetNoName(t *testing.T) {
	sealed := chair().Sealed(testID, nil, "root.usda")
	changed := Files{"tex/oak.1001.exr": "FIRST", "tex/oak.1013.exr": "longer now", Roots: sealed[Roots] + " "}
	hub := testserver.NewHub(t, sealed.With(changed).Without("parts/a b.usda").Under("p").With(Files{"q/small": "right"}))
	hub.Files.Spoil(testserver.Answer(http.StatusOK, strings.Repeat("x", 2<<20)))
	report, _, files := pullTo(t, onHub+"/p", t.TempDir())
	wantRules(t, report.Findings, "bom-hash-mismatch bom-size-mismatch metadata-modified bom-missing-file unreadable-file")
	wantFiles(t, files, sealed.Without("tex/oak.1001.exr", "tex/oak.1013.exr", Roots, "parts/a b.usda", "tex/large.exr"))

	hub.Spoil(testserver.On("resolve-cache", testserver.Always, testserver.Answer(http.StatusOK, "wrong")))
	report, _, files = pullTo(t, onHub+"/q", t.TempDir())
	wantRules(t, report.Findings, "unreadable-file")
	wantFiles(t, files, nil)

	// Without its BOM, nothing in a package can be verified.
	hub.Spoil(testserver.On("bom.json", testserver.Always, testserver.Answer(http.StatusForbidden, "")))
	report, _, files = pullTo(t, onHub+"/p", t.TempDir())
	wantRules(t, report.Findings, "unreadable-file")
	wantFiles(t, files, nil)
}

func TestPullReplacesNothing(t *testing.T) {
	served := Files{"root.usda": Uses("./same.exr", "./edited.exr", "./folder.exr"), "same.exr": "same", "edited.exr": "theirs", "folder.exr": "x"}
	onEachServer(t, served, func(t *testing.T, _ *testserver.Server, top string, _ bool) {
		mine := Files{"same.exr": "same", "edited.exr": "my own", "folder.exr/notes": "", "other": ""}
		report, _, files := pullTo(t, top+"/root.usda", Dir(t, mine))
		wantRules(t, report.Findings, "name-collision name-collision")
		wantFiles(t, files, mine.With(Files{"root.usda": served["root.usda"]}))
	})
}

func TestPullStaysInItsFolder(t *testing.T) {
	climbing := set(BOM, "items", []Object{{"relative_path": "../out", "size": 1, "hash": Hash("x")}})
	hostile := Files{"ok": "", ".GIT/hooks/x": "x", ".usdreach-tmp-pull/done": "x", "../out": "x", "/abs": "x"}
	hub := testserver.NewHub(t, Files{"p/ok": ""})
	hub.Spoil(testserver.On("/tree/", 1, testserver.Answer(http.StatusOK, `[{"type": "file", "path": "p/ok"}, {"type": "file", "path": "p/../out"}, {"type": "file", "path": "out"}]`)))
	web := testserver.Web(t, pack(emptyLayer).Sealed(testID, climbing).Under("p").With(Files{"out": "x", "a.zip": Zip(hostile), "link.zip": Zip(Files{"link/out": "x"})}))
	for address, want := range map[string]string{onHub + "/p": "unreadable-file", web.URL + "/p/": "bom-path", web.URL + "/a.zip": "archive-invalid name-collision name-collision"} {
		top := t.TempDir()
		report, _, _ := pullTo(t, address, filepath.Join(top, "in"))
		wantRules(t, report.Findings, want)
		for name := range Snapshot(t, top) {
			if !strings.HasPrefix(name, "in/") || strings.Contains(name, "GIT") {
				t.Errorf("%s wrote %s", address, name)
			}
		}
	}
	top := Dir(t, Files{"in/keep": "", "elsewhere/keep": ""})
	Link(t, top, "in/link", "../elsewhere")
	if _, err := reach.Pull(t.Context(), reach.Options{}, web.URL+"/link.zip", filepath.Join(top, "in")); err == nil || len(web.Requests("/out")) > 0 {
		t.Errorf("got %v, or the server was asked for what lies outside", err)
	}
	wantFiles(t, Snapshot(t, filepath.Join(top, "elsewhere")), Files{"keep": ""})
}

func TestPullUsage(t *testing.T) {
	testserver.NewHub(t, chair())
	dir := Dir(t, Files{"file": ""})
	for want, arguments := range map[string][2]string{
		"--to": {onHub, ""}, "is no URL": {dir, dir}, "not a folder": {onHub, filepath.Join(dir, "file")}, "does not exist": {onHub + "/none", dir},
	} {
		_, err := reach.Pull(t.Context(), reach.Options{}, arguments[0], arguments[1])
		wantUsageError(t, err, want)
	}
}

func TestPullIsAloneInItsFolderAndStops(t *testing.T) {
	hub, dir := testserver.NewHub(t, chair()), t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	second := make(chan error, 1)
	hub.Files.Spoil(testserver.On("", 1, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		_, err := reach.Pull(t.Context(), reach.Options{}, onHub, dir)
		second <- err
		interrupt()
	}))
	if _, err := reach.Pull(ctx, reach.Options{}, onHub, dir); !errors.Is(err, context.Canceled) || !errors.Is(<-second, write.ErrBusy) {
		t.Errorf("the first run gives %v, or the second was let in", err)
	}
	_, _, files := pullTo(t, onHub, dir)
	wantFiles(t, files, chair())
}
