package testserver

import (
	"cmp"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

// Repository is the one that a Hub has.
const Repository = "datasets/acme/props"

// LargeFile is the size from which a Hub keeps a file in LFS, on its file host.
const LargeFile = 2000

// Hub is a mock of Hugging Face. A test holds it against the real client. Its fields are set before the first request.
type Hub struct {
	*Server
	// Files is the other host, which large files are redirected to with a signature.
	Files *Server
	// Token, if set, is needed for all or, where Gated is set, for the files and their digests.
	Token    string
	Gated    bool
	PageSize int

	mu        sync.Mutex
	commits   map[string]testpack.Files
	revisions map[string]string
}

// Signature is in the query of each redirect to the file host.
const Signature = "Signature=signed-by-the-hub"

// NewHub starts a hub whose main branch has these files, and points HF_ENDPOINT at it.
func NewHub(t testing.TB, files testpack.Files) *Hub {
	h := &Hub{PageSize: 1000, commits: map[string]testpack.Files{}, revisions: map[string]string{}}
	h.Commit("main", files)
	mux := http.NewServeMux()
	mux.HandleFunc("GET /api/"+Repository, h.at(h.info))
	mux.HandleFunc("GET /api/"+Repository+"/revision/{revision}", h.at(h.info))
	mux.HandleFunc("GET /api/"+Repository+"/tree/{revision}", h.at(h.tree))
	mux.HandleFunc("GET /api/"+Repository+"/tree/{revision}/{path}", h.at(h.tree))
	mux.HandleFunc("POST /api/"+Repository+"/paths-info/{revision}", h.at(h.pathsInfo))
	mux.HandleFunc("GET /"+Repository+"/resolve/{revision}/{path...}", h.at(h.resolve))
	mux.HandleFunc("GET /api/resolve-cache/"+Repository+"/{revision}/{path...}", h.at(h.smallFile))
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { refuse(w, http.StatusUnauthorized, "RepoNotFound") })
	h.Server, h.Files = Serve(t, mux), Serve(t, http.HandlerFunc(h.largeFile))
	t.Setenv("HF_ENDPOINT", h.URL)
	return h
}

// Commit moves a revision to a new commit, and returns that.
func (h *Hub) Commit(revision string, files testpack.Files) string {
	h.mu.Lock()
	defer h.mu.Unlock()
	commit := fmt.Sprintf("%x", sha1.Sum([]byte{byte(len(h.commits))}))
	h.commits[commit], h.revisions[revision], h.revisions[commit] = files, commit, commit
	return commit
}

func (h *Hub) find(revision string) (string, testpack.Files) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.revisions[revision], h.commits[h.revisions[revision]]
}

func refuse(w http.ResponseWriter, status int, code string) {
	w.Header().Set("X-Error-Code", code)
	w.WriteHeader(status)
}

// visit is one request for a commit.
type visit struct {
	http.ResponseWriter
	*http.Request
	commit  string
	files   testpack.Files
	allowed bool
}

func (v visit) set(header, value string) { v.ResponseWriter.Header().Set(header, value) }
func (v visit) answer(value any)         { _ = json.NewEncoder(v.ResponseWriter).Encode(value) }

func (h *Hub) at(handle func(visit)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		v := visit{ResponseWriter: w, Request: r}
		v.commit, v.files = h.find(cmp.Or(r.PathValue("revision"), "main"))
		switch v.allowed = h.Token == "" || r.Header.Get("Authorization") == "Bearer "+h.Token; {
		case !v.allowed && !h.Gated:
			refuse(w, http.StatusUnauthorized, "RepoNotFound")
		case v.commit == "":
			refuse(w, http.StatusNotFound, "RevisionNotFound")
		default:
			handle(v)
		}
	}
}

func (h *Hub) info(v visit) {
	info := testpack.Object{"id": strings.TrimPrefix(Repository, "datasets/"), "sha": v.commit}
	if !v.URL.Query().Has("expand") {
		var siblings []testpack.Object
		for name := range v.files {
			siblings = append(siblings, testpack.Object{"rfilename": name})
		}
		info["siblings"] = siblings
	}
	v.answer(info)
}

func blobID(content string) string {
	return fmt.Sprintf("%x", sha1.Sum(fmt.Appendf(nil, "blob %d\x00%s", len(content), content)))
}

func (v visit) entry(name string) testpack.Object {
	content, isFile := v.files[name]
	e := testpack.Object{"type": "file", "path": name, "size": len(content), "oid": blobID(content)}
	if !isFile {
		e["type"] = "directory"
	} else if len(content) >= LargeFile {
		digest := fmt.Sprintf("%x", sha256.Sum256([]byte(content)))
		pointer := fmt.Sprintf("version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize %d\n", digest, len(content))
		if !v.allowed {
			digest = strings.Repeat("*", len(digest))
		}
		e["oid"], e["lfs"] = blobID(pointer), testpack.Object{"oid": digest, "size": len(content), "pointerSize": len(pointer)}
	}
	return e
}

// names returns the files and their folders, sorted.
func (v visit) names() []string {
	names := map[string]bool{}
	for name := range v.files {
		for ; name != "." && name != "/"; name = path.Dir(name) {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

func (h *Hub) tree(v visit) {
	prefix, query := strings.TrimPrefix(v.PathValue("path")+"/", "/"), v.URL.Query()
	names := slices.DeleteFunc(v.names(), func(name string) bool {
		rest, below := strings.CutPrefix(name, prefix)
		return !below || strings.Contains(rest, "/") && !strings.EqualFold(query.Get("recursive"), "true")
	})
	if len(names) == 0 {
		refuse(v.ResponseWriter, http.StatusNotFound, "EntryNotFound")
		return
	}
	start, _ := strconv.Atoi(query.Get("cursor"))
	if names = names[start:]; len(names) > h.PageSize {
		query.Set("cursor", strconv.Itoa(start+h.PageSize))
		v.set("Link", fmt.Sprintf(`<%s%s?%s>; rel="next"`, h.URL, v.URL.EscapedPath(), query.Encode()))
		names = names[:h.PageSize]
	}
	v.answerEntries(names)
}

func (v visit) answerEntries(names []string) {
	entries := []testpack.Object{}
	for _, name := range names {
		entries = append(entries, v.entry(name))
	}
	v.answer(entries)
}

func (h *Hub) pathsInfo(v visit) {
	_ = v.ParseForm()
	v.answerEntries(slices.DeleteFunc(v.names(), func(name string) bool { return !slices.Contains(v.PostForm["paths"], name) }))
}

func (h *Hub) resolve(v visit) {
	name := v.PathValue("path")
	content, ok := v.files[name]
	escaped := (&url.URL{Path: "/" + v.commit + "/" + name}).EscapedPath()
	switch v.set("X-Repo-Commit", v.commit); {
	case !v.allowed:
		refuse(v.ResponseWriter, http.StatusUnauthorized, "GatedRepo")
	case !ok:
		refuse(v.ResponseWriter, http.StatusNotFound, "EntryNotFound")
	case len(content) < LargeFile:
		v.set("Location", "/api/resolve-cache/"+Repository+escaped)
		v.WriteHeader(http.StatusTemporaryRedirect)
	default:
		v.set("X-Linked-Etag", fmt.Sprintf(`"%x"`, sha256.Sum256([]byte(content))))
		v.set("X-Linked-Size", strconv.Itoa(len(content)))
		v.set("Location", h.Files.URL+escaped+"?"+Signature)
		v.WriteHeader(http.StatusFound)
	}
}

func (h *Hub) smallFile(v visit) {
	content := v.files[v.PathValue("path")]
	v.set("X-Repo-Commit", v.commit)
	v.set("ETag", `"`+blobID(content)+`"`)
	serveContent(v.ResponseWriter, v.Request, content)
}

func (h *Hub) largeFile(w http.ResponseWriter, r *http.Request) {
	commit, name, _ := strings.Cut(r.URL.Path[1:], "/")
	if _, files := h.find(commit); r.URL.RawQuery == Signature {
		serveContent(w, r, files[name])
	} else {
		w.WriteHeader(http.StatusForbidden)
	}
}
