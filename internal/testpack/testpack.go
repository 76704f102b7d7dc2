// Package testpack builds small packages for tests.
package testpack

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Files maps slash-separated names to contents.
type Files map[string]string

// Dir writes files to a new temporary folder, and returns it.
func Dir(t testing.TB, files Files) string {
	t.Helper()
	dir := t.TempDir()
	Write(t, dir, files)
	return dir
}

// Write writes files under dir, with the folders that they need.
func Write(t testing.TB, dir string, files Files) {
	t.Helper()
	for name, content := range files {
		full := filepath.Join(dir, filepath.FromSlash(name))
		Must(t, os.MkdirAll(filepath.Dir(full), 0o777))
		Must(t, os.WriteFile(full, []byte(content), 0o666))
	}
}

// Read returns one file under dir.
func Read(t testing.TB, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, filepath.FromSlash(name)))
	Must(t, err)
	return string(data)
}

// Link makes a symbolic link under dir, or skips the test where the system allows none.
func Link(t testing.TB, dir, name, target string) {
	t.Helper()
	full := filepath.Join(dir, filepath.FromSlash(name))
	Must(t, os.MkdirAll(filepath.Dir(full), 0o777))
	err := os.Symlink(filepath.FromSlash(target), full)
	if err == nil {
		_, err = os.Readlink(full) // Wine reports success and makes none
	}
	if err != nil {
		t.Skipf("this system makes no symbolic links: %v", err)
	}
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Project returns a path within the repository.
func Project(name string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", filepath.FromSlash(name))
}

// Shared returns a path within the folder of public test files, or skips the test if that is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	full := Project("../shared/" + name)
	if _, err := os.Stat(full); err != nil {
		t.Skipf("../shared/%s is absent", name)
	}
	return full
}

// Layer returns a text layer with head as its metadata, and a default prim with that metadata and body.
func Layer(head, metadata, body string) string {
	return fmt.Sprintf("#usda 1.0\n(defaultPrim = \"A\"\n    %s\n)\n\ndef \"A\" (\n    %s\n)\n{\n    %s\n}\n", head, metadata, body)
}

// Leaf is a text layer with a default prim, which names no file.
const Leaf = "#usda 1.0\n(defaultPrim = \"A\")\ndef \"A\" {}\n"

// Uses returns a text layer that holds each path as an asset value.
func Uses(paths ...string) string {
	lines := make([]string, len(paths))
	for i, path := range paths {
		lines[i] = fmt.Sprintf("asset file%d = @%s@", i, path)
	}
	return Layer("", "", strings.Join(lines, "\n    "))
}

// Pointer is a Git LFS pointer.
const Pointer = "version https://git-lfs.github.com/spec/v1\n" +
	"oid sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef\nsize 12345\n"
