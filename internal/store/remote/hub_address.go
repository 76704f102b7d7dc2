package remote

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The rules here are those of the hub's own client, huggingface_hub.

func hubEndpoint() (*url.URL, error) {
	u, err := url.Parse(strings.TrimRight(cmp.Or(os.Getenv("HF_ENDPOINT"), "https://huggingface.co"), "/"))
	if err != nil || u.Host == "" {
		return nil, &AddressError{"HF_ENDPOINT is no valid URL"}
	}
	return u, nil
}

func isSet(variable string) bool {
	return slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(os.Getenv(variable)))
}

func hubToken() string {
	if isSet("HF_HUB_DISABLE_IMPLICIT_TOKEN") {
		return ""
	}
	clean := strings.NewReplacer("\r", "", "\n", "", " ", "").Replace
	if token := clean(cmp.Or(os.Getenv("HF_TOKEN"), os.Getenv("HUGGING_FACE_HUB_TOKEN"))); token != "" {
		return token
	}
	home := cmp.Or(os.Getenv("HF_HOME"), filepath.Join(cmp.Or(os.Getenv("XDG_CACHE_HOME"), "~/.cache"), "huggingface"))
	name := cmp.Or(os.Getenv("HF_TOKEN_PATH"), filepath.Join(home, "token"))
	if user, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(name), "~/") {
		name = user + name[1:]
	}
	token, _ := os.ReadFile(os.ExpandEnv(name)) // most people have none
	return clean(string(token))
}

// hubPlace is a file or folder of a repository.
type hubPlace struct{ kind, id, revision, path string }

func isRepositoryKind(word string) bool {
	return word == "datasets" || word == "models" || word == "spaces"
}

// parseHub reads what follows hf://.
func parseHub(address string) (hubPlace, error) {
	p, parts := hubPlace{kind: "models", revision: "main"}, strings.Split(strings.Trim(address, "/"), "/")
	if isRepositoryKind(parts[0]) {
		p.kind, parts = parts[0], parts[1:]
	} else if parts[0] == "buckets" || isRepositoryKind(parts[0]+"s") {
		parts = nil
	}
	if len(parts) >= 2 {
		name, revision, pinned := strings.Cut(parts[1], "@")
		p.id, parts = parts[0]+"/"+name, parts[2:]
		if pinned && revision == "refs" && len(parts) >= 2 && (parts[0] == "pr" || parts[0] == "convert") {
			revision, parts = "refs/"+parts[0]+"/"+parts[1], parts[2:]
		}
		if pinned {
			p.revision, _ = url.PathUnescape(revision)
		}
		p.path = strings.Join(parts, "/")
	}
	if !isName(p.id) || strings.Contains(p.id, "@") || p.revision == "" || p.path != "" && !isName(p.path) {
		return p, &AddressError{"an address on Hugging Face is hf://datasets/OWNER/NAME[@REVISION][/PATH]"}
	}
	return p, nil
}

// hubAddress turns the address of a repository's page or file into what follows hf://.
func hubAddress(u *url.URL) (string, bool) {
	rest, ours := u.EscapedPath(), slices.Contains([]string{"huggingface.co", "hf.co"}, strings.ToLower(u.Host))
	if endpoint, err := hubEndpoint(); err == nil && originOf(u) == originOf(endpoint) {
		rest, ours = strings.CutPrefix(rest, endpoint.EscapedPath()+"/")
	}
	parts, length := strings.Split(strings.Trim(rest, "/"), "/"), 2
	if isRepositoryKind(parts[0]) {
		length++
	}
	if !ours || len(parts) < length {
		return "", false
	}
	address, parts := strings.Join(parts[:length], "/"), parts[length:]
	if len(parts) > 0 && !slices.Contains([]string{"tree", "blob", "resolve", "raw", "blame"}, parts[0]) {
		return "", false
	}
	if len(parts) > 1 {
		path, _ := url.PathUnescape(strings.Join(parts[2:], "/")) // u was parsed
		address += "@" + parts[1] + "/" + path
	}
	return address, true
}
