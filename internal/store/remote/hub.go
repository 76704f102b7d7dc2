package remote

import (
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"strings"
	"sync"

	"github.com/go-json-experiment/json"

	"github.com/usdreach/usdreach/internal/store"
)

const (
	// maxPage is far above a page of 1,000 entries.
	maxPage = 64 << 20
	// maxPages also ends a listing whose pages are all empty.
	maxPages = maxListed / 100
	// maxShortcuts is well above the files that are open at once.
	maxShortcuts = 1024
)

// hub is Hugging Face, or what HF_ENDPOINT names.
type hub struct {
	client   *Client
	endpoint *url.URL
	credential

	// commits holds a func() (string, error) for each revision of a repository, so that a run sees one commit.
	commits sync.Map
	mu      sync.Mutex
	// shortcuts holds where files were last sent from, which spares the hub's rate limit a request for each range.
	shortcuts map[*object]*url.URL
}

func (c *Client) newHub() (*hub, error) {
	if isSet("HF_HUB_OFFLINE") || os.Getenv("HF_HUB_OFFLINE") == "" && isSet("TRANSFORMERS_OFFLINE") {
		return nil, errors.New("Hugging Face is not asked while HF_HUB_OFFLINE is set") //nolint:staticcheck // a name
	}
	endpoint, err := hubEndpoint()
	if err != nil {
		return nil, err
	}
	h := &hub{client: c, endpoint: endpoint, shortcuts: map[*object]*url.URL{}}
	if token := hubToken(); token != "" {
		h.credential = credential{originOf(endpoint), "Bearer " + token}
	}
	return h, nil
}

// url takes parts that are escaped.
func (h *hub) url(parts ...string) *url.URL {
	u := *h.endpoint
	u.RawPath = u.EscapedPath() + "/" + strings.TrimSuffix(strings.Join(parts, "/"), "/")
	u.Path, _ = url.PathUnescape(u.RawPath)
	return &u
}

func (h *hub) send(r request) (*http.Response, error) {
	r.credential, r.alsoAllowed = h.credential, h.owns
	response, err := h.client.send(r)
	if refused := (*refusal)(nil); errors.As(err, &refused) {
		refused.advice = h.advise(refused)
	}
	return response, err
}

func (h *hub) advise(r *refusal) string {
	const logIn = "set HF_TOKEN or run `hf auth login`"
	anonymous := h.credential == credential{}
	switch code := r.header.Get("X-Error-Code"); {
	case code == "GatedRepo":
		return "the repository is gated; accept its terms on its page, and " + logIn
	case r.status == http.StatusUnauthorized && anonymous:
		return "the repository does not exist or is private; for a private one, " + logIn
	case r.status == http.StatusUnauthorized:
		return "the token has expired or is wrong, or the repository does not exist"
	case r.status == http.StatusTooManyRequests && anonymous:
		return "limits are lower without a token, so " + logIn
	}
	return ""
}

// ask calls the API, and returns the address of the next page, if there is one.
func (h *hub) ask(r request, answer any) (next *url.URL, err error) {
	err = h.client.retry(func() error {
		response, err := h.send(r)
		if err != nil {
			return err
		}
		defer store.CloseReader(response.Body)
		data, err := io.ReadAll(io.LimitReader(response.Body, maxPage))
		if err != nil {
			return err
		}
		if json.Unmarshal(data, answer) != nil {
			return errors.New("the server's answer is cut off, or is not that of a Hugging Face hub")
		}
		next, err = nextPage(response)
		return err
	})
	return next, err
}

func nextPage(response *http.Response) (*url.URL, error) {
	for _, link := range strings.Split(strings.Join(response.Header.Values("Link"), ","), "<") {
		target, parameters, _ := strings.Cut(link, ">")
		if strings.Contains(strings.ReplaceAll(parameters, `"`, ""), "rel=next") {
			next, err := response.Request.URL.Parse(target)
			if err != nil {
				return nil, lasting{errors.New("the next page of the listing has no valid address")}
			}
			return next, nil
		}
	}
	return nil, nil
}

func (h *hub) commit(p hubPlace) (string, error) {
	p.path = ""
	pin, _ := h.commits.LoadOrStore(p, sync.OnceValues(func() (string, error) {
		var info struct {
			SHA string `json:"sha"`
		}
		u := h.url("api", p.kind, escapePath(p.id), "revision", url.PathEscape(p.revision))
		u.RawQuery = "expand=sha" // or it lists every file
		_, err := h.ask(request{url: u}, &info)
		if err == nil && rawDigest(info.SHA, 20) == "" {
			err = errors.New("the server names no commit for it")
		}
		return info.SHA, err
	}))
	return pin.(func() (string, error))()
}

// rawDigest returns "" for what is not a digest of this size, such as the masked ones of a gated repository.
func rawDigest(text string, size int) string {
	if raw, err := hex.DecodeString(text); err == nil && len(raw) == size {
		return string(raw)
	}
	return ""
}

type hubEntry struct {
	Type string `json:"type"`
	Path string `json:"path"`
	Size int64  `json:"size"`
	OID  string `json:"oid"`
	LFS  *struct {
		OID string `json:"oid"`
	} `json:"lfs"`
}

// repository is a folder of one commit.
type repository struct {
	*hub
	hubPlace
}

func (c *Client) openHub(address string) (store.Remote, string, error) {
	p, err := parseHub(address)
	if err != nil {
		return nil, "", err
	}
	h, err := c.hub()
	if err != nil {
		return nil, "", err
	}
	if p.revision, err = h.commit(p); err != nil {
		return nil, "", err
	}
	r := &repository{h, p}
	f := c.newFolder(r)
	if p.path == "" {
		return f, ".", nil
	}
	var found []hubEntry
	if _, err = h.ask(request{url: r.api("paths-info", ""), form: url.Values{"paths": {p.path}}}, &found); err != nil {
		return nil, "", err
	}
	switch {
	case len(found) == 0:
		return nil, "", fs.ErrNotExist
	case found[0].Type != "file":
		return f, ".", nil
	}
	folder, name := path.Split(p.path)
	r.path = strings.TrimSuffix(folder, "/")
	return f, name, f.add(r.objectOf(name, found[0]))
}

func (r *repository) api(verb, path string) *url.URL {
	return r.url("api", r.kind, escapePath(r.id), verb, r.revision, url.PathEscape(path))
}

func (r *repository) objectOf(name string, e hubEntry) *object {
	o := &object{name: name, size: e.Size, version: r.revision}
	if e.LFS != nil { // the blob is then only the pointer
		o.sha256 = rawDigest(e.LFS.OID, 32)
	} else {
		o.blob = rawDigest(e.OID, 20)
	}
	return o
}

func (r *repository) listAll(f *folder) error {
	next, seen, files := r.api("tree", r.path), map[string]bool{}, 0
	for next.RawQuery = "recursive=true"; next != nil; {
		if seen[next.String()] || len(seen) == maxPages {
			return errEndless
		}
		seen[next.String()] = true
		var page []hubEntry
		var err error
		if next, err = r.ask(request{url: next}, &page); err != nil {
			return err
		}
		for _, e := range page {
			name, below := strings.CutPrefix(e.Path, strings.TrimPrefix(r.path+"/", "/"))
			if e.Type != "file" {
				continue
			} else if files++; !below {
				name = "/" + name // which is refused
			}
			if err := f.add(r.objectOf(name, e)); err != nil {
				return err
			}
		}
	}
	if files == 0 { // Git has no empty folders
		return errors.New("the server's listing of it is empty")
	}
	return nil
}

var errEndless = errors.New("the server's listing of it has no end")

func (r *repository) get(o *object, span string) (*reply, error) {
	r.mu.Lock()
	shortcut := r.shortcuts[o]
	delete(r.shortcuts, o)
	r.mu.Unlock()
	ask := request{url: shortcut, header: rangeHeader(span)}
	var response *http.Response
	var err error
	if shortcut != nil {
		response, err = r.send(ask)
	}
	if shortcut == nil || statusOf(err)/100 == 4 && !mayPass(err) { // its signature may have expired
		ask.url = r.url(strings.TrimPrefix(r.kind+"/", "models/")+escapePath(r.id), "resolve", r.revision, escapePath(path.Join(r.path, o.name)))
		response, err = r.send(ask)
	}
	if err != nil {
		return nil, err
	}
	if r.mu.Lock(); len(r.shortcuts) == maxShortcuts {
		clear(r.shortcuts)
	}
	r.shortcuts[o] = response.Request.URL
	r.mu.Unlock()
	answer, err := replyOf(response)
	if err == nil {
		answer.version = "" // the commit pins it
	}
	return answer, err
}
