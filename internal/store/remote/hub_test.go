package remote

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
)

const props = "hf://" + testserver.Repository

var oddNames = testpack.Files{"a b/é#1?.png": noise(testserver.LargeFile), "a b/c/100%+@.usda": "layer", ".metadata/x": "", "top": "small"}

func TestHubListsInPages(t *testing.T) {
	hub := testserver.NewHub(t, testpack.Files{"old": ""})
	hub.PageSize = 2
	hub.Commit("refs/pr/4", oddNames.Under("p/q").With(testpack.Files{"p/qq": ""}))
	for _, address := range []string{props + "@refs/pr/4/p/q", props + "@refs%2Fpr%2F4/p/q/", hub.URL + "/" + testserver.Repository + "/tree/refs%2Fpr%2F4/p/q?x=y"} {
		wantDownload(t, address, oddNames)
	}
	for _, address := range []string{props + "@none", props + "/none"} {
		if _, err := download(t, address); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s gives %v", address, err)
		}
	}
}

func TestHubPinsOneCommit(t *testing.T) {
	hub := testserver.NewHub(t, testpack.Files{"a.usd": "first", "b.usd": "first"})
	c := newClient(t, Options{})
	a := fileAt(t, c, props+"/a.usd")
	hub.Commit("main", testpack.Files{"a.usd": "later", "b.usd": "later"})
	first, _ := a.ReadAll(9)
	if second, _ := fileAt(t, c, props+"/b.usd").ReadAll(9); string(first)+string(second) != "firstfirst" {
		t.Errorf("got %q and %q", first, second)
	}
}

func TestHubListingFaults(t *testing.T) {
	hub := testserver.NewHub(t, testpack.Files{"a": "", "b": "", "c": ""})
	hub.PageSize = 1
	file := func(name string) string { return `[{"type": "file", "path": "` + name + `"}]` }
	for want, fault := range map[string]testserver.Fault{
		"is empty":                  testserver.On("/tree/", 1, testserver.Answer(200, "[]")),
		"has no end":                testserver.On("/tree/", testserver.Always, testserver.Answer(200, "[]", "Link", `<?again>; rel="next"`)),
		"is cut off":                testserver.On("cursor=1", testserver.Always, testserver.Answer(200, `[{"type": "fi`)),
		"token":                     testserver.On("cursor=2", testserver.Always, testserver.Answer(429, "")),
		`d: the server lists "d/..`: testserver.On("/tree/", 1, testserver.Answer(200, file("d/../../x"))),
		"names no commit":           testserver.On("/revision/", 1, testserver.Answer(200, `{"sha": "../x"}`)),
	} {
		hub.Spoil(fault)
		_, err := download(t, props)
		wantError(t, err, want)
	}
	hub.Spoil(testserver.On("cursor=1", 1, testserver.Answer(200, "[]", "Link", `<?x>; rel="prev", <?recursive=true&cursor=01>; rel="next"`)))
	wantDownload(t, props, testpack.Files{"a": "", "b": "", "c": ""})
}

func TestHubToken(t *testing.T) {
	hub := testserver.NewHub(t, oddNames)
	hub.Token = "secret-good"
	_, err := download(t, props)
	wantError(t, err, "does not exist or is private")

	testpack.Write(t, os.Getenv("HF_HOME"), testpack.Files{"token": "secret-good\r\n"})
	wantDownload(t, props, oddNames)
	sent := hub.Files.Requests("")
	if len(sent) == 0 || sent[0].Header.Get("Authorization") != "" || sent[0].Header.Get("Accept-Encoding") != "identity" {
		t.Errorf("the file host, which differs only in its port, got %v", sent)
	}

	t.Setenv("HUGGING_FACE_HUB_TOKEN", "secret-expired")
	_, err = download(t, props)
	wantError(t, err, "the token has expired")
	t.Setenv("HF_TOKEN", "secret-good")
	wantDownload(t, props, oddNames)
	t.Setenv("HF_HUB_DISABLE_IMPLICIT_TOKEN", "yes")
	_, err = download(t, props)
	wantError(t, err, "is private")

	asked := len(hub.Requests(""))
	t.Setenv("HF_HUB_OFFLINE", "1")
	_, err = download(t, props)
	if wantError(t, err, "HF_HUB_OFFLINE"); len(hub.Requests("")) > asked {
		t.Error("it was asked while offline")
	}
}

func TestHubTokenFile(t *testing.T) {
	testserver.Isolate(t)
	dir := testpack.Dir(t, testpack.Files{".cache/huggingface/token": "home", "x/huggingface/token": "xdg", "h/token": "hf", "t": "path"})
	for name, value := range map[string]string{"HOME": dir, "USERPROFILE": dir, "HF_HOME": "", "XDG_CACHE_HOME": ""} {
		t.Setenv(name, value)
	}
	for _, step := range [][3]string{{"HF_TOKEN", "", "home"}, {"XDG_CACHE_HOME", filepath.Join(dir, "x"), "xdg"}, {"HF_HOME", "~/h", "hf"}, {"HF_TOKEN_PATH", "$HOME/t", "path"}} {
		if t.Setenv(step[0], step[1]); hubToken() != step[2] {
			t.Errorf("with %s, the token is %q", step[0], hubToken())
		}
	}
}

func TestHubDigests(t *testing.T) {
	large := noise(testserver.LargeFile)
	sum := sha256.Sum256([]byte(large))
	hub := testserver.NewHub(t, testpack.Files{"large.png": large, "small.png": "x"})
	hub.Token, hub.Gated = "secret-good", true
	masked := fileAt(t, newClient(t, Options{}), props+"/large.png")
	_, err := masked.ReadAll(1 << 20)
	wantError(t, err, "is gated")

	t.Setenv("HF_TOKEN", hub.Token)
	c := newClient(t, Options{})
	distrusted := fileAt(t, newClient(t, Options{Distrust: true}), props+"/large.png")
	if fileAt(t, c, props+"/large.png").Vouch() != string(sum[:]) || masked.Vouch()+distrusted.Vouch()+fileAt(t, c, props+"/small.png").Vouch() != "" {
		t.Error("only the large file's unmasked digest may stand in")
	}
}

func TestHubIsAskedOnceForAFilesRanges(t *testing.T) {
	hub := testserver.NewHub(t, testpack.Files{"a.usd": noise(1 << 20)})
	r, err := fileAt(t, newClient(t, Options{}), props+"/a.usd").OpenAt()
	testpack.Must(t, err)
	for i, want := range []int{1, 1, 2} {
		if i == 2 { // the signature expires
			hub.Files.Spoil(testserver.On("", 1, testserver.Answer(403, "")))
		}
		if _, err := r.ReadAt(make([]byte, 1), int64(i+1)*200_000); err != nil || len(hub.Requests("/resolve/")) != want {
			t.Errorf("range %d: the hub was asked %d times, %v", i, len(hub.Requests("/resolve/")), err)
		}
	}
}

// Nothing is sent here.
func TestHubDefaults(t *testing.T) {
	c := newClient(t, Options{})
	t.Setenv("HF_ENDPOINT", "")
	h, err := c.hub()
	testpack.Must(t, err)
	for address, want := range map[string]string{
		"https://huggingface.co/datasets/a/b":                        "https://huggingface.co/api/datasets/a/b/tree/main",
		"https://hf.co/a/b/blob/v1/c%20d/e.usd?download=true":        "https://huggingface.co/api/models/a/b/tree/v1/c%20d%2Fe.usd",
		"https://huggingface.co/spaces/a/b/resolve/refs/pr/4/c@d":    "https://huggingface.co/api/spaces/a/b/tree/refs%2Fpr%2F4/c@d",
		"https://huggingface.co/datasets/a/b/discussions":            "",
		"https://huggingface.co.example/datasets/a/b/tree/main/path": "",
	} {
		u, _ := url.Parse(address)
		got := ""
		if rest, ok := hubAddress(u); ok {
			p, err := parseHub(rest)
			testpack.Must(t, err)
			p.revision = url.PathEscape(p.revision)
			got = (&repository{h, p}).api("tree", p.path).String()
		}
		if got != want {
			t.Errorf("%s would list %q", address, got)
		}
	}
	for host, want := range map[string]bool{"cas-bridge.xethub.hf.co": true, "cdn-lfs.huggingface.co": true, "nothf.co": false, "hf.co.example": false} {
		if h.owns(&url.URL{Host: host}) != want {
			t.Errorf("%s is taken for the hub's own: %v", host, !want)
		}
	}
}
