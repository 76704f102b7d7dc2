//go:build !unix

package store

import "os"

func openToRead(open func(string, int, os.FileMode) (*os.File, error), name string) (*os.File, error) {
	return open(name, os.O_RDONLY, 0)
}
