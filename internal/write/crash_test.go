package write_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/zeebo/blake3"

	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/write"
	"github.com/usdreach/usdreach/reach"
)

type files = testpack.Files

var draft = files{"a.usda": testpack.Uses("./tex/a.png", "./b.usda"), "b.usda": "#usda 1.0\n", "tex/a.png": "pixels"}

// operation is a command that writes. Its package is the folder pkg of a working folder.
type operation struct {
	before files
	run    func(work string) error
	// steps is how many it takes, so that none can drop out of the test unseen.
	steps int
}

func sealing(id, zip string, roots ...string) func(string) error {
	return func(work string) error {
		opts := reach.SealOptions{Options: reach.Options{Jobs: 1, Roots: roots}, ID: id, License: "MIT"}
		if zip != "" {
			opts.Zip = filepath.Join(work, zip)
		}
		report, err := reach.Seal(context.Background(), opts, filepath.Join(work, "pkg"))
		if err == nil && report.Verdict != reach.Pass {
			return fmt.Errorf("seal refused: %+v", report.Package.Findings)
		}
		return err
	}
}

func writingRoots(work string) error {
	_, err := reach.InferRoots(context.Background(), reach.RootsOptions{Write: true, Force: true}, filepath.Join(work, "pkg"))
	return err
}

func fixing(work string) error {
	report, err := reach.FixPaths(context.Background(), reach.FixOptions{Options: reach.Options{Jobs: 1}, Write: true}, filepath.Join(work, "pkg"))
	if err == nil && report.Verdict != reach.Pass {
		return fmt.Errorf("faults are left: %+v", report.Package.Findings)
	}
	return err
}

// spoilt needs three files mended, and z.usda must go on deleting what a.usda adds.
var spoilt = files{
	"z.usda": testpack.Layer("subLayers = [@./a.usda@]", "delete references = @./B.usda@", ""),
	"a.usda": testpack.Layer("", "prepend references = @./B.usda@</A>", "asset z = @./c.usdz@"),
	"b.usda": testpack.Uses(),
	"c.usdz": testpack.Usdz("c.usda", testpack.Uses("./D.usda"), "d.usda", testpack.Uses()),
}

func collecting(out string) func(string) error {
	return func(work string) error {
		opts := reach.CollectOptions{Options: reach.Options{Jobs: 1}}
		report, err := reach.Collect(context.Background(), opts, []string{filepath.Join(work, "pkg", "z.usda")}, filepath.Join(work, out))
		if err == nil && report.Verdict != reach.Pass {
			return fmt.Errorf("collect refused: %+v", report.Obstacles)
		}
		return err
	}
}

func pruning(work string) error {
	out := filepath.Join(work, "out")
	if _, err := os.Stat(out); err == nil {
		return errors.New("the copy is there, although the run did not finish")
	}
	_, err := reach.Prune(context.Background(), reach.Options{Jobs: 1}, filepath.Join(work, "pkg"), out)
	return err
}

const unhashedDefinition = `{"format_version": "1.0", "package_id": "com.example.a.1", "license": "MIT"}`

// finalBOM gives a BOM that a seal leaves as it is, so that no mismatch of hashes betrays a half-sealed folder.
var finalBOM = testpack.Edits{testpack.BOM: func(bom testpack.Object) {
	for _, item := range bom["items"].([]testpack.Object) {
		item["hash"].(testpack.Object)["blake3"] = fmt.Sprintf("%x", blake3.Sum256([]byte(draft[item["relative_path"].(string)])))
	}
}}

var (
	sealed     = draft.Sealed("com.example.a.1", nil, "a.usda")
	operations = map[string]operation{
		"seal":            {draft.Under("pkg"), sealing("com.example.a.1", ""), 13},
		"seal unhashed":   {draft.With(files{testpack.Definition: unhashedDefinition}).Under("pkg"), sealing("com.example.a.1", ""), 13},
		"reseal":          {sealed.With(files{"tex/a.png": "repainted"}).Under("pkg"), sealing("com.example.a.2", ""), 9},
		"reseal as is":    {sealed.Under("pkg"), sealing("com.example.a.2", ""), 9},
		"reseal roots":    {draft.Sealed("com.example.a.1", finalBOM).Under("pkg"), sealing("com.example.a.2", "", "a.usda", "b.usda"), 9},
		"zip":             {draft.Under("pkg"), sealing("com.example.a.1", "dist/a.zip"), 19},
		"zip over an old": {sealed.Under("pkg").With(files{"a.zip": testpack.Zip(draft)}), sealing("com.example.a.1", "a.zip"), 6},
		"roots":           {draft.Under("pkg"), writingRoots, 5},
		"roots replaced":  {draft.With(files{testpack.Roots: `{"entries": ["b.usda"], "own": 1}`}).Under("pkg"), writingRoots, 5},
		"fix":             {spoilt.Under("pkg"), fixing, 12},
		"collect":         {spoilt.Under("pkg"), collecting("out"), 16},
		"collect a usdz":  {spoilt.Under("pkg"), collecting("out.usdz"), 6},
		"prune":           {sealed.With(files{"old.png": "spare"}).Under("pkg"), pruning, 24},
	}
)

const childVariable = "USDREACH_TEST_CHILD"

// TestMain doubles as the process that is killed. Its arguments are an operation, a step and a working folder.
func TestMain(m *testing.M) {
	if os.Getenv(childVariable) == "" {
		os.Exit(m.Run())
	}
	n, _ := strconv.Atoi(os.Args[2])
	write.BeforeStep = atStep(n, func() error {
		fmt.Print("dying")
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
		select {}
	})
	fmt.Print("survived: ", operations[os.Args[1]].run(os.Args[3]))
}

func atStep(n int, do func() error) func(string) error {
	return func(string) error {
		if n--; n == -1 {
			return do()
		}
		return nil
	}
}

func TestKillAtEachStep(t *testing.T) {
	self, err := os.Executable()
	testpack.Must(t, err)
	eachStep(t, func(t *testing.T, name string, step int, work string) {
		child := exec.CommandContext(t.Context(), self, name, strconv.Itoa(step), work)
		child.Env = append(os.Environ(), childVariable+"=1")
		if said, err := child.Output(); err == nil || string(said) != "dying" {
			t.Fatalf("the child said %q and ended with %v", said, err)
		}
	})
}

func TestWriteErrorAtEachStep(t *testing.T) {
	full := errors.New("no space left on device")
	eachStep(t, func(t *testing.T, name string, step int, work string) {
		write.BeforeStep = atStep(step, func() error { return full })
		err := operations[name].run(work)
		write.BeforeStep = nil
		var failed *write.WriteError
		if !errors.As(err, &failed) || !errors.Is(err, full) || !strings.HasPrefix(failed.Name, work) {
			t.Fatalf("got %v, want a write error that names its file", err)
		}
		// A leftover stays only to mark a folder that has some of its new manifests.
		whole, strays := withoutTemporaries(testpack.Snapshot(t, work))
		if len(strays) > 0 && cmp.Equal(whole, operations[name].before) {
			t.Errorf("nothing was changed, but %v were left", strays)
		}
	})
}

// eachStep interrupts every operation at every step, and holds what is left to the guarantees.
func eachStep(t *testing.T, interrupt func(t *testing.T, name string, step int, work string)) {
	for name, op := range operations {
		steps, after := undisturbed(t, op)
		if len(steps) != op.steps {
			t.Errorf("%s takes %d steps, want %d: %v", name, len(steps), op.steps, steps)
		}
		for i, step := range steps {
			t.Run(fmt.Sprintf("%s/%d %s", name, i, step), func(t *testing.T) {
				work := testpack.Dir(t, op.before)
				interrupt(t, name, i, work)
				judgeInterrupted(t, work, op.before, after)
				testpack.Must(t, op.run(work))
				if diff := cmp.Diff(after, testpack.Snapshot(t, work)); diff != "" {
					t.Errorf("running again did not complete it (-want +got):\n%s", diff)
				}
			})
		}
	}
}

func undisturbed(t *testing.T, op operation) (steps []string, after files) {
	write.BeforeStep = func(step string) error {
		steps = append(steps, step)
		return nil
	}
	defer func() { write.BeforeStep = nil }()
	work := testpack.Dir(t, op.before)
	testpack.Must(t, op.run(work))
	return steps, testpack.Snapshot(t, work)
}

func judgeInterrupted(t *testing.T, work string, before, after files) {
	whole, strays := withoutTemporaries(testpack.Snapshot(t, work))
	for name := range before.With(whole) {
		if now := whole[name]; now == "" || now != before[name] && now != after[name] {
			t.Errorf("%s is neither the old file nor the new: %q", name, now)
		}
	}
	for _, name := range strays {
		if inside, isInside := strings.CutPrefix(name, "pkg/"); isInside && simready.IsContent(inside) && !write.IsUnfinished(inside) || strings.HasSuffix(name, ".zip") {
			t.Errorf("the stray %s passes for content or a package", name)
		}
	}
	isOld, isNew := cmp.Equal(packageIn(whole), packageIn(before)), cmp.Equal(packageIn(whole), packageIn(after))
	if definition := "pkg/" + testpack.Definition; whole[definition] != before[definition] && !isNew {
		t.Error("the definition did not go last")
	}
	report, err := reach.Check(t.Context(), reach.Options{}, filepath.Join(work, "pkg"))
	testpack.Must(t, err)
	if report.Verdict == reach.Pass && !isOld && !isNew {
		t.Error("check passes a half-sealed package")
	}
}

func withoutTemporaries(all files) (whole files, strays []string) {
	whole = files{}
	for name, content := range all {
		if strings.Contains(name, ".usdreach-tmp-") {
			strays = append(strays, name)
		} else {
			whole[name] = content
		}
	}
	return whole, strays
}

func packageIn(all files) files {
	pkg := files{}
	for name, content := range all {
		if strings.HasPrefix(name, "pkg/") {
			pkg[name] = content
		}
	}
	return pkg
}

func TestFileChangedBeforeItIsCopied(t *testing.T) {
	for _, name := range []string{"zip over an old", "prune"} {
		t.Run(name, func(t *testing.T) {
			op, edit := operations[name], files{"pkg/tex/a.png": "saved again"}
			work := testpack.Dir(t, op.before)
			write.BeforeStep = atStep(0, func() error {
				testpack.Write(t, work, edit)
				return nil
			})
			defer func() { write.BeforeStep = nil }()
			if err, want := op.run(work), "cannot read tex/a.png: it changed while it was being read"; fmt.Sprint(err) != want {
				t.Errorf("got %v, want %s", err, want)
			}
			if diff := cmp.Diff(op.before.With(edit), testpack.Snapshot(t, work)); diff != "" {
				t.Errorf("something was written (-want +got):\n%s", diff)
			}
		})
	}
}
