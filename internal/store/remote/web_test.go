package remote

import (
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
)

func siteAt(t *testing.T, address string) Unlisted {
	at, err := newClient(t, Options{}).Open(address)
	testpack.Must(t, err)
	return at.Folder.(Unlisted)
}

func TestWebTriesNames(t *testing.T) {
	server := testserver.Nginx(t, testpack.Dir(t, oddNames.Under("p.1")))
	for _, address := range []string{"/p.1", "/p.1/", "/p.1/top"} {
		site := siteAt(t, server.URL+address)
		for name, want := range map[string]bool{"a b/é#1?.png": true, "a b/c/100%+@.usda": true, ".metadata/x": true, "a b": false, "none": false, "../p.1/top": false} {
			if found, err := site.Try(name); found != want || err != nil {
				t.Errorf("%s in %s: got %v, %v", name, address, found, err)
			}
		}
	}
}

func TestWebForbidden(t *testing.T) {
	server := testserver.Web(t, testpack.Files{"a.usd": ""})
	server.Spoil(testserver.On(".png", testserver.Always, testserver.Answer(403, "")))
	_, err := siteAt(t, server.URL+"/a.usd").Try("b.png")
	wantError(t, err, "b.png: the server answered 403")

	// A bucket forbids whatever it does not have.
	server.Spoil(testserver.On("/d/", testserver.Always, testserver.Answer(403, "")))
	if found, err := siteAt(t, server.URL+"/d/").Try("b.png"); found || err != nil {
		t.Errorf("got %v, %v", found, err)
	}
	_, err = siteAt(t, server.URL+"/d/?sig=secret-1").Try("b.png")
	wantError(t, err, "signature has expired")
}

func TestWebChange(t *testing.T) {
	first, later := noise(100_000), strings.Repeat("x", 100_000)
	for _, validator := range [][3]string{{"ETag", `"1"`, `"2"`}, {"ETag", `W/"1"`, `W/"2"`}, {"Last-Modified", "Monday", "Tuesday"}} {
		server := testserver.Web(t, nil)
		server.Spoil(testserver.Answer(200, first, validator[0], validator[1], "Content-Length", "100000"))
		file := fileAt(t, newClient(t, Options{}), server.URL+"/a.usd")
		server.Spoil(testserver.Answer(200, later, validator[0], validator[2], "Content-Length", "100000"))
		if _, err := file.ReadAll(1 << 20); !errors.Is(err, store.ErrChanged) {
			t.Errorf("with %s: got %v", validator, err)
		}
	}
}

func TestWebWithoutSizes(t *testing.T) {
	content := noise(100_000)
	server := testserver.Web(t, nil)
	server.Spoil(testserver.Answer(200, content)) // in chunks
	if data, err := fileAt(t, newClient(t, Options{}), server.URL+"/a.usd").ReadAll(1 << 20); string(data) != content {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
}

func TestWebKeepsSecretsToTheirOrigin(t *testing.T) {
	other, first := testserver.Web(t, testpack.Files{"a.usd": "layer"}), testserver.Web(t, nil)
	first.Spoil(testserver.Answer(302, "", "Location", other.URL+"/a.usd"))
	at, err := newClient(t, Options{}).Open(strings.Replace(first.URL, "//", "//me:secret-1@", 1) + "/d/a.usd?sig=secret-2")
	testpack.Must(t, err)
	ours, theirs := first.Requests("sig=secret-2")[0], other.Requests("")[0]
	if _, password, _ := ours.BasicAuth(); password != "secret-1" || at.Base != first.URL+"/d" ||
		theirs.Header.Get("Authorization")+theirs.Header.Get("Referer")+theirs.URL.RawQuery != "" {
		t.Errorf("%s: the other host got %v", at.Base, theirs.Header)
	}
	for location, want := range map[string]string{"/a.usd?secret-3": "without end", "file:///a?secret-3": "no web address", "http://[?secret-3": "no web address"} {
		first.Spoil(testserver.Answer(http.StatusFound, "", "Location", location))
		_, err := fileAt(t, newClient(t, Options{}), first.URL+"/a.usd").ReadAll(9)
		wantError(t, err, want)
	}
}

func TestWebOverTLS(t *testing.T) {
	plain, files := testserver.Web(t, testpack.Files{"moved.usd": "layer"}), http.NewServeMux()
	files.Handle("/a.usd", testserver.Static(testpack.Files{"a.usd": noise(100_000)}))
	files.Handle("/moved.usd", http.RedirectHandler(plain.URL+"/moved.usd", http.StatusFound))
	server := httptest.NewUnstartedServer(files)
	server.EnableHTTP2, server.Config.ErrorLog = true, log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	_, err := fileAt(t, newClient(t, Options{}), server.URL+"/a.usd").ReadAll(1 << 20)
	if wantError(t, err, "certificate"); strings.Contains(err.Error(), "tried") {
		t.Error("an unknown certificate was tried again")
	}
	c := newClient(t, Options{})
	c.transports[0].TLSClientConfig = server.Client().Transport.(*http.Transport).TLSClientConfig
	if data, err := fileAt(t, c, server.URL+"/a.usd").ReadAll(1 << 20); string(data) != noise(100_000) {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
	_, err = fileAt(t, c, server.URL+"/moved.usd").ReadAll(9)
	wantError(t, err, "from https to http")
}

func TestPrefixes(t *testing.T) {
	prefixes, err := ParsePrefixes([]string{"http://Host/a/b", "https://safe:443/", "s3://bucket/p/"})
	testpack.Must(t, err)
	for want, addresses := range map[bool]string{
		true: "http://host/a/b/c.mdl https://HOST/a/b/c https://safe/x?y s3://bucket/p/x",
		false: `http://host/a/bc http://host/a http://host:81/a/b/c http://host.example/a/b/c http://host@other/a/b/c http://safe/x s3://bucket/pp
			http://host/a/b/../c http://host/a/b/%2e%2e/c http://host/a/b/..%2Fc http://host/a/b/..%5Cc http://host/a/b/..;/c omniverse://host/a/b/c /a/b/c`,
	} {
		for address := range strings.FieldsSeq(addresses) {
			if prefixes.Allows(address) != want {
				t.Errorf("%s is allowed: %v", address, !want)
			}
		}
	}
	for _, bad := range []string{"", "https://", "host/a", "omniverse://host"} {
		_, err := ParsePrefixes([]string{bad})
		wantError(t, err, "is no https://")
	}
}

func TestRedirectStaysWithinPrefixes(t *testing.T) {
	hub, other := testserver.NewHub(t, oddNames), testserver.Web(t, testpack.Files{"a.usd": "outside"})
	server := testserver.Web(t, testpack.Files{"lib/moved.usd": "inside", "private.usd": "outside"})
	prefixes, err := ParsePrefixes([]string{server.URL + "/lib", props})
	testpack.Must(t, err)
	c := newClient(t, Options{Only: prefixes})
	for location, want := range map[string]string{"moved.usd": "inside", "../private.usd": "", other.URL + "/a.usd?secret-1": ""} {
		server.Spoil(testserver.On("/lib/a.usd", testserver.Always, testserver.Answer(302, "", "Location", location)))
		if data, err := fileAt(t, c, server.URL+"/lib/a.usd").ReadAll(9); string(data) != want {
			t.Errorf("led to %s: got %q, %v", location, data, err)
		} else if want == "" {
			wantError(t, err, "does not allow")
		}
	}
	if _, err := c.Open(other.URL + "/a.usd"); err != ErrNotAllowed || len(other.Requests(""))+len(server.Requests("private")) > 0 {
		t.Errorf("what is not allowed was contacted, or gives %v", err)
	}
	if _, err := fileAt(t, c, props+"/a b/é#1?.png").ReadAll(1 << 20); err != nil || len(hub.Files.Requests("")) == 0 {
		t.Errorf("the hub's own file host gives %v", err)
	}
}
