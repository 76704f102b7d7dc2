package write

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// isTaken locks a file, unless another has. A disk without locks counts as free.
func isTaken(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	return errors.Is(windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped)), windows.ERROR_LOCK_VIOLATION)
}

// isBlocked reports whether a rename may have failed because another program has the file open.
func isBlocked(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED) ||
		errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

func keepOwner(*os.File, fs.FileInfo) {}
