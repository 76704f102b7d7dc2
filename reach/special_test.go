//go:build unix

package reach_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

// Opening a pipe to read it would hang, or let a writer go on.
func TestPipesAreNeverOpened(t *testing.T) {
	for name, s := range map[string]scenario{
		"b.usda":   {files: pack(references("./b.usda"), "b.usda", "a.png"), want: "unreadable-file bom-size-mismatch", status: statuses{"a.png": unknown}},
		"a.png":    {files: Files{"root.usda": Uses("./a.png"), "a.png": ""}, want: "unreadable-file"},
		Definition: {want: "unreadable-file"},
	} {
		s.remove, s.says = []string{name}, []string{"pipe"}
		dir := Dir(t, s.build())
		Must(t, syscall.Mkfifo(filepath.Join(dir, name), 0o666))
		s.verify(t, checkOne(t, reach.Options{}, dir))
	}
}

func TestForbiddenFolder(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may list any folder")
	}
	dir := Dir(t, pack(emptyLayer, "a.png", "d/b.usda"))
	Must(t, os.Chmod(filepath.Join(dir, "d"), 0))
	t.Cleanup(func() { Must(t, os.Chmod(filepath.Join(dir, "d"), 0o777)) })
	scenario{want: "unreadable-file", status: statuses{"a.png": unknown}}.verify(t, auditOne(t, reach.Options{}, dir))
}
