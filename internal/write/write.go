// Package write makes what usdreach writes: manifests, mended files, copies, zips and usdz. Each is written
// under a temporary name, synced and renamed, so that a crash leaves the old file or the new, never a part.
package write

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"time"
)

// BeforeStep is for tests: it is called before each step that changes the disk, and its error is the step's.
var BeforeStep func(step string) error

func step(name string, do func() error) error {
	if BeforeStep != nil {
		if err := BeforeStep(name); err != nil {
			return err
		}
	}
	return do()
}

// create makes a new file, which is durable once its batch is flushed.
func (b batch) create(root *os.Root, name string, mode fs.FileMode, fill func(*os.File) error) error {
	var file *os.File
	err := step("create", func() (err error) {
		file, err = root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		return err
	})
	if err != nil {
		return err
	}
	if err = step("write", func() error { return fill(file) }); err == nil && !b.together {
		err = step("sync", func() error { return unlessRefused(file.Sync()) })
	}
	return cmp.Or(err, file.Close())
}

// createLike makes a file that is to replace another, with that one's mode and, where it may, its owner.
func (b batch) createLike(root *os.Root, name, replaced string, fill func(io.Writer) error) error {
	old, err := root.Stat(replaced)
	if err != nil {
		return b.create(root, name, 0o666, func(file *os.File) error { return fill(file) })
	}
	return b.create(root, name, old.Mode().Perm()|0o200, func(file *os.File) error {
		keepOwner(file, old)
		_ = file.Chmod(old.Mode().Perm()) // it undoes the umask; a disk without modes refuses, and loses nothing
		return fill(file)
	})
}

// A virus scanner or an indexer on Windows opens each new file for a moment, and blocks its renaming meanwhile.
const firstPause, longestPause = 5 * time.Millisecond, 2 * time.Second

func rename(root *os.Root, from, to string) error {
	return step("rename", func() error { return retry(func() error { return root.Rename(from, to) }, isBlocked, time.Sleep) })
}

func retry(do func() error, passes func(error) bool, sleep func(time.Duration)) error {
	for pause := firstPause; ; pause *= 2 {
		if err := do(); err == nil || !passes(err) || pause > longestPause {
			return err
		}
		sleep(pause)
	}
}
