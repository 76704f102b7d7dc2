package write

import (
	"bytes"
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

// Temporary manifests lie in .metadata, where a crash cannot turn one into content and no check passes one.
const (
	stagingFolder  = ".metadata"
	leftoverPrefix = stagingFolder + "/" + store.TemporaryPrefix
)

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
	changed := slices.DeleteFunc(slices.Clone(manifests), func(m Manifest) bool { return m.Unchanged })
	if len(changed) == 0 && len(leftoversIn(root)) == 0 {
		return nil
	}
	if err := step("mkdir", func() error { return root.MkdirAll(stagingFolder, 0o777) }); err != nil {
		return writeError(filepath.Join(dir, stagingFolder), err)
	}
	unlock, err := lock(root, stagingLock)
	if err != nil {
		return writeError(dir, err)
	}
	defer unlock()
	for _, m := range manifests {
		if m.isOvertaken(root) {
			return writeError(filepath.Join(dir, m.Path), ErrOvertaken)
		}
	}
	return swapIn(root, dir, changed)
}

const stagingLock = stagingFolder + "/" + lockName

func leftoversIn(root *os.Root) []string {
	leftovers, _ := fs.Glob(root.FS(), leftoverPrefix+"*") // the pattern is valid
	return leftovers
}

// isOvertaken reports whether another run has stored a manifest that this one would not, or did not expect.
func (m Manifest) isOvertaken(root *os.Root) bool {
	if m.Unchanged {
		now, err := root.ReadFile(m.Path)
		// A link to outside the folder cannot be read here, and no run writes through one.
		return err == nil && !bytes.Equal(now, m.Data)
	}
	info, err := root.Lstat(m.Path)
	return !m.Existed && err == nil && info.Mode().IsRegular()
}

func swapIn(root *os.Root, dir string, changed []Manifest) error {
	leftovers := slices.DeleteFunc(leftoversIn(root), func(name string) bool { return name == stagingLock })
	var staged []string
	discard := func() {
		for _, name := range staged {
			_ = root.Remove(name) // the next run removes it otherwise
		}
	}
	for i, m := range changed {
		staged = append(staged, leftoverPrefix+rand.Text())
		if err := (batch{}).createLike(root, staged[i], m.Path, m.write); err != nil {
			discard()
			return writeError(filepath.Join(dir, m.Path), err)
		}
	}
	for i, m := range changed {
		if err := rename(root, staged[i], m.Path); err != nil {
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
