package reach_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
	"github.com/usdreach/usdreach/reach"
)

const onHub = "hf://" + testserver.Repository

func randomBytes(size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
	return string(data)
}

// chair has a layer in a folder, tiles with a gap, and one large file.
func chair() Files {
	return Files{
		"root.usda": references("./parts/a b.usda"), "parts/a b.usda": Uses("../tex/oak.<UDIM>.exr", "../tex/large.exr"),
		"tex/oak.1001.exr": "first", "tex/oak.1013.exr": "second", "tex/large.exr": randomBytes(2 << 20),
	}
}

// onEachServer serves some files. Of the hub it gives the host of the large ones.
func onEachServer(t *testing.T, files Files, test func(t *testing.T, server *testserver.Server, top string, lists bool)) {
	t.Run("hub", func(t *testing.T) { test(t, testserver.NewHub(t, files).Files, onHub, true) })
	t.Run("s3", func(t *testing.T) { test(t, testserver.S3(t, Dir(t, files.Under("bucket"))), "s3://bucket", true) })
	t.Run("nginx", func(t *testing.T) {
		server := testserver.Nginx(t, Dir(t, files))
		test(t, server, server.URL, false)
	})
}

// partCaveats returns the notes on what was not verified, and takes them and the package's place out of it.
func partCaveats(p *reach.Package) (caveats string) {
	p.Path, p.Base, p.Findings = "", "", slices.DeleteFunc(p.Findings, func(f reach.Finding) bool {
		if f.Rule == "not-verified" {
			caveats += f.Message + "\n"
		}
		return f.Rule == "not-verified"
	})
	return caveats
}

func TestURLsGiveWhatTheDiskGives(t *testing.T) {
	sealed := chair().Sealed(testID, nil, "root.usda")
	files := sealed.Under("good").With(
		sealed.With(Files{"tex/oak.1001.exr": "FIRST", "tex/large.exr": randomBytes(2<<20 + 1)[1:]}).Under("changed"),
		sealed.Without("tex/oak.1013.exr", "tex/large.exr").Under("short"),
		Files{"good.zip": Zip(sealed), "a.usdz": Usdz("root.usda", Uses("t.exr", "none.exr"), "t.exr", randomBytes(99_000), "spare.exr", "x")},
	)
	dir := Dir(t, files)
	onEachServer(t, files, func(t *testing.T, _ *testserver.Server, top string, _ bool) {
		for _, name := range []string{"good", "changed", "short/" + Definition, "good.zip", "a.usdz", "good/root.usda", "short/root.usda"} {
			for _, examine := range []func(*testing.T, reach.Options, string) reach.Package{checkOne, auditOne} {
				want, got := examine(t, reach.Options{}, filepath.Join(dir, name)), examine(t, reach.Options{}, top+"/"+name)
				if wantPath := top + "/" + strings.TrimSuffix(name, "/"+Definition); got.Path != wantPath {
					t.Errorf("%s is shown as %s", wantPath, got.Path)
				}
				partCaveats(&want)
				partCaveats(&got)
				wantEqual(t, name, got, want)
			}
		}
		refs, err := reach.Refs(t.Context(), reach.Options{}, top+"/a.usdz")
		Must(t, err)
		why, err := reach.Why(t.Context(), reach.Options{}, top+"/good", "tex/oak.1013.exr")
		Must(t, err)
		roots, err := reach.InferRoots(t.Context(), reach.RootsOptions{}, top+"/good")
		Must(t, err)
		diff, err := reach.Diff(t.Context(), reach.Options{}, filepath.Join(dir, "good"), top+"/changed")
		Must(t, err)
		wantEqual(t, "refs, chain, roots, changes", []int{len(refs.Files[0].Refs), len(why.Chain), len(roots.Roots), len(diff.Files.Changed)}, []int{2, 2, 1, 2})
		_, err = reach.Seal(t.Context(), reach.SealOptions{}, top+"/good")
		wantUsageError(t, err, "is not on disk")
	})
}

func TestAuditDownloadsNoTexture(t *testing.T) {
	files := chair().Sealed(testID, nil, "root.usda")
	onEachServer(t, files.Under("p").With(Files{"p.zip": Zip(files)}), func(t *testing.T, server *testserver.Server, top string, _ bool) {
		for _, name := range []string{"/p", "/p/root.usda", "/p.zip"} {
			server.Sent.Store(0)
			p := auditOne(t, reach.Options{}, top+name)
			if sent := server.Sent.Load(); p.Verdict != reach.Pass || sent > 300_000 {
				t.Errorf("%s gives %s for %d bytes", name, p.Verdict, sent)
			}
		}
	})
}

func TestReportSaysWhatItRestsOn(t *testing.T) {
	files := chair().Sealed(testID, nil, "root.usda")
	hub := testserver.NewHub(t, files)
	hub.Files.Spoil(testserver.Answer(http.StatusOK, randomBytes(2<<20 + 1)[1:]))
	trusting := checkOne(t, reach.Options{Strict: true}, onHub)
	if caveats := partCaveats(&trusting); trusting.Verdict != reach.Pass || !strings.Contains(caveats, "1 file was taken from the listing") {
		t.Errorf("got %s, with %q", trusting.Verdict, caveats)
	}
	reading := checkOne(t, reach.Options{ReadAll: true}, onHub)
	wantRules(t, reading.Findings, "bom-hash-mismatch")
	wantEqual(t, "caveats", partCaveats(&reading), "")

	web := testserver.Web(t, files.With(Files{"unlisted.exr": "x"}).Under("p").With(files.Without(BOM).Under("hidden")))
	blind := checkOne(t, reach.Options{}, web.URL+"/p/"+Definition)
	if caveats := partCaveats(&blind); blind.Verdict != reach.Pass || !strings.Contains(caveats, "BOM does not list cannot be seen") {
		t.Errorf("got %s, with %q", blind.Verdict, caveats)
	}
	wantRules(t, checkOne(t, reach.Options{}, web.URL+"/hidden/").Findings, "unreadable-file")
	_, err := reach.Check(t.Context(), reach.Options{}, web.URL+"/p/tex/")
	wantUsageError(t, err, "lists no folder")
}

func TestNeededEntriesAreVerified(t *testing.T) {
	// Both files are spoilt past what a look at their ends would read.
	spoil := strings.NewReplacer("MARK", "mark").Replace
	large := randomBytes(99_000) + "MARK" + randomBytes(99_000)
	stored := spoil(Usdz("root.usda", Uses("./a.exr"), "a.exr", large, "spare.exr", large))
	files := Files{"a.zip": stored, "a.usdz": stored}
	dir, web := Dir(t, files), testserver.Web(t, files)
	for _, c := range []struct {
		path            string
		readAll         bool
		damaged, caveat string
	}{
		{filepath.Join(dir, "a.zip"), false, "a.exr", ""},
		{filepath.Join(dir, "a.usdz"), false, "", ""},
		{filepath.Join(dir, "a.usdz"), true, "a.usdz[a.exr]", ""},
		{web.URL + "/a.zip", false, "", "1 needed file of the zip could still be damaged, as only parts were downloaded\n"},
		{web.URL + "/a.zip", true, "a.exr", ""},
	} {
		p, damaged := auditOne(t, reach.Options{ReadAll: c.readAll}, c.path), ""
		for _, f := range p.Findings {
			if f.Rule == "unreadable-file" && strings.Contains(f.Message, "CRC") {
				damaged += f.File
			}
		}
		wantEqual(t, c.path, []string{damaged, partCaveats(&p)}, []string{c.damaged, c.caveat})
	}
}

func TestFailingServerNeverPasses(t *testing.T) {
	files := chair().Sealed(testID, nil, "root.usda")
	hub, web := testserver.NewHub(t, files.Under("p").With(Files{"p.zip": Zip(files)})), testserver.Web(t, files.Under("p"))
	for address, server := range map[string]*testserver.Server{onHub + "/p": hub.Server, onHub + "/p.zip": hub.Files, web.URL + "/p": web, web.URL + "/p/root.usda": web} {
		// The token expires after each number of requests in turn, until the run no longer meets that.
		for allowed, met := int64(0), true; met; allowed++ {
			var asked, refused atomic.Int64
			server.Spoil(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if strings.Contains(r.URL.Path, "oak.1") && !strings.Contains(r.URL.Path, "oak.100") || asked.Add(1) <= allowed {
					next.ServeHTTP(w, r)
				} else {
					refused.Add(1)
					w.WriteHeader(http.StatusUnauthorized)
				}
			})
			report, err := reach.Check(t.Context(), reach.Options{ReadAll: true}, address)
			Must(t, err)
			text, _ := json.Marshal(report)
			if met = refused.Load() > 0; met && (report.Verdict != reach.Incomplete || !strings.Contains(string(text), "401")) || !met && report.Verdict != reach.Pass {
				t.Fatalf("%s, after %d requests: %s", address, allowed, text)
			}
		}
		server.Spoil(nil)
	}
}

func TestRemoteCatalogueIsListedOnce(t *testing.T) {
	files := Files{"zips/z.zip": Zip(sealedAs("com.example.z.1")), "stray.usda": emptyLayer}
	for i := range 30 {
		files = files.With(sealedAs(fmt.Sprint("com.example.p.", i%29)).Under(fmt.Sprint("props/p", i)))
	}
	hub := testserver.NewHub(t, files)
	crowded := awaitCrowd(hub.Server, "packaging.json")
	report, err := reach.Check(t.Context(), reach.Options{}, onHub)
	Must(t, err)
	var findings []reach.Finding
	for _, p := range report.Packages {
		findings = append(findings, p.Findings...)
	}
	wantRules(t, findings, "package-id-duplicate definition-missing(w)")
	wantEqual(t, "packages, listings, many requests at once", []any{len(report.Packages), len(hub.Requests("/tree/")), crowded.Load()}, []any{32, 1, true})
}

// awaitCrowd holds the requests with some text until there are twenty at once, however few the cores.
func awaitCrowd(server *testserver.Server, text string) (crowded *atomic.Bool) {
	var waiting atomic.Int64
	crowded, patience := new(atomic.Bool), time.Now().Add(time.Minute)
	server.Spoil(testserver.On(text, testserver.Always, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		defer waiting.Add(-1)
		if waiting.Add(1) >= 20 {
			crowded.Store(true)
		}
		for !crowded.Load() && time.Now().Before(patience) {
			time.Sleep(time.Millisecond)
		}
		next.ServeHTTP(w, r)
	}))
	return crowded
}

func TestTexturesAreLookedAtSideBySide(t *testing.T) {
	var names []string
	for i := range 30 {
		names = append(names, fmt.Sprintf("./t%d.exr", i))
	}
	files := Files{"root.usda": Uses(names...)}
	for _, name := range names {
		files[name[2:]] = "pixels"
	}
	crowded := awaitCrowd(testserver.NewHub(t, files).Server, ".exr")
	if _, err := reach.Audit(t.Context(), reach.Options{}, onHub); err != nil || !crowded.Load() {
		t.Errorf("they were asked for one after another: %v", err)
	}
}

func TestPathsInFilesAreNeverContacted(t *testing.T) {
	other := testserver.Web(t, Files{"a.usda": emptyLayer})
	web := testserver.Web(t, Files{"d/root.usda": references(other.URL+"/a.usda", "../above.usda", "/top.usda")})
	wantRules(t, auditOne(t, reach.Options{}, web.URL+"/d/root.usda").Findings, "path-remote path-escapes path-absolute")
	if len(other.Requests("")) > 0 || len(web.Requests("/d/")) != len(web.Requests("")) {
		t.Error("a server was asked for what lies outside the folder given")
	}
}
