package report

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/reach"
)

func TestURIOfPlace(t *testing.T) {
	for want, at := range map[string]place{
		"a/b.usd":                       {path: "a/b.usd"},
		"c%3Ad/50%25%20%2B%23%3F%FF%5C": {path: "c:d/50% +#?\xff\\"},
		"%252F":                         {path: "%2F"},
		"file:///srv/my%20assets/a.usd": {path: "/srv/my assets/a.usd", outside: true},
		"file:///D:/my%20assets/a.usd":  {path: "D:/my assets/a.usd", outside: true},
		"file://server/share/a.usd":     {path: "//server/share/a.usd", outside: true},
	} {
		if got := at.uri(); got != want {
			t.Errorf("the URI of %q is %s, want %s", at.path, got, want)
		}
	}
}

type fullDisk struct{}

var errFullDisk = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFullDisk }

func TestEveryFormatReportsAFailedWrite(t *testing.T) {
	for _, format := range Formats {
		w := format.New(fullDisk{}, Settings{})
		if err := cmp.Or(w.Package(&reach.Package{Path: "a", Verdict: reach.Pass}), w.Close()); !errors.Is(err, errFullDisk) {
			t.Errorf("%s returned %v", format.Name, err)
		}
	}
}

// The first write makes the file of --output, which must not be there yet when its folder is listed.
func TestNoFormatWritesBeforeTheFirstPackage(t *testing.T) {
	for _, format := range Formats {
		var out strings.Builder
		if format.New(&out, Settings{}); out.Len() > 0 {
			t.Errorf("%s wrote %q", format.Name, out.String())
		}
	}
}

func TestPageUsesEverySource(t *testing.T) {
	sources, err := fs.ReadDir(pageSources, "page")
	if err != nil {
		t.Fatal(err)
	}
	used := strings.Fields("page.html " + pageStyles + " " + pageScripts)
	for _, source := range sources {
		if !slices.Contains(used, source.Name()) {
			t.Errorf("page/%s is in no list of html.go", source.Name())
		}
	}
}
