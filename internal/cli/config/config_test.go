package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func loadText(t *testing.T, text string) (*Config, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	write(t, Name, text)
	return Load(Name)
}

func TestLoad(t *testing.T) {
	keepsDocs := Config{Keep: []string{"docs"}}
	for name, c := range map[string]struct {
		text string
		want Config
	}{
		"empty": {"", Config{}},
		"every key": {
			`keep = ["docs", "*.txt"]
			ignore = ["path-case"]
			runtime_modules = ["Acme*.mdl"]
			[severity]
			bom-absent = "error"
			[variables]
			LOOK = "oak"
			WORN = true
			LOD = -2
			keep = "a variable like any other"`,
			Config{
				Keep: []string{"docs", "*.txt"}, Ignore: []string{"path-case"}, RuntimeModules: []string{"Acme*.mdl"},
				Severity:  map[string]reach.Severity{"bom-absent": reach.Error},
				Variables: map[string]string{"LOOK": "oak", "WORN": "true", "LOD": "-2", "keep": "a variable like any other"},
			},
		},
		"dotted and inline tables": {
			"severity.path-case = 'note'\nvariables = {A = 'b'}",
			Config{Severity: map[string]reach.Severity{"path-case": reach.Note}, Variables: map[string]string{"A": "b"}},
		},
		"backslashes":     {`keep = ['docs\old\']` + "\n" + `runtime_modules = ['a\*']`, Config{Keep: []string{"docs/old/"}, RuntimeModules: []string{"a/*"}}},
		"byte-order mark": {"\xef\xbb\xbfkeep = ['docs']\r\n", keepsDocs},
		"UTF-16":          {"\xff\xfe" + strings.Join(strings.Split("keep = ['docs']\r\n", ""), "\x00") + "\x00", keepsDocs},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := loadText(t, c.text)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.want, *got, cmpopts.EquateEmpty()); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestLoadRefuses(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{`kep = []`, `unknown key "kep"; did you mean keep?`},
		{`Keep = []`, `unknown key "Keep"; did you mean keep?`},
		{`runtime-modules = []`, `unknown key "runtime-modules"; did you mean runtime_modules?`},
		{`[vars]`, `unknown key "vars"; did you mean variables?`},
		{`strict = true`, `unknown key "strict"; the keys are keep, ignore, profile, runtime_modules, severity and variables`},
		{`"" = 1`, `unknown key ""; the keys are`},
		{`keep = "docs"`, `keep must be a list of strings, as in keep = ["..."]`},
		{`ignore = ["path-case", 1]`, `ignore must be a list of strings`},
		{`[[runtime_modules]]`, `runtime_modules must be a list of strings`},
		{`keep = ["[a"]`, `"[a" is not a valid glob`},
		{`runtime_modules = ["{a"]`, `"{a" is not a valid glob`},
		{`ignore = ["path-cas"]`, `there is no rule "path-cas"; did you mean path-case?`},
		{`severity = "note"`, `severity must be a table: write [severity], and its entries below`},
		{`[[variables]]`, `variables must be a table`},
		{`severity.path-cas = "note"`, `there is no rule "path-cas"; did you mean path-case?`},
		{`severity.path-case = "off"`, `the severity of path-case must be error, warning or note, not "off"`},
		{`severity.path-case = false`, `the severity of path-case must be "error", "warning" or "note"`},
		{`variables.A = 1.5`, `the variable A must be a string, a boolean or an integer`},
		{`variables."" = "a"`, `a variable has no name`},
		{"[severity]\nkeep = ['docs']", `keep stands below [severity], which makes it part of that table; move it to the top`},
		{"[variables]\nignore = ['path-case']", `ignore stands below [variables]`},
		{"keep = []\nkeep = []", `line 2: `},
		{"\n\nkeep = [docs]", `line 3: `},
		{strings.Repeat("#", MaxBytes+1), `it is larger than the limit of 1 MiB`},
	} {
		t.Run(c.want, func(t *testing.T) {
			if _, err := loadText(t, c.text); err == nil || !strings.HasPrefix(err.Error(), Name+": "+c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestFlagsWin(t *testing.T) {
	file := Config{
		Keep: []string{"file"}, Ignore: []string{"path-case"}, RuntimeModules: []string{"File.mdl"},
		Severity:  map[string]reach.Severity{"symlink": reach.Note, "encoding": reach.Note},
		Variables: map[string]string{"BOTH": "file", "FILE": "file"},
	}
	opts := reach.Options{
		Keep: []string{"flag"}, Ignore: []string{"symlink"}, RuntimeModules: []string{"Flag.mdl"},
		Severity: map[string]reach.Severity{"symlink": reach.Error}, Variables: map[string]string{"BOTH": ""},
	}
	file.Apply(&opts)
	want := reach.Options{
		Keep: []string{"flag", "file"}, Ignore: []string{"symlink", "path-case"}, RuntimeModules: []string{"Flag.mdl", "File.mdl"},
		Severity:  map[string]reach.Severity{"symlink": reach.Error, "encoding": reach.Note},
		Variables: map[string]string{"BOTH": "", "FILE": "file"},
	}
	if diff := cmp.Diff(want, opts); diff != "" {
		t.Error(diff)
	}
}

func TestFindTakesTheNearestAbove(t *testing.T) {
	top := t.TempDir()
	for _, name := range []string{Name, "a/" + Name, "a/b/c/file", "other/file", "other/below/" + Name} {
		write(t, filepath.Join(top, name), "")
	}
	for dir, want := range map[string]string{".": Name, "a": Name, "a/b/c": "../../" + Name, "other": "../" + Name} {
		t.Chdir(filepath.Join(top, dir))
		if got := filepath.ToSlash(Find()); got != want {
			t.Errorf("from %s: got %q, want %q", dir, got, want)
		}
	}
}

// Behind a link, .. leads elsewhere than the path that the user sees.
func TestFindFromLinkedFolder(t *testing.T) {
	top := t.TempDir()
	want := filepath.Join(top, "project", Name)
	write(t, want, "")
	write(t, filepath.Join(top, "store", Name), "")
	write(t, filepath.Join(top, "store", "assets", "file"), "")
	testpack.Link(t, top, "project/assets", filepath.Join(top, "store", "assets"))
	t.Chdir(filepath.Join(top, "project", "assets"))
	if got := Find(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
