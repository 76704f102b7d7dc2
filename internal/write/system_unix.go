//go:build unix

package write

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// isTaken locks a file, unless another has. A disk without locks counts as free.
func isTaken(file *os.File) bool {
	return unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK
}

func isBlocked(error) bool { return false }

func keepOwner(file *os.File, old fs.FileInfo) {
	// Only root may give a file away, but any member may give it to a group.
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
