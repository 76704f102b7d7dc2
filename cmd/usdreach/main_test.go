package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/usdreach/usdreach/internal/testpack"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"usdreach": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Values["t"] = t
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each process lingers for a second
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "example": example, "replace": replace, "zip": zipFolder, "usdz": usdzFiles,
		},
	})
}

// exits CODE ARGS... runs usdreach, and wants exactly that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	var failed *exec.ExitError
	if err := ts.Exec("usdreach", args[1:]...); errors.As(err, &failed) {
		code = failed.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// example NAME [DIR] copies a folder of examples/.
func example(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[len(args)-1]), os.DirFS(testpack.Project("examples/"+args[0]))))
}

// replace FILE OLD NEW edits a file, which must hold OLD.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}

// zip FILE DIR packs a folder's contents.
func zipFolder(ts *testscript.TestScript, _ bool, args []string) {
	files := testpack.Snapshot(ts.Value("t").(*testing.T), ts.MkAbs(args[1]))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(testpack.Zip(files)), 0o666))
}

// usdz FILE DIR NAME... packs the named files of a folder, in that order.
func usdzFiles(ts *testscript.TestScript, _ bool, args []string) {
	var entries []string
	for _, name := range args[2:] {
		entries = append(entries, name, ts.ReadFile(filepath.Join(args[1], name)))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(testpack.Usdz(entries...)), 0o666))
}
