//go:build unix

package store

import (
	"errors"
	"os"
	"syscall"
)

// openToRead does not block, in case a pipe takes a file's place after the listing.
func openToRead(open func(string, int, os.FileMode) (*os.File, error), name string) (*os.File, error) {
	file, err := open(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if errors.Is(err, syscall.EAGAIN) { // a file server holds a lease on it, and will let go
		return open(name, os.O_RDONLY, 0)
	}
	return file, err
}
