package write

import (
	"os"

	"github.com/usdreach/usdreach/internal/store"
)

const lockName = store.TemporaryPrefix + "lock"

// lock makes and locks a file, or fails with ErrBusy. The system ends the lock with the process, so a killed run
// blocks no other. unlock removes the file.
func lock(root *os.Root, name string) (unlock func(), err error) {
	file, err := root.OpenFile(name, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if isTaken(file) || !isStillNamed(root, name, file) {
		store.CloseReader(file)
		return nil, ErrBusy
	}
	return func() {
		// The name goes first, or the next run could lock a file that is about to go.
		_ = root.Remove(name)
		store.CloseReader(file)
	}, nil
}

// isStillNamed is false if the file's last holder removed it between our opening and our locking it.
func isStillNamed(root *os.Root, name string, file *os.File) bool {
	named, err := root.Stat(name)
	if err != nil {
		return false
	}
	held, err := file.Stat()
	return err == nil && os.SameFile(named, held)
}
