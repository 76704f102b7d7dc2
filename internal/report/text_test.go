package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func TestMonstrousMessageIsClippedUnlessAllIsAsked(t *testing.T) {
	findings := []reach.Finding{{Severity: reach.Error, Message: strings.Repeat("é", 1<<19) + " is not in the package"}}
	for _, all := range []bool{false, true} {
		var out strings.Builder
		NewPrinter(&out, Settings{All: all}).Findings(findings, nil, "")
		if whole := strings.Count(out.String(), "é") == 1<<19; whole != all || !strings.Contains(strings.ReplaceAll(out.String(), "\n   | ", ""), "é is not in the package") {
			t.Errorf("with All %v, %d bytes are printed", all, out.Len())
		}
	}
}

func TestStreamedJSONIsThePackage(t *testing.T) {
	const lookalike = `"files": [], "findings": []`
	want := reach.Report{SchemaVersion: reach.SchemaVersion, Verdict: reach.Fail, Packages: []reach.Package{
		{Path: lookalike, Verdict: reach.Pass, Files: []reach.File{}, Findings: []reach.Finding{}},
		{Verdict: reach.Fail, Files: []reach.File{{Path: "a"}, {Path: "b"}}, Findings: []reach.Finding{{Message: lookalike}}, Config: lookalike},
	}}
	var out strings.Builder
	w := newJSON(&out, Settings{})
	for i := range want.Packages {
		testpack.Must(t, w.Package(&want.Packages[i]))
	}
	testpack.Must(t, w.Close())
	var got reach.Report
	testpack.Must(t, json.Unmarshal([]byte(out.String()), &got))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
