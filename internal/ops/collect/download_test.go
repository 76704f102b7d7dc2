package collect

import (
	"testing"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/testpack"
)

// Nothing is sent here.
func TestHTTPAndHTTPSAreOneFolder(t *testing.T) {
	for prefix, want := range map[string]string{"http://host.example/lib": "http://host.example/lib/a%20b.mdl", "https://host.example/lib": "https://host.example/lib/a%20b.mdl"} {
		r, err := examine.Start(t.Context(), examine.Options{})
		testpack.Must(t, err)
		defer r.Close()
		s, err := newServers(t.Context(), r, []string{prefix})
		testpack.Must(t, err)
		plain, _ := s.nameFor("p/a.usda", asset.Reference, "http://host.example/lib/a b.mdl")
		if got := s.url(plain); got != want {
			t.Errorf("under %s it would ask for %q", prefix, got)
		}
		if secure, _ := s.nameFor("p/a.usda", asset.Reference, "HTTPS://HOST.example/lib/a%20b.mdl"); secure != plain {
			t.Errorf("one file is both %q and %q", plain, secure)
		}
	}
}
