package remote

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/store"
)

// site is a folder on a web server, which lists nothing. It holds the files that were asked for and found.
type site struct {
	*folder
	// base ends in a slash, and has the query that the user gave, which may sign for the whole folder.
	base *url.URL
	// named is the file that the user named, in the very spelling that a signature covers.
	named *url.URL
	credential
	// hidesMissing reports whether the server answers 403 for what it does not have, as buckets do.
	hidesMissing func() bool
}

func (c *Client) newSite(u *url.URL, folder string) *site {
	s := &site{named: &url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path, RawPath: u.RawPath, RawQuery: u.RawQuery}}
	s.base = &url.URL{Scheme: u.Scheme, Host: u.Host, Path: folder, RawPath: escapePath(folder), RawQuery: u.RawQuery}
	if password, _ := u.User.Password(); u.User != nil {
		s.credential = credential{originOf(u), "Basic " + base64.StdEncoding.EncodeToString([]byte(u.User.Username()+":"+password))}
	}
	s.folder = c.newFolder(s)
	c.cache.large.Store(true)
	s.hidesMissing = sync.OnceValue(func() bool {
		// A signature for one file is refused for all the others, which says nothing of them.
		const absent = "usdreach-asks-for-an-absent-file"
		return u.RawQuery == "" && c.Allows(s.url(absent).String()) && statusOf(s.probe(absent)) == http.StatusForbidden
	})
	return s
}

func (c *Client) openWeb(u *url.URL) (store.Remote, string, error) {
	folder, name := path.Split(u.Path)
	if !isName(name) {
		return c.newSite(u, strings.TrimSuffix(u.Path, "/")+"/"), ".", nil
	}
	s := c.newSite(u, folder)
	err := s.probe(name)
	if err == nil {
		return s, name, nil
	}
	// Only a look at a file in it can tell whether it is a folder.
	if extension := strings.ToLower(path.Ext(name)); errors.Is(err, errFolder) || !mayPass(err) && statusOf(err) != http.StatusUnauthorized &&
		statusOf(err) != 0 && extension != ".zip" && extension != ".json" && !strings.HasPrefix(extension, ".usd") {
		return c.newSite(u, u.Path+"/"), ".", nil
	}
	return nil, "", err
}

func (s *site) listAll(*folder) error { return nil }

func (s *site) url(name string) *url.URL {
	u := *s.base
	if u.Path, u.RawPath = u.Path+name, u.RawPath+escapePath(name); u.Path == s.named.Path {
		return s.named
	}
	return &u
}

func (s *site) get(o *object, span string) (*reply, error) {
	r := request{url: s.url(o.name), header: rangeHeader(span), credential: s.credential}
	if strings.HasPrefix(o.version, `"`) { // If-Match takes neither a weak ETag nor a time
		r.header.Set("If-Match", o.version)
	}
	response, err := s.client.send(r)
	if refused := (*refusal)(nil); errors.As(err, &refused) && refused.status == http.StatusForbidden && s.base.RawQuery != "" {
		refused.advice = "the address's signature has expired, or does not cover this file"
	}
	if err != nil {
		return nil, err
	}
	return replyOf(response)
}

// probe adds a file if the server has it. It asks for the first bytes and not for the headers alone, since a
// signed address allows only GET, and those bytes are wanted anyway.
func (s *site) probe(name string) error {
	o := &object{name: name}
	var head []byte
	err := s.client.retry(func() error {
		r, err := s.get(&object{name: name}, fmt.Sprintf("bytes=0-%d", smallFile-1))
		if statusOf(err) == http.StatusRequestedRangeNotSatisfiable { // it is empty
			o.size, head = 0, nil
			return nil
		} else if err != nil {
			return err
		}
		defer store.CloseReader(r.body)
		if head, err = io.ReadAll(io.LimitReader(r.body, smallFile)); err != nil {
			return err
		}
		if o.size, o.version = r.total, r.version; o.size < 0 {
			o.size, err = measure(r, int64(len(head)))
		}
		if o.size > smallFile {
			s.noteRanges(r)
		}
		if err == nil && (r.start != 0 || int64(len(head)) != min(o.size, smallFile)) {
			err = io.ErrUnexpectedEOF
		}
		return err
	})
	if err != nil {
		return err
	}
	if f, mine := s.client.cache.claim(blockKey{o, 0}, smallFile/blockSize); mine {
		s.client.cache.settle(f, bytes.Clone(head), nil)
	}
	return s.add(o)
}

// measure reads on through a file whose size the server did not say.
func measure(r *reply, read int64) (int64, error) {
	const most = 1 << 30
	rest, err := io.CopyN(io.Discard, r.body, most)
	if err == nil || r.partial && read == smallFile {
		return 0, lasting{errors.New("the server does not say how large it is")}
	} else if err == io.EOF {
		err = nil
	}
	return read + rest, err
}

// Try asks for a file, and reports whether it was added.
func (s *site) Try(name string) (bool, error) {
	if !isName(name) || s.object(name) != nil {
		return false, nil
	}
	switch err := s.probe(name); {
	case err == nil:
		return true, nil
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, errFolder), statusOf(err) == http.StatusForbidden && s.hidesMissing():
		return false, nil
	default:
		return false, fmt.Errorf("%s: %w", name, err)
	}
}

// Reread says whether the same files are about to be read several times.
func (s *site) Reread(often bool) { s.rereading.Store(often) }

// Unlisted is a back end whose server lists nothing. Its listing is what Try has found.
type Unlisted interface {
	store.Remote
	Try(name string) (bool, error)
	Reread(often bool)
}
