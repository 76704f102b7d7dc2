package write

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"testing"
	"time"
)

func TestRefusedSyncIsNoFailure(t *testing.T) {
	for cause, passes := range map[syscall.Errno]bool{syscall.EINVAL: true, syscall.EOPNOTSUPP: true, syscall.ENOSYS: true, syscall.EIO: false, syscall.ENOSPC: false} {
		if err := unlessRefused(&fs.PathError{Op: "sync", Err: cause}); (err == nil) != passes {
			t.Errorf("%v gives %v", cause, err)
		}
	}
	if runtime.GOOS != "linux" {
		return
	}
	r, w, err := os.Pipe() // which truly refuses
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(unlessRefused(w.Sync()), r.Close(), w.Close()); err != nil {
		t.Error(err)
	}
}

func TestBlockedRenameIsRetried(t *testing.T) {
	blocked := errors.New("blocked")
	for _, c := range []struct {
		failure         error
		failures, tries int
		want            error
	}{{blocked, 3, 4, nil}, {blocked, 1000, 10, blocked}, {fs.ErrNotExist, 3, 1, fs.ErrNotExist}} {
		tries := 0
		err := retry(func() error {
			if tries++; tries > c.failures {
				return nil
			}
			return c.failure
		}, func(err error) bool { return err == blocked }, func(time.Duration) {})
		if err != c.want || tries != c.tries {
			t.Errorf("%+v: got %v after %d tries", c, err, tries)
		}
	}
}
