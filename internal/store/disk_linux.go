package store

import (
	"bytes"
	"encoding/binary"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hasModernCalls is false before Linux 5.6, and in sandboxes that forbid openat2 or statx.
var hasModernCalls = sync.OnceValue(func() bool {
	fd, err := unix.Openat2(unix.AT_FDCWD, "/", &unix.OpenHow{Flags: unix.O_PATH | unix.O_CLOEXEC})
	return err == nil && unix.Close(fd) == nil && unix.Statx(unix.AT_FDCWD, "/", 0, unix.STATX_TYPE, &unix.Statx_t{}) == nil
})

func openDisk(dir string) (confinedDisk, error) {
	if !hasModernCalls() {
		return openRootDisk(dir)
	}
	fd, err := uninterrupted(func() (int, error) { return unix.Open(dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0) })
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: dir, Err: err}
	}
	return &kernelDisk{descriptor{fd}}, nil
}

// kernelDisk has the kernel confine each path. os.Root opens and closes every folder on the way, which for
// small files costs more than reading them.
type kernelDisk struct{ top descriptor }

func (d *kernelDisk) Close() error { return d.top.Close() }

func (d *kernelDisk) Open(name string) (io.ReadCloser, error) {
	return d.openWith(name, unix.O_NONBLOCK)
}

func (d *kernelDisk) OpenAt(name string) (ReaderAtCloser, error) {
	return d.openWith(name, unix.O_NONBLOCK)
}

func (d *kernelDisk) openWith(name string, flags uint64) (*descriptor, error) {
	how := unix.OpenHow{Flags: unix.O_RDONLY | unix.O_CLOEXEC | unix.O_LARGEFILE | flags, Resolve: unix.RESOLVE_BENEATH | unix.RESOLVE_NO_SYMLINKS}
	fd, err := uninterrupted(func() (int, error) { return unix.Openat2(d.top.fd, name, &how) })
	if err == unix.EAGAIN && flags == unix.O_NONBLOCK { // a file server holds a lease on it, and will let go
		return d.openWith(name, 0)
	}
	return &descriptor{fd}, err
}

// The offsets within a linux_dirent64.
const direntLength, direntType, direntName = 16, 18, 19

var direntBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func (d *kernelDisk) List(folder string) (entries []Entry, err error) {
	dir, err := d.openWith(folder, unix.O_DIRECTORY)
	if err != nil {
		return nil, err
	}
	defer CloseReader(dir)
	buffer := direntBuffers.Get().(*[32 << 10]byte)
	defer direntBuffers.Put(buffer)
	for {
		n, err := uninterrupted(func() (int, error) { return unix.Getdents(dir.fd, buffer[:]) })
		if n <= 0 {
			return entries, err
		}
		if entries, err = dir.appendEntries(entries, buffer[:n]); err != nil {
			return entries, err
		}
	}
}

// appendEntries describes a run of linux_dirent64. Their names share one allocation.
func (d *descriptor) appendEntries(entries []Entry, records []byte) ([]Entry, error) {
	next := func(rest []byte) []byte { return rest[binary.NativeEndian.Uint16(rest[direntLength:]):] }
	count := 0
	for rest := records; len(rest) > 0; rest = next(rest) {
		count++
	}
	entries = slices.Grow(entries, count)
	var names strings.Builder
	names.Grow(len(records) - count*direntName)
	for rest := records; len(rest) > 0; rest = next(rest) {
		name, _, _ := bytes.Cut(rest[direntName:], []byte{0})
		if string(name) == "." || string(name) == ".." {
			continue
		}
		names.Write(name)
		e := Entry{Name: names.String()[names.Len()-len(name):], Mode: fs.ModeDir}
		var err error
		if rest[direntType] != unix.DT_DIR {
			err = d.describe(&e, &name[0])
		}
		switch err {
		case nil:
			entries = append(entries, e)
		case unix.ENOENT: // it went while we listed
		default:
			return entries, err
		}
	}
	return entries, nil
}

// describe takes the name as the kernel gave it, ending in a zero, since unix.Statx would allocate a copy of each.
func (d *descriptor) describe(e *Entry, name *byte) error {
	const wanted = unix.STATX_TYPE | unix.STATX_MODE | unix.STATX_SIZE | unix.STATX_MTIME
	var stat unix.Statx_t
	errno := unix.EINTR
	for errno == unix.EINTR {
		_, _, errno = unix.Syscall6(unix.SYS_STATX, uintptr(d.fd), uintptr(unsafe.Pointer(name)), unix.AT_SYMLINK_NOFOLLOW, wanted, uintptr(unsafe.Pointer(&stat)), 0)
	}
	if errno != 0 {
		return errno
	}
	e.Size, e.Modified, e.Mode = int64(stat.Size), stat.Mtime.Sec*1e9+int64(stat.Mtime.Nsec), fs.FileMode(stat.Mode).Perm()
	switch stat.Mode & unix.S_IFMT {
	case unix.S_IFREG:
	case unix.S_IFDIR:
		e.Mode |= fs.ModeDir
	case unix.S_IFLNK:
		e.Mode |= fs.ModeSymlink
		target := make([]byte, unix.PathMax)
		n, err := uninterrupted(func() (int, error) { return unix.Readlinkat(d.fd, e.Name, target) })
		e.Target = string(target[:max(n, 0)])
		return err
	default:
		e.Mode |= fs.ModeDevice // or a pipe or socket: none is ever opened
	}
	return nil
}

// descriptor is an open file without the poller, lock and finalizer of an os.File.
type descriptor struct{ fd int }

func (d *descriptor) Read(p []byte) (int, error) {
	n, err := uninterrupted(func() (int, error) { return unix.Read(d.fd, p) })
	if n == 0 && len(p) > 0 {
		err = io.EOF
	}
	return max(n, 0), err
}

func (d *descriptor) ReadAt(p []byte, offset int64) (done int, err error) {
	for done < len(p) {
		n, err := uninterrupted(func() (int, error) { return unix.Pread(d.fd, p[done:], offset+int64(done)) })
		if err != nil {
			return done, err
		}
		if n == 0 {
			return done, io.EOF
		}
		done += n
	}
	return done, nil
}

func (d *descriptor) stamp() (stamp, error) {
	var stat unix.Stat_t
	_, err := uninterrupted(func() (int, error) { return 0, unix.Fstat(d.fd, &stat) })
	return stamp{stat.Size, stat.Mtim.Nano()}, err
}

// Close forgets the number, which the system may give to another file.
func (d *descriptor) Close() error {
	fd := d.fd
	d.fd = -1
	return unix.Close(fd)
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != unix.EINTR {
			return n, err
		}
	}
}
