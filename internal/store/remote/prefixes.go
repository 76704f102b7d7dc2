package remote

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

// ErrNotAllowed says that a URL lies under none of a client's prefixes. It was not contacted.
var ErrNotAllowed = errors.New("it lies under no prefix that --download allows")

// Prefixes is the folders, on any servers, that the user allows to be contacted.
type Prefixes []address

// address is a URL in the form in which it is compared.
type address struct {
	scheme, host string
	parts        []string
}

// ParsePrefixes fails with an *AddressError.
func ParsePrefixes(given []string) (prefixes Prefixes, err error) {
	for _, text := range given {
		a, ok := parseAddress(text)
		if !ok {
			return nil, &AddressError{store.WithoutSecrets(text) + " is no https://, http://, s3:// or hf:// address of a folder"}
		}
		prefixes = append(prefixes, a)
	}
	return prefixes, nil
}

// parseAddress refuses a path that a server could take to climb.
func parseAddress(text string) (a address, ok bool) {
	scheme, rest, _ := strings.Cut(text, "://")
	switch a.scheme = strings.ToLower(scheme); a.scheme {
	case "s3", "hf":
		a.host, rest, _ = strings.Cut(rest, "/")
	case "http", "https":
		u, err := url.Parse(text)
		if err != nil {
			return a, false
		}
		a.host, rest = strings.TrimSuffix(strings.ToLower(u.Host), map[string]string{"http": ":80", "https": ":443"}[a.scheme]), u.Path
	}
	a.parts = strings.FieldsFunc(rest, func(r rune) bool { return r == '/' })
	climbs := func(part string) bool {
		part, _, _ = strings.Cut(part, ";")
		return part == ".." || strings.Contains(part, `\`)
	}
	return a, a.host != "" && !slices.ContainsFunc(a.parts, climbs)
}

// Allows compares whole parts, so that /a does not allow /ab. A prefix on http allows the same on https.
func (p Prefixes) Allows(text string) bool {
	a, ok := parseAddress(text)
	return ok && slices.ContainsFunc(p, func(prefix address) bool {
		return (a.scheme == prefix.scheme || a.scheme == "https" && prefix.scheme == "http") && a.host == prefix.host &&
			len(a.parts) >= len(prefix.parts) && slices.Equal(a.parts[:len(prefix.parts)], prefix.parts)
	})
}

// owns reports whether the hub keeps its files at a URL: on its own host, or one below it.
func (h *hub) owns(u *url.URL) bool {
	domains := []string{h.endpoint.Hostname()}
	if domains[0] == "huggingface.co" {
		domains = append(domains, "hf.co")
	}
	host := "." + strings.ToLower(u.Hostname())
	return slices.ContainsFunc(domains, func(domain string) bool { return strings.HasSuffix(host, "."+strings.ToLower(domain)) })
}
