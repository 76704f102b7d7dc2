package main

import (
	"os"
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
	session := regexp.MustCompile("(?s)```console\n(.*?)```").FindStringSubmatch(readProject(t, "README.md"))[1]
	t.Chdir(t.TempDir())
	var out strings.Builder
	for _, line := range regexp.MustCompile(`(?m)^\$ (.*)\n`).FindAllStringSubmatch(session, -1) {
		out.WriteString(line[0])
		if words := strings.Fields(line[1]); words[0] == "cp" {
			testpack.Must(t, os.CopyFS(words[3], os.DirFS(testpack.Project(words[2]))))
		} else {
			run(t.Context(), append(words[1:], "--no-config"), &out, &out)
		}
	}
	if *update {
		testpack.Write(t, testpack.Project(""), testpack.Files{"README.md": strings.Replace(readProject(t, "README.md"), session, out.String(), 1)})
	} else if out.String() != session {
		t.Errorf("the commands print:\n%s", out.String())
	}
	if code := run(t.Context(), []string{"check", "stool", "--no-config"}, &out, &out); code != 0 {
		t.Errorf("the package that the README makes does not pass:\n%s", out.String())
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
