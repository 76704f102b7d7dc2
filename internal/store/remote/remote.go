// Package remote has the back ends for packages on Hugging Face, in S3 buckets and on web servers. It reads by range,
// holds each file to the commit or ETag that it first saw, and words no error with a token or a URL's query.
package remote

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/usdreach/usdreach/internal/store"
)

// InFlight is how many requests a run keeps going, unless the user says otherwise. It mostly waits.
const InFlight = 48

// Options adjusts a Client. The zero value is ready to use.
type Options struct {
	// Distrust hides the digests of listings, so that files are read.
	Distrust bool
	// Silence is how long a server may say nothing, and Backoff the first pause before another try.
	Silence, Backoff time.Duration
	// Only, if set, holds all that may be contacted, redirects included.
	Only Prefixes
}

// Client is what the requests of one run share. Its context ends them all.
type Client struct {
	Options
	ctx       context.Context
	transport http.RoundTripper
	cache     cache
	hub       func() (*hub, error)
	s3        func() (*s3Service, error)

	// notBefore is when a server that limits us may be asked again, in Unix nanoseconds.
	notBefore atomic.Int64
	// givenUp counts the requests that have failed for good since the last that did not.
	givenUp atomic.Int64

	mu         sync.Mutex
	transports []*http.Transport
	// sites and trees are those that File has opened.
	sites sync.Map
	trees []*store.Tree
}

// NewClient returns a client that takes its settings from the environment. It must be closed.
func NewClient(ctx context.Context, opts Options) *Client {
	opts.Silence, opts.Backoff = cmp.Or(opts.Silence, 20*time.Second), cmp.Or(opts.Backoff, 200*time.Millisecond)
	c := &Client{Options: opts, ctx: ctx}
	c.transport = c.adopt(&http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true})
	c.hub, c.s3 = sync.OnceValues(c.newHub), sync.OnceValues(c.newS3)
	return c
}

// Close ends the connections that are kept for another request, and removes temporary files.
func (c *Client) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, t := range c.transports {
		t.CloseIdleConnections()
	}
	for _, tree := range c.trees {
		store.CloseReader(tree)
	}
	return nil
}

// Location is what a URL names.
type Location struct {
	// Folder is the folder that is named, or that holds the file, and Base its URL without any secret.
	Folder store.Remote
	Base   string
	// Name is the file's name in Folder, or ".".
	Name string
}

// AddressError says that a URL can name no package.
type AddressError struct{ Reason string }

func (e *AddressError) Error() string { return e.Reason }

// Open finds what a URL names. It fails with an *AddressError, ErrNotAllowed or fs.ErrNotExist. Any other failure
// is no fault of the URL, and is left for whoever reads the location, so that it is reported like a disk that fails.
func (c *Client) Open(address string) (Location, error) {
	if !c.Allows(address) {
		return Location{}, ErrNotAllowed
	}
	folder, name, err := c.open(address)
	shown := strings.TrimRight(store.WithoutSecrets(address), "/")
	var bad *AddressError
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.As(err, &bad):
		return Location{}, err
	case err != nil:
		folder, name = unreachable{err}, "."
		if extension := strings.ToLower(path.Ext(shown)); extension == ".zip" || strings.HasPrefix(extension, ".usd") {
			name = path.Base(shown)
		}
	}
	if name != "." {
		shown = shown[:strings.LastIndexByte(shown, '/')]
	}
	return Location{folder, shown, name}, nil
}

func (c *Client) open(address string) (store.Remote, string, error) {
	scheme, rest, _ := strings.Cut(address, "://")
	switch strings.ToLower(scheme) {
	case "hf":
		return c.openHub(rest)
	case "s3":
		return c.openBucket(rest)
	case "http", "https":
		u, err := url.Parse(address)
		if err != nil || u.Hostname() == "" {
			return nil, "", &AddressError{"it is no valid URL"}
		}
		if rest, ok := hubAddress(u); ok {
			return c.openHub(rest)
		}
		return c.openWeb(u)
	case "omniverse":
		return nil, "", &AddressError{"only NVIDIA's own client can read omniverse://; copy the folder here with it, and mend paths to the server with --map"}
	}
	return nil, "", &AddressError{"usdreach reads hf://, s3://, https:// and http://"}
}
