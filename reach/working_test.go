package reach_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// What the tests of roots, seal, prune and diff share.

const (
	firstRelease  = "com.example.stool.1"
	secondRelease = "com.example.stool.2"
	physicsFile   = ".metadata/com.example.physics.json"
	physicsText   = `{"format_version": "1.0", "mass": 3}`
	leftoverFile  = ".metadata/.usdreach-tmp-1"
)

var (
	workingFiles  = testpack.Files{"a.usda": testpack.Uses("./tex/a.png", "./b.usda"), "b.usda": "#usda 1.0\n", "tex/a.png": "pixels"}
	releasedFiles = workingFiles.Sealed(firstRelease, nil, "a.usda")
)

// wantRules compares the errors and warnings with rule ids, where a warning is marked "rule(w)".
func wantRules(t *testing.T, findings []reach.Finding, want string) {
	t.Helper()
	var got []string
	for _, f := range findings {
		switch f.Severity {
		case reach.Error:
			got = append(got, f.Rule)
		case reach.Warning:
			got = append(got, f.Rule+"(w)")
		}
	}
	if !cmp.Equal(got, strings.Fields(want), cmpopts.EquateEmpty(), cmpopts.SortSlices(strings.Compare)) {
		t.Errorf("got the rules %v, want %q\n%+v", got, want, findings)
	}
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func wantUsageError(t *testing.T, err error, text string) {
	t.Helper()
	var usage *reach.UsageError
	if !errors.As(err, &usage) || !strings.Contains(usage.Message, text) {
		t.Errorf("got %v, want a usage error with %q", err, text)
	}
}

func verdictOfCheck(t *testing.T, path string) reach.Verdict {
	t.Helper()
	report, err := reach.Check(t.Context(), reach.Options{}, path)
	testpack.Must(t, err)
	return report.Verdict
}
