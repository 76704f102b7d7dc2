package testpack

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"testing"
)

// notInstalled is the exit code of a script that cannot import the version that it needs.
const notInstalled = 77

// Lacks skips a test for want of a program, or fails it in CI.
func Lacks(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("USDREACH_REQUIRE_TOOLS") == "1" {
		t.Fatal(what + " is not installed")
	}
	t.Skip(what + " is not installed; see .ci/run")
}

// Python is a command of the interpreter that USDREACH_PYTHON names.
func Python(t testing.TB, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), cmp.Or(os.Getenv("USDREACH_PYTHON"), "python3"), args...)
}

// Output runs a Python command that needs a library, and returns what it prints.
func Output(t testing.TB, python *exec.Cmd, library string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	python.Stderr = &complaints
	output, err := python.Output()
	if err == nil {
		return output
	}
	if state := python.ProcessState; state == nil || state.ExitCode() == notInstalled || bytes.Contains(complaints.Bytes(), []byte("No module named")) {
		Lacks(t, library+", for USDREACH_PYTHON,")
	}
	all := append(output, complaints.Bytes()...)
	t.Fatalf("%v\n%s", err, all[max(0, len(all)-12000):])
	return nil
}
