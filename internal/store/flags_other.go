//go:build !unix

package store

import "os"

const readFlags = os.O_RDONLY
