package remote

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
)

const unusedProxy = "http://127.0.0.1:1"

// The proxy variables are read once in a process, and never apply to loopback.
func TestMain(m *testing.M) {
	_ = os.Setenv("HTTPS_PROXY", unusedProxy)
	_ = os.Setenv("NO_PROXY", "direct.example")
	os.Exit(m.Run())
}

func noise(size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
	return string(data)
}

func newClient(t *testing.T, opts Options) *Client {
	testserver.Isolate(t)
	opts.Backoff = time.Millisecond
	c := NewClient(t.Context(), opts)
	t.Cleanup(func() { store.CloseReader(c) })
	return c
}

func fileAt(t *testing.T, c *Client, address string) *store.File {
	t.Helper()
	at, err := c.Open(address)
	testpack.Must(t, err)
	file, err := store.FileAt(at.Folder, at.Name)
	testpack.Must(t, err)
	t.Cleanup(func() { store.CloseReader(file.Tree) })
	return file
}

// download returns all the files of a folder, or the first failure.
func download(t *testing.T, address string) (testpack.Files, error) {
	at, err := newClient(t, Options{}).Open(address)
	if err != nil {
		return nil, err
	}
	tree, err := store.Open(t.Context(), work.NewPool(2), at.Folder, ".", store.Options{})
	if err != nil {
		return nil, err
	}
	if len(tree.Faults) > 0 {
		return nil, fmt.Errorf("%s: %w", tree.Faults[0].Name, tree.Faults[0].Err)
	}
	files := testpack.Files{}
	for _, file := range tree.Files {
		data, err := file.ReadAll(1 << 30)
		if err != nil {
			return nil, err
		}
		files[file.Name] = string(data)
	}
	return files, nil
}

func wantDownload(t *testing.T, address string, want testpack.Files) {
	t.Helper()
	got, err := download(t, address)
	testpack.Must(t, err)
	if !cmp.Equal(want, got) {
		t.Errorf("%s has %d files that differ from the %d wanted", address, len(got), len(want))
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) || strings.Contains(err.Error(), "secret-") || strings.Contains(err.Error(), "signed-") {
		t.Errorf("got %v, want %q and no secret", err, words)
	}
}

// eachService serves some files, and gives the server that sends the large ones and the address of their folder.
func eachService(t *testing.T, files testpack.Files, test func(t *testing.T, server *testserver.Server, folder string)) {
	t.Run("hub", func(t *testing.T) { test(t, testserver.NewHub(t, files).Files, "hf://"+testserver.Repository) })
	t.Run("s3", func(t *testing.T) { test(t, testserver.S3(t, testpack.Dir(t, files.Under("bucket"))), "s3://bucket") })
	t.Run("nginx", func(t *testing.T) {
		server := testserver.Nginx(t, testpack.Dir(t, files))
		test(t, server, server.URL)
	})
}

func TestRanges(t *testing.T) {
	content := noise(3<<20 + 5)
	eachService(t, testpack.Files{"d/big.usd": content, "d/empty.usd": ""}, func(t *testing.T, server *testserver.Server, folder string) {
		c := newClient(t, Options{})
		file := fileAt(t, c, folder+"/d/big.usd")
		head, tail, err := file.Ends(make([]byte, 4096), make([]byte, 512))
		if err != nil || string(head) != content[:4096] || string(tail) != content[len(content)-512:] || server.Sent.Load() > 4*blockSize {
			t.Errorf("its ends are wrong or cost %d bytes: %v", server.Sent.Load(), err)
		}
		r, err := file.OpenAt()
		testpack.Must(t, err)
		before := len(server.Requests(""))
		var all strings.Builder
		_, err = io.CopyBuffer(struct{ io.Writer }{&all}, io.NewSectionReader(r, 0, file.Size+1), make([]byte, 1000))
		if asked := len(server.Requests("")) - before; err != nil || all.String() != content || asked > 12 {
			t.Errorf("reading on in small steps is wrong or takes %d requests: %v", asked, err)
		}
		rest, err := fileAt(t, c, folder+"/d/big.usd").OpenFrom(100_000)
		testpack.Must(t, err)
		if data, err := io.ReadAll(rest); err != nil || string(data) != content[100_000:] {
			t.Errorf("the rest has %d bytes: %v", len(data), err)
		}
		if data, err := fileAt(t, c, folder+"/d/empty.usd").ReadAll(1); len(data) > 0 || err != nil {
			t.Errorf("an empty file gives %q, %v", data, err)
		}
		if _, err := c.Open(folder + "/d/none.usd"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("a missing file gives %v", err)
		}
	})
}

func TestFaults(t *testing.T) {
	const always = testserver.Always
	content := noise(300_000)
	eachService(t, testpack.Files{"big.usd": content}, func(t *testing.T, server *testserver.Server, folder string) {
		for name, c := range map[string]struct {
			times int64
			fault testserver.Fault
			// want is empty where the right bytes must arrive all the same.
			want string
		}{
			"busy for a while":    {maxTries - 1, testserver.Answer(503, ""), ""},
			"busy for good":       {always, testserver.Answer(500, "secret-echo"), "500 Internal Server Error (tried 5 times)"},
			"cut again and again": {always, testserver.CutAfter(20_000), ""},
			"cut at once":         {always, testserver.CutAfter(0), "ended early"},
			"too long a wait":     {always, testserver.Answer(429, "", "Retry-After", "3600"), "a wait of 1h"},
			"forbidden":           {always, testserver.Answer(403, "secret-echo"), "403 Forbidden"},
			"gone":                {always, testserver.Answer(404, ""), "no longer has it"},
			"changed, it says":    {always, testserver.Answer(412, ""), "changed"},
			"another size":        {always, testserver.Answer(200, "short"), "changed"},
			"another part":        {always, testserver.Answer(206, "x", "Content-Range", "bytes 299999-299999/300000"), "another part"},
			"range ignored":       {always, testserver.Answer(200, content), ""},
		} {
			server.Spoil(nil)
			file := fileAt(t, newClient(t, Options{}), folder+"/big.usd")
			server.Spoil(testserver.On("big.usd", c.times, c.fault))
			data, err := file.ReadAll(1 << 20)
			_, tail, tailErr := file.Ends(make([]byte, 1), make([]byte, 9))
			if c.want != "" {
				wantError(t, err, c.want)
			} else if err != nil || tailErr != nil || string(data) != content || string(tail) != content[len(content)-9:] {
				t.Errorf("%s: got %d bytes, %v, %v", name, len(data), err, tailErr)
			}
		}
	})
}

func TestSilence(t *testing.T) {
	content := noise(100_000)
	server := testserver.Web(t, testpack.Files{"a.usd": content})
	server.Spoil(testserver.Silent)
	_, err := fileAt(t, newClient(t, Options{Silence: 20 * time.Millisecond}), server.URL+"/a.usd").ReadAll(1 << 20)
	wantError(t, err, "said nothing for 20ms")

	server.Spoil(nil)
	file := fileAt(t, newClient(t, Options{Silence: time.Second}), server.URL+"/a.usd")
	server.Spoil(testserver.On("", 1, testserver.StallAfter(1000)))
	if data, err := file.ReadAll(1 << 20); err != nil || string(data) != content {
		t.Errorf("after a stall: %d bytes, %v", len(data), err)
	}
}

func TestServersOwnWait(t *testing.T) {
	server := testserver.Web(t, testpack.Files{"a.usd": "layer"})
	server.Spoil(testserver.On("", 1, testserver.Answer(429, "", "RateLimit", `"resolvers";r=0;t=1`, "Retry-After", "3600")))
	start := time.Now()
	if data, err := fileAt(t, newClient(t, Options{}), server.URL+"/a.usd").ReadAll(9); string(data) != "layer" || time.Since(start) < time.Second {
		t.Errorf("got %q, %v after %v", data, err, time.Since(start))
	}
	inAnHour := http.Header{"Retry-After": {time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)}}
	if wait := (&refusal{status: 503, header: inAnHour}).wait(); wait < 30*time.Minute || wait > time.Hour {
		t.Errorf("a date an hour away gives %v", wait)
	}
}

func TestDeadServerIsGivenUp(t *testing.T) {
	server := testserver.Web(t, nil)
	server.Spoil(testserver.Answer(503, ""))
	c := newClient(t, Options{})
	c.Backoff = time.Microsecond
	var err error
	for range maxGivenUp + 10 {
		_, err = fileAt(t, c, server.URL+"/a.usd").ReadAll(1)
	}
	if wantError(t, err, "stopped answering"); len(server.Requests("")) != maxGivenUp*maxTries {
		t.Errorf("it was asked %d times", len(server.Requests("")))
	}
}

func TestIgnoredRangeCostsOneCopy(t *testing.T) {
	files := testpack.Files{}
	for i := range 20 {
		files[fmt.Sprint("file", i)] = noise(50_000 + i)
	}
	server := testserver.Web(t, testpack.Files{"a.zip": testpack.Zip(files)})
	server.Spoil(testserver.IgnoreRange)
	tree, err := fileAt(t, newClient(t, Options{}), server.URL+"/a.zip").OpenZip()
	testpack.Must(t, err)
	for _, file := range tree.Files {
		if data, err := file.ReadAll(1 << 20); err != nil || string(data) != files[file.Name] {
			t.Errorf("%s: %v", file.Name, err)
		}
	}
	if asked := len(server.Requests("")); asked != 2 || len(tree.Files) != len(files) {
		t.Errorf("%d files took %d requests", len(tree.Files), asked)
	}
}

func TestCacheIsBounded(t *testing.T) {
	var c cache
	o, block := &object{size: 1 << 40}, make([]byte, blockSize)
	for i := range int64(3 * cacheBytes / blockSize) {
		f, _ := c.claim(blockKey{o, i}, 1)
		c.settle(f, block, nil)
	}
	if len(c.blocks) > cacheBytes/blockSize || len(c.blocks) == 0 {
		t.Errorf("it holds %d blocks", len(c.blocks))
	}
}

func TestProxyVariables(t *testing.T) {
	c := newClient(t, Options{})
	_, err := c.s3()
	testpack.Must(t, err)
	for _, transport := range c.transports {
		for host, want := range map[string]string{"far.example": unusedProxy, "direct.example": "<nil>"} {
			request, _ := http.NewRequest(http.MethodGet, "https://"+host, nil) // it is never sent
			if proxy, _ := transport.Proxy(request); fmt.Sprint(proxy) != want || len(c.transports) != 2 {
				t.Errorf("%s would go by %v", host, proxy)
			}
		}
	}
}

func TestBadAddresses(t *testing.T) {
	for address, want := range map[string]string{
		"omniverse://server/a.usd": "--map", "gs://bucket": "reads hf://", "https://": "no valid URL", "http://[?secret-1": "no valid URL",
		"s3://": "s3://BUCKET", "s3://key:secret-1@bucket": "s3://BUCKET", "hf://datasets/acme": "OWNER/NAME", "hf://dataset/acme/props": "OWNER/NAME",
		"hf://datasets/acme/props@": "OWNER/NAME", "hf://datasets/acme/props/../../x": "OWNER/NAME",
	} {
		_, err := newClient(t, Options{}).Open(address)
		wantError(t, err, want)
	}
}
