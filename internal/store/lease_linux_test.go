package store

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/usdreach/usdreach/internal/testpack"
)

// lease holds a file as a file server does, and lets go once a reader asks.
func lease(t *testing.T, name string) {
	holder, err := os.OpenFile(name, os.O_RDWR, 0)
	testpack.Must(t, err)
	if _, err := unix.FcntlInt(holder.Fd(), unix.F_SETLEASE, unix.F_WRLCK); err != nil {
		CloseReader(holder)
		t.Skip("this file system grants no leases: ", err)
	}
	go func() {
		defer CloseReader(holder)
		for held := unix.F_WRLCK; held == unix.F_WRLCK && t.Context().Err() == nil; time.Sleep(time.Millisecond) {
			held, _ = unix.FcntlInt(holder.Fd(), unix.F_GETLEASE, 0)
		}
	}()
}

func TestLeasedFileIsWaitedFor(t *testing.T) {
	open := func(t *testing.T, on func(dir string) Backend) {
		dir := testpack.Dir(t, testpack.Files{"a.zip": "data"})
		lease(t, filepath.Join(dir, "a.zip"))
		r, err := on(dir).OpenAt("a.zip")
		testpack.Must(t, err)
		CloseReader(r)
	}
	open(t, Disk)
	for _, confine := range []func(string) (confinedDisk, error){openDisk, openRootDisk} {
		open(t, func(dir string) Backend {
			d, err := confine(dir)
			testpack.Must(t, err)
			t.Cleanup(func() { CloseReader(d) })
			return d
		})
	}
}
