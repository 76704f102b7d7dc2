//go:build !unix && !windows

package write

import (
	"io/fs"
	"os"
)

func isTaken(*os.File) bool { return false }

func isBlocked(error) bool { return false }

func keepOwner(*os.File, fs.FileInfo) {}
