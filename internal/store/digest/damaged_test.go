package digest

import (
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

func TestDamaged(t *testing.T) {
	archive := strings.Replace(testpack.Usdz("sound", "layer", "spoilt", "pixels"), "pixels", "pixelz", 1)
	file, err := store.FileAt(store.Disk(testpack.Dir(t, testpack.Files{"a.zip": archive})), "a.zip")
	testpack.Must(t, err)
	tree, err := file.OpenZip()
	testpack.Must(t, err)
	defer store.CloseReader(tree)
	failed, err := Damaged(t.Context(), work.NewPool(2), append(tree.Files, file))
	if err != nil || len(failed) != 1 || failed[0].File.Name != "spoilt" || tree.File("sound").Unverified() {
		t.Errorf("got %v, %v", failed, err)
	}
}
