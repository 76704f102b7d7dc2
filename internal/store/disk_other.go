//go:build !linux

package store

func openDisk(dir string) (confinedDisk, error) { return openRootDisk(dir) }
