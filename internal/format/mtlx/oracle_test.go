package mtlx

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/testpack"
)

var moreDocuments = flag.String("documents", "", "more folders of documents to compare with the MaterialX library, listed as in PATH")

func askLibrary(t *testing.T) (answers map[string][]string) {
	args := append([]string{"testdata/oracle.py", "testdata"}, filepath.SplitList(*moreDocuments)...)
	out := testpack.Output(t, testpack.Python(t, args...), "MaterialX")
	if err := json.Unmarshal(out, &answers); err != nil {
		t.Fatal(err)
	}
	return answers
}

// describe words refs as the oracle does. The library gives a filename one value, and the first of ours is that.
func describe(refs []asset.Ref) []string {
	lines := []string{}
	for i, ref := range refs {
		switch {
		case ref.Kind == asset.MaterialXInclude:
			lines = append(lines, fmt.Sprint(ref.Kind, " ", ref.File()))
		case i == 0 || refs[i-1].Line != ref.Line || refs[i-1].Column != ref.Column:
			lines = append(lines, fmt.Sprint(ref.Kind, " ", ref.Site, " ", ref.File()))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestAgreesWithTheLibrary(t *testing.T) {
	answers, refs := askLibrary(t), 0
	for path, want := range answers {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		doc, err := Read(data, "")
		slices.Sort(want)
		switch got := describe(doc.Refs); {
		case want == nil:
			t.Logf("%s: the library refuses it, and we say %v", path, err)
		case err != nil || !slices.Equal(got, want):
			t.Errorf("%s: %v\ngot\n%s\nwant\n%s", path, err, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
		refs += len(want)
	}
	t.Logf("%d documents, %d references", len(answers), refs)
	if refs < 100 {
		t.Error("the library's own documents were not found")
	}
}
