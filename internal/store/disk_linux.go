package store

import (
	"bytes"
	"encoding/binary"
	"io"
	"io/fs"
	"sync"

	"golang.org/x/sys/unix"
)

// hasOpenat2 is false before Linux 5.6, and in sandboxes that forbid the call.
var hasOpenat2 = sync.OnceValue(func() bool {
	fd, err := unix.Openat2(unix.AT_FDCWD, "/", &unix.OpenHow{Flags: unix.O_PATH | unix.O_CLOEXEC})
	return err == nil && unix.Close(fd) == nil
})

func openDisk(dir string) (confinedDisk, error) {
	if !hasOpenat2() {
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

func (d *kernelDisk) open(name string) (handle, error) { return d.openWith(name, unix.O_NONBLOCK) }

func (d *kernelDisk) openWith(name string, flags uint64) (*descriptor, error) {
	how := unix.OpenHow{Flags: unix.O_RDONLY | unix.O_CLOEXEC | unix.O_LARGEFILE | flags, Resolve: unix.RESOLVE_BENEATH | unix.RESOLVE_NO_SYMLINKS}
	fd, err := uninterrupted(func() (int, error) { return unix.Openat2(d.top.fd, name, &how) })
	if err == unix.EAGAIN && flags == unix.O_NONBLOCK { // a file server holds a lease on it, and will let go
		return d.openWith(name, 0)
	}
	return &descriptor{fd}, err
}

func (d *kernelDisk) readLink(name string) (string, error) {
	target := make([]byte, unix.PathMax)
	n, err := uninterrupted(func() (int, error) { return unix.Readlinkat(d.top.fd, name, target) })
	return string(target[:max(n, 0)]), err
}

// The offsets within a linux_dirent64.
const direntLength, direntType, direntName = 16, 18, 19

var direntBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func (d *kernelDisk) list(folder string) (entries []entry, err error) {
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
		for rest := buffer[:n]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[direntLength:]):] {
			name, _, _ := bytes.Cut(rest[direntName:], []byte{0})
			if string(name) == "." || string(name) == ".." {
				continue
			}
			switch e, err := dir.describe(string(name), rest[direntType]); err {
			case nil:
				entries = append(entries, e)
			case unix.ENOENT: // it went while we listed
			default:
				return entries, err
			}
		}
	}
}

func (d *descriptor) describe(base string, kind byte) (entry, error) {
	if kind == unix.DT_DIR {
		return entry{base: base, mode: fs.ModeDir}, nil
	}
	var stat unix.Stat_t
	_, err := uninterrupted(func() (int, error) { return 0, unix.Fstatat(d.fd, base, &stat, unix.AT_SYMLINK_NOFOLLOW) })
	mode := fs.FileMode(stat.Mode).Perm()
	switch stat.Mode & unix.S_IFMT {
	case unix.S_IFREG:
	case unix.S_IFDIR:
		mode |= fs.ModeDir
	case unix.S_IFLNK:
		mode |= fs.ModeSymlink
	default:
		mode |= fs.ModeDevice // or a pipe or socket: none is ever opened
	}
	return entry{base, mode, stamp{stat.Size, stat.Mtim.Nano()}}, err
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
