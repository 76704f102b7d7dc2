package collect

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// servers shows each server that may be contacted as a folder at the top of the disk's tree, so that relative paths,
// tiles and the layout treat its files like any others. It holds those that a walk has asked for. A nil one holds none.
type servers struct {
	examine.Fetcher
	pool *work.Pool

	mu sync.RWMutex
	// origins holds the scheme and host of each top folder, and queries those that paths gave with a name.
	origins, queries map[string]string

	// files holds nil for a name that is not there.
	files   map[string]*store.File
	folders map[string][]store.Entry
}

func newServers(ctx context.Context, r *examine.Run, prefixes []string) (*servers, error) {
	if len(prefixes) == 0 {
		return nil, nil
	}
	fetcher, err := r.Fetcher(ctx, prefixes)
	return &servers{
		Fetcher: fetcher, pool: r.Pool, origins: map[string]string{}, queries: map[string]string{},
		files: map[string]*store.File{}, folders: map[string][]store.Entry{},
	}, err
}

// nameFor returns the name in the tree for an allowed URL, or for an absolute path that a server's file holds.
func (s *servers) nameFor(from string, kind asset.Kind, written string) (string, bool) {
	if s.holds(from) && strings.HasPrefix(written, "/") && !strings.HasPrefix(written, "//") && format.SearchFor(kind).Rooted == nil {
		top, _, _ := strings.Cut(from, "/")
		return top + path.Clean(written), true
	}
	if s == nil || !store.IsURL(written) {
		return "", false
	}
	scheme, rest, _ := strings.Cut(written, "://")
	host, rest, _ := strings.Cut(rest, "/")
	scheme, query := strings.ToLower(scheme), ""
	top := strings.NewReplacer(":", "_", "[", "", "]", "").Replace(strings.ToLower(host)) + "." + strings.Replace(scheme, "https", "http", 1)
	if strings.HasPrefix(scheme, "http") {
		rest, query, _ = strings.Cut(rest, "?")
		if plain, err := url.PathUnescape(rest); err == nil {
			rest = plain
		}
	}
	// Layers name one server by both http and https, and so they are one folder.
	name := top + path.Clean("/"+rest)
	if scheme == "http" && !s.Allows(spell("http://"+host, name)) {
		scheme = "https"
	}
	origin := scheme + "://" + host
	if strings.Contains(host, "@") || !s.Allows(spell(origin, name)) {
		return "", false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.origins[top] == "" || scheme == "https" {
		s.origins[top] = origin
	}
	if query != "" {
		s.queries[name] = "?" + query
	}
	return name, true
}

func spell(origin, name string) string {
	_, rest, _ := strings.Cut(name, "/")
	if strings.HasPrefix(origin, "http") {
		rest = (&url.URL{Path: rest}).EscapedPath()
	}
	return origin + "/" + rest
}

// url returns the address of a name without its query, or "" for a name on disk.
func (s *servers) url(name string) string {
	if s == nil {
		return ""
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	top, _, _ := strings.Cut(name, "/")
	if origin := s.origins[top]; origin != "" {
		return spell(origin, name)
	}
	return ""
}

func (s *servers) holds(name string) bool { return s.url(name) != "" }

func (s *servers) file(name string) *store.File {
	if s == nil {
		return nil
	}
	return s.files[name]
}

func (s *servers) list(folder string) []store.Entry {
	if s == nil {
		return nil
	}
	return s.folders[folder]
}

// fetch takes the servers' names out of those that were asked for, and reports whether any of them is a new file.
func (s *servers) fetch(ctx context.Context, asked map[string]bool) (anyNew bool, err error) {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		if !s.holds(name) {
			continue
		}
		delete(asked, name)
		for _, name := range examine.Guesses(name) {
			if _, known := s.files[name]; !known && s.folders[name] == nil && s.Allows(s.url(name)) {
				s.files[name], names = nil, append(names, name)
			}
		}
	}
	if len(names) == 0 {
		return false, nil
	} else if len(s.files) > examine.MaxGuesses {
		return false, &write.ReadError{Name: s.url(names[0]), Err: examine.ErrTooManyGuesses}
	}
	found, errs := make([]*store.File, len(names)), make([]error, len(names))
	if err := s.pool.Each(ctx, len(names), func(i int) { found[i], errs[i] = s.File(s.url(names[i]) + s.queries[names[i]]) }); err != nil {
		return false, err
	}
	for i, name := range names {
		if errs[i] == nil {
			s.files[name], anyNew = found[i], true
			s.enter(name, store.Entry{Size: found[i].Size})
		} else if !errors.Is(errs[i], fs.ErrNotExist) {
			return false, &write.ReadError{Name: s.url(name), Err: errs[i]}
		}
	}
	return anyNew, nil
}

func (s *servers) enter(name string, e store.Entry) {
	folder := path.Dir(name)
	if s.folders[folder] == nil && folder != "." {
		s.enter(folder, store.Entry{Mode: fs.ModeDir})
	}
	e.Name = path.Base(name)
	s.folders[folder] = append(s.folders[folder], e)
}

// objectionTo says why an edge's file may not be taken. A server's file may name only those on disk that the user has.
func (p *planner) objectionTo(e *resolve.Edge) string {
	from, to := e.From.Outermost().Name, e.To.Outermost().Name
	if p.disk.servers.holds(to) {
		return ""
	}
	isOffered := p.isBelowRoot(to) || p.guard.allows(to) || slices.ContainsFunc(p.searchPaths, func(folder string) bool {
		_, below := cutFolder(to, folder)
		return below
	})
	if p.disk.servers.holds(from) && !isOffered {
		return "lies on this disk, and a downloaded file names it"
	}
	return p.guard.objection(to)
}

// sourceOf returns a name's URL, or its absolute path with slashes.
func (p *planner) sourceOf(name string) string {
	return cmp.Or(p.disk.servers.url(name), examine.Display(pathOf(name)))
}
