package write

import (
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/store"
)

// Temporary manifests lie in .metadata, where a crash cannot turn one into content and no check passes one.
const leftoverPrefix = simready.MetadataFolder + "/" + store.TemporaryPrefix

// IsLeftover reports whether a path in a package is a temporary file that an unfinished run left.
func IsLeftover(name string) bool { return strings.HasPrefix(name, leftoverPrefix) }

// Manifest is a manifest as it should be stored.
type Manifest struct {
	Path string
	Data []byte
	// Existed is set if there is a file at Path, and Unchanged if it already holds Data.
	Existed, Unchanged bool
}

func (m Manifest) write(w io.Writer) error {
	_, err := w.Write(m.Data)
	return err
}

// Store writes all the changed manifests under temporary names, and only then renames them, in order. So a full
// disk changes nothing, and a folder that has some but not all of them also has a leftover, which fails a check.
func Store(dir string, manifests []Manifest) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return writeError(dir, err)
	}
	defer store.CloseReader(root)
	leftovers, _ := fs.Glob(root.FS(), leftoverPrefix+"*") // the pattern is valid
	changed := slices.DeleteFunc(slices.Clone(manifests), func(m Manifest) bool { return m.Unchanged })
	var staged []string
	discard := func() {
		for _, name := range staged {
			_ = root.Remove(name) // the next run removes it otherwise
		}
	}
	for i, m := range changed {
		staged = append(staged, leftoverPrefix+rand.Text())
		if err = step("mkdir", func() error { return root.MkdirAll(simready.MetadataFolder, 0o777) }); err == nil {
			err = create(root, staged[i], 0o666, m.write)
		}
		if err != nil {
			discard()
			return writeError(filepath.Join(dir, m.Path), err)
		}
	}
	for i, m := range changed {
		if err := step("rename", func() error { return root.Rename(staged[i], m.Path) }); err != nil {
			if i == 0 {
				discard()
			}
			return writeError(filepath.Join(dir, m.Path), err)
		}
		syncFolder(root, path.Dir(m.Path))
	}
	for _, name := range leftovers {
		if err := step("clean", func() error { return root.Remove(name) }); err != nil {
			return writeError(filepath.Join(dir, name), err)
		}
	}
	return nil
}
