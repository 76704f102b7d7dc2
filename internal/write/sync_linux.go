package write

import (
	"os"

	"golang.org/x/sys/unix"
)

// canSyncDisk is true on the local file systems, whose syncfs is known to do all that fsync does. That of FUSE, for
// one, never reaches the server.
func canSyncDisk(folder *os.File) bool {
	var disk unix.Statfs_t
	if unix.Fstatfs(int(folder.Fd()), &disk) != nil {
		return false
	}
	const zfsMagic = 0x2fc12fc1
	switch uint32(disk.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
		unix.OVERLAYFS_SUPER_MAGIC, unix.TMPFS_MAGIC, zfsMagic:
		return true
	}
	return false
}

func syncDisk(folder *os.File) error { return unix.Syncfs(int(folder.Fd())) }

func startWriteback(file *os.File, offset, length int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE) // the sync reports failures
}
