package write

import (
	"errors"
	"os"
	"syscall"

	"github.com/usdreach/usdreach/internal/store"
)

// fewFiles is how many files are synced one by one. Syncing the whole disk costs one wait in place of thousands, but
// also waits for what other programs have written.
const fewFiles = 32

// batch is files that become durable together. In the zero batch, each is synced as it is closed.
type batch struct {
	together bool
	// disk is opened before the first write, as the system reports only the failures since then.
	disk *os.File
}

func newBatch(root *os.Root, files int) (b batch, err error) {
	if files > fewFiles {
		b.disk, err = root.Open(".")
		b.together = err == nil && canSyncDisk(b.disk)
	}
	return b, err
}

// flush makes the batch's files durable, and their names in these folders.
func (b batch) flush(root *os.Root, folders []string) error {
	if b.together {
		return step("sync", func() error { return unlessRefused(syncDisk(b.disk)) })
	}
	for _, folder := range folders {
		syncFolder(root, folder)
	}
	return nil
}

func (b batch) close() {
	if b.disk != nil {
		store.CloseReader(b.disk)
	}
}

// unlessRefused passes over a file system that has no way to sync, as some network and FUSE ones have not.
func unlessRefused(err error) error {
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// syncFolder makes a rename durable where the system can; Windows and some network disks cannot.
func syncFolder(root *os.Root, name string) {
	if folder, err := root.Open(name); err == nil {
		_ = folder.Sync()
		store.CloseReader(folder)
	}
}

// eagerFile sends a large file on its way to the disk while it is still being copied, which shortens the sync.
type eagerFile struct {
	file          *os.File
	written, sent int64
}

func (e *eagerFile) Write(p []byte) (int, error) {
	const stride = 8 << 20
	n, err := e.file.Write(p)
	if e.written += int64(n); e.written-e.sent >= stride {
		startWriteback(e.file, e.sent, e.written-e.sent)
		e.sent = e.written
	}
	return n, err
}
