package remote

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

const maxRedirects = 10

// credential is an Authorization header, and the one origin that may see it.
type credential struct{ origin, header string }

func originOf(u *url.URL) string {
	port := cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
	return u.Scheme + "://" + strings.ToLower(u.Hostname()) + ":" + port
}

// request is a GET or, with a form, a POST.
type request struct {
	url    *url.URL
	form   url.Values
	header http.Header
	credential
	// alsoAllowed, if set, lets a redirect leave the client's prefixes.
	alsoAllowed func(*url.URL) bool
}

var errFolder = lasting{errors.New("it is a folder")}

// send makes one try, and returns a success or a *refusal. It follows redirects itself, since Go's client would hand
// the credential to subdomains and to other ports.
func (c *Client) send(r request) (*http.Response, error) {
	at := r.url
	for range maxRedirects {
		response, err := c.transport.RoundTrip(r.to(at).WithContext(c.ctx))
		if err != nil || response.StatusCode/100 == 2 {
			return response, err
		}
		_, _ = io.CopyN(io.Discard, response.Body, 4<<10) // so that the connection can be used again
		store.CloseReader(response.Body)
		location := response.Header.Get("Location")
		if response.StatusCode/100 != 3 || location == "" {
			return nil, &refusal{status: response.StatusCode, header: response.Header}
		}
		next, err := at.Parse(location)
		switch {
		case err != nil || next.Scheme != "https" && next.Scheme != "http":
			return nil, lasting{errors.New("the server redirects to what is no web address")}
		case at.Scheme == "https" && next.Scheme == "http":
			return nil, lasting{errors.New("the server redirects from https to http")}
		case next.Path == at.Path+"/":
			return nil, errFolder
		case !c.Allows(next.String()) && (r.alsoAllowed == nil || !r.alsoAllowed(next)):
			return nil, lasting{fmt.Errorf("the server redirects to %s, which --download does not allow", store.WithoutSecrets(next.String()))}
		}
		at = next
	}
	return nil, lasting{errors.New("the server redirects without end")}
}

func (r request) to(at *url.URL) *http.Request {
	out := &http.Request{Method: http.MethodGet, URL: at, Header: http.Header{"User-Agent": {"usdreach"}, "Accept-Encoding": {"identity"}}}
	for key, values := range r.header {
		out.Header[key] = values
	}
	if r.credential.header != "" && originOf(at) == r.origin {
		out.Header.Set("Authorization", r.credential.header)
	}
	if form := r.form.Encode(); form != "" {
		out.Method, out.Body, out.ContentLength = http.MethodPost, io.NopCloser(strings.NewReader(form)), int64(len(form))
		out.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	return out
}

// reply is the answer to a request for a file's bytes.
type reply struct {
	body io.ReadCloser
	// start is where body starts, and total the file's size, or -1.
	start, total int64
	partial      bool
	// version is the ETag, or else the time of the last change, or "".
	version string
}

func replyOf(response *http.Response) (*reply, error) {
	h := response.Header
	if encoding := h.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		store.CloseReader(response.Body)
		return nil, lasting{errors.New("the server sends it compressed, although it was asked not to")}
	}
	r := &reply{body: response.Body, total: response.ContentLength, version: cmp.Or(h.Get("ETag"), h.Get("Last-Modified"))}
	if response.StatusCode == http.StatusPartialContent {
		return r, r.place(h.Get("Content-Range"))
	}
	return r, nil
}

// place reads a Content-Range, and closes the body if it cannot.
func (r *reply) place(contentRange string) (err error) {
	r.partial = true
	span, total, _ := strings.Cut(strings.TrimPrefix(contentRange, "bytes "), "/")
	start, _, _ := strings.Cut(span, "-")
	if r.total, err = strconv.ParseInt(total, 10, 64); err != nil {
		r.total = -1
	}
	if r.start, err = strconv.ParseInt(start, 10, 64); err != nil {
		store.CloseReader(r.body)
		return lasting{errors.New("the server does not say which part of it was sent")}
	}
	return nil
}

func rangeHeader(span string) http.Header {
	if span == "" {
		return http.Header{}
	}
	return http.Header{"Range": {span}}
}

// escapePath escapes each part of a name. Buckets on the web read a plus sign as a space.
func escapePath(name string) string {
	return strings.NewReplacer("%2F", "/", "+", "%2B").Replace(url.PathEscape(name))
}
