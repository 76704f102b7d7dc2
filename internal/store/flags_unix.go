//go:build unix

package store

import (
	"os"
	"syscall"
)

// readFlags does not block, in case a pipe takes a file's place after the listing.
const readFlags = os.O_RDONLY | syscall.O_NONBLOCK
