package reach_test

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

const testID = "com.example.a.1"

// scenario is a package, sealed with the root root.usda, and all that Check must say of it.
type scenario struct {
	files Files
	roots []string
	edits Edits
	// after is written once the package is sealed, and remove is then taken away.
	after  Files
	remove []string
	links  map[string]string
	opts   reach.Options
	// want lists the rules that are reported, in any order. A warning or note ends in "?".
	want string
	// status holds the files that are neither root nor reachable.
	status statuses
	// says must all occur among the messages and hints; never must not.
	says  []string
	never string
}

type statuses = map[string]reach.Status

const (
	companion   = reach.Companion
	unknown     = reach.Unknown
	unreachable = reach.Unreachable
)

// runScenarios checks each as a folder with one job and with many, and as a zip. All three must agree.
func runScenarios(t *testing.T, scenarios map[string]scenario) {
	for name, s := range scenarios {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			files := s.build()
			dir := Dir(t, files)
			for name, target := range s.links {
				Link(t, dir, name, target)
			}
			if len(Snapshot(t, dir)) != len(files) {
				t.Skip("this file system cannot hold these names side by side")
			}
			got := checkOne(t, s.opts, dir)
			s.verify(t, got)
			others := []string{dir}
			if s.links == nil {
				others = append(others, filepath.Join(Dir(t, Files{"p.zip": Zip(files)}), "p.zip"))
			}
			for _, path := range others {
				s.opts.Jobs = 16
				again := checkOne(t, s.opts, path)
				again.Path, again.Base = got.Path, got.Base
				if diff := cmp.Diff(got, again); diff != "" {
					t.Errorf("%s with 16 jobs differs:\n%s", filepath.Base(path), diff)
				}
			}
		})
	}
}

func (s scenario) build() Files {
	if s.files == nil {
		s.files = Files{"root.usda": Uses("./a.png"), "a.png": "pixels"}
	}
	if s.roots == nil {
		s.roots = []string{"root.usda"}
	}
	files := s.files.Sealed(testID, s.edits, s.roots...).With(s.after)
	for _, name := range s.remove {
		delete(files, name)
	}
	return files
}

func checkOne(t *testing.T, opts reach.Options, path string) reach.Package {
	t.Helper()
	opts.Jobs, opts.Edges, opts.Quote = max(1, opts.Jobs), true, true
	report, err := reach.Check(t.Context(), opts, path)
	Must(t, err)
	if len(report.Packages) != 1 {
		t.Fatalf("got %d packages, want 1", len(report.Packages))
	}
	return report.Packages[0]
}

func (s scenario) verify(t *testing.T, p reach.Package) {
	t.Helper()
	rules, text, verdict := map[string]bool{}, "", reach.Pass
	for _, f := range p.Findings {
		text += f.File + ": " + f.Message + " | " + f.Hint + "\n"
		rules[f.Rule+map[bool]string{true: "?"}[f.Severity != reach.Error]] = true
		if f.Message == "" || f.Hint == "" || f.Spec == "" {
			t.Errorf("a finding lacks its message, hint or spec: %+v", f)
		}
	}
	want := slices.Sorted(strings.FieldsSeq(s.want))
	if got := slices.Sorted(maps.Keys(rules)); !slices.Equal(got, want) {
		t.Errorf("rules %v, want %v:\n%s", got, want, text)
	}
	for _, id := range want {
		if rule, err := reach.Explain(id); err == nil {
			verdict = verdict.Worse(map[bool]reach.Verdict{false: reach.Fail, true: reach.Incomplete}[rule.Fixed()])
		}
	}
	if p.Verdict != verdict {
		t.Errorf("verdict %s, want %s", p.Verdict, verdict)
	}
	status := statuses{}
	for _, file := range p.Files {
		if !file.Status.Needed() {
			status[file.Path] = file.Status
		}
	}
	if !maps.Equal(status, s.status) {
		t.Errorf("statuses %v, want %v", status, s.status)
	}
	for _, part := range s.says {
		if !strings.Contains(text, part) {
			t.Errorf("no finding says %q:\n%s", part, text)
		}
	}
	if s.never != "" && strings.Contains(text, s.never) {
		t.Errorf("a finding says %q:\n%s", s.never, text)
	}
}

// pack returns a root layer and files that hold nothing of note.
func pack(root string, leaves ...string) Files {
	files := Files{"root.usda": root}
	for _, name := range leaves {
		files[name] = "data"
		if strings.HasSuffix(name, ".usda") {
			files[name] = emptyLayer
		}
	}
	return files
}

const emptyLayer = Leaf

func references(paths ...string) string {
	return Layer("", "references = [@"+strings.Join(paths, "@, @")+"@]", "")
}
