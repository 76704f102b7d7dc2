package luma

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

type (
	files  = testpack.Files
	object = testpack.Object
)

func treeOf(t testing.TB, content files) *store.Tree {
	t.Helper()
	tree, err := store.OpenFolder(t.Context(), work.NewPool(1), testpack.Dir(t, content), false)
	testpack.Must(t, err)
	t.Cleanup(func() { store.CloseReader(tree) })
	return tree
}

func toJSON(value any) string {
	data, _ := json.Marshal(value) // it holds only plain values
	return string(data)
}

// soundManifest returns a package.json with only what is required.
func soundManifest() object {
	return object{"name": "com.example.a", "version": "1.0.0", "displayName": "A", "description": "The first", "engine": object{"luma": ">=1.0.0"}}
}

// wantFindings compares findings with "rule site" each, where a warning's rule is marked "(w)".
func wantFindings(t *testing.T, findings []rule.Finding, want ...string) {
	t.Helper()
	var got []string
	for _, f := range findings {
		id := f.Rule.ID
		if f.Mild {
			id += "(w)"
		}
		got = append(got, strings.TrimSpace(id+" "+f.Site))
	}
	want = slices.DeleteFunc(want, func(s string) bool { return s == "" })
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.SortSlices(strings.Compare)); diff != "" {
		t.Errorf("findings (-want +got):\n%s%+v", diff, findings)
	}
}

// parseRelease reads "name version: name constraint, name constraint", whose names get the prefix "x.".
func parseRelease(text string) (name, version string, dependencies json.RawMessage) {
	head, needs, _ := strings.Cut(text, ":")
	name, version, _ = strings.Cut(head, " ")
	var members []string
	for need := range strings.FieldsFuncSeq(needs, func(r rune) bool { return r == ',' }) {
		other, constraint, _ := strings.Cut(strings.TrimSpace(need), " ")
		members = append(members, fmt.Sprintf("%q: %q", "x."+other, constraint))
	}
	return "x." + name, version, json.RawMessage("{" + strings.Join(members, ", ") + "}")
}
