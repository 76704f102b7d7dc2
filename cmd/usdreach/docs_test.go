package main

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/usdreach/usdreach/internal/testpack"
)

func readProject(t *testing.T, name string) string {
	return testpack.Read(t, testpack.Project(""), name)
}

func TestReadmeShowsRealOutput(t *testing.T) {
	shown := regexp.MustCompile("(?s)```console\n\\$ usdreach ([^\n]*)\n(.*?)```").FindStringSubmatch(readProject(t, "README.md"))
	t.Chdir(testpack.Project(""))
	var out strings.Builder
	if run(t.Context(), append(strings.Fields(shown[1]), "--no-config"), &out, &out); out.String() != shown[2] {
		t.Errorf("the command prints:\n%s", out.String())
	}
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	page := readProject(t, "docs/commands.md")
	for _, c := range commands() {
		if !strings.Contains(page, "`"+c.name) {
			t.Errorf("docs/commands.md lacks %s", c.name)
		}
		c.flagSet(&session{}).VisitAll(func(f *pflag.Flag) {
			if !f.Hidden && !strings.Contains(page, "`--"+f.Name) {
				t.Errorf("docs/commands.md lacks %s --%s", c.name, f.Name)
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	found, err := filepath.Glob(testpack.Project("docs/*.md"))
	testpack.Must(t, err)
	pages := []string{"README.md"}
	for _, name := range found {
		pages = append(pages, "docs/"+filepath.Base(name))
	}
	link, punctuation := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^\w\n# -]`)
	for _, page := range pages {
		for _, m := range link.FindAllStringSubmatch(readProject(t, page), -1) {
			target := page
			if m[1] != "" {
				target = path.Join(path.Dir(page), m[1])
			}
			if there, _ := filepath.Glob(testpack.Project(target)); there == nil {
				t.Errorf("%s links to %s, which is absent", page, target)
			} else if m[2] != "" {
				headings := strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(readProject(t, target), "")), " ", "-")
				if !strings.Contains(headings, "#-"+m[2]+"\n") {
					t.Errorf("%s links to %s, which has no heading %s", page, target, m[2])
				}
			}
		}
	}
}
