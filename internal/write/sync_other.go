//go:build !linux

package write

import (
	"errors"
	"os"
)

func canSyncDisk(*os.File) bool { return false }

func syncDisk(*os.File) error { return errors.ErrUnsupported }

func startWriteback(*os.File, int64, int64) {}
