package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

func TestSpillKeepsAllWithOrWithoutATemporaryFolder(t *testing.T) {
	dir := t.TempDir()
	for _, temporary := range []string{dir, filepath.Join(dir, "absent")} {
		t.Setenv("TMPDIR", temporary)
		var held spill
		var want, got strings.Builder
		for _, letter := range "abcde" {
			part := strings.Repeat(string(letter), spillAt/2)
			want.WriteString(part)
			testpack.Must(t, held.add([]byte(part)))
		}
		testpack.Must(t, held.writeTo(&got))
		held.discard()
		if left, _ := os.ReadDir(dir); got.String() != want.String() || len(left) > 0 {
			t.Errorf("got %d of %d bytes, and %d files are left", got.Len(), want.Len(), len(left))
		}
	}
}
