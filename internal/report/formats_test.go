package report

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestURIOfPlace(t *testing.T) {
	for want, at := range map[string]Place{
		"a/b.usd":                       {Path: "a/b.usd"},
		"c%3Ad/50%25%20%2B%23%3F%FF%5C": {Path: "c:d/50% +#?\xff\\"},
		"https://example.com/a%20b.zip": {Path: "https://example.com/a b.zip", Outside: true},
		"%252F":                         {Path: "%2F"},
		"file:///srv/my%20assets/a.usd": {Path: "/srv/my assets/a.usd", Outside: true},
		"file:///D:/my%20assets/a.usd":  {Path: "D:/my assets/a.usd", Outside: true},
		"file://server/share/a.usd":     {Path: "//server/share/a.usd", Outside: true},
	} {
		if got := at.uri(); got != want {
			t.Errorf("the URI of %q is %s, want %s", at.Path, got, want)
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
	used := strings.Fields("page.html " + pageStyles + " " + pageViews + " " + pageStart)
	for _, source := range sources {
		if !slices.Contains(used, source.Name()) {
			t.Errorf("page/%s is in no list of html.go", source.Name())
		}
	}
}

func TestSARIFEditsOnlyWhatIsAPlainSwap(t *testing.T) {
	for line, want := range map[string]string{
		"é = @./Ö.png@": `{"deletedRegion":{"endColumn":13,"startColumn":6,"startLine":2},"insertedContent":{"text":"./ö.png"}}`,
		`é = "./Ö.png"`: "",
	} {
		f := &reach.Finding{Line: 2, Column: 5, Target: "./Ö.png", Fix: reach.Fix{Path: "./ö.png", Sure: true}, Excerpt: &reach.Excerpt{Text: line, Start: 4, Length: 9}}
		result, out := object{}, strings.Builder{}
		addSARIFFix(result, f, Place{Path: "a", Exact: true})
		testpack.Must(t, encode(&out, result, "", "", ""))
		if text := out.String(); !strings.Contains(text, want) || strings.Contains(text, "fixes") != (want != "") || !strings.Contains(text, `"sure":true`) {
			t.Errorf("%s gives %s", line, text)
		}
	}
}

func TestEveryFormatShowsEveryRuleAndEachGatesCode(t *testing.T) {
	for _, r := range rule.All() {
		finding := reach.Finding{Rule: r.ID, Spec: r.Spec, Severity: reach.Severity(r.Severity), File: "a", Message: "is wrong", Hint: "Mend it so."}
		code := "is wrong (" + r.Spec + ")"
		for _, format := range Formats {
			var out strings.Builder
			w := format.New(&out, Settings{})
			testpack.Must(t, cmp.Or(w.Package(&reach.Package{Path: "p", Verdict: reach.Fail, Findings: []reach.Finding{finding}}), w.Close()))
			text := out.String()
			showsCode := strings.Contains(text, code) || strings.Contains(text, `"spec":"`+r.Spec+`","severity":"`+string(r.Severity)+`","file"`)
			if !strings.Contains(text, r.ID) || !strings.Contains(text, "is wrong") || !strings.Contains(text, "Mend it so.") || r.Has(rule.OfGate) && !showsCode {
				t.Errorf("%s does not show %s in full", format.Name, r.ID)
			}
		}
	}
}
