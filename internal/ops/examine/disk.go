package examine

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/write"
)

// OpenWorking opens a folder for a command that writes. It stays open until the run is closed.
func (r *Run) OpenWorking(ctx context.Context, dir string) (*Opened, error) {
	s, err := r.LocateFolder(ctx, dir)
	if err != nil {
		return nil, err
	}
	o, err := r.Open(ctx, s)
	if usage.Is(err) {
		return nil, err
	} else if err != nil {
		return nil, cmp.Or(ctx.Err(), error(&write.ReadError{Name: s.Path, Err: err}))
	}
	r.Hold(o)
	return o, nil
}

// Writable returns a *usage.Error unless the source lies on disk.
func (s Source) Writable() error {
	if s.Place.Dir == "" {
		return usage.Errorf("%s is not on disk, so nothing can be written to it", s.Path)
	}
	return nil
}

// Overlaps reports whether making name, by way of its temporary, would touch the folder dir.
func Overlaps(name, dir string) bool {
	return dir != "" && (Within(name, dir) || Within(filepath.Dir(name), dir) || Within(dir, write.Beside(name)))
}

// Within reports whether name is dir or lies below it, by the file system's own account. name need not exist.
func Within(name, dir string) bool {
	top, err := os.Stat(dir)
	if err != nil {
		return false
	}
	at := Absolute(name)
	for ; at != filepath.Dir(at); at = filepath.Dir(at) {
		if real, err := filepath.EvalSymlinks(at); err == nil {
			at = real
			break
		}
	}
	for {
		if info, err := os.Stat(at); err == nil && os.SameFile(info, top) {
			return true
		}
		if at == filepath.Dir(at) {
			return false
		}
		at = filepath.Dir(at)
	}
}

// Absolute returns a path from the top of the file system, or as it is if there is no working folder.
func Absolute(name string) string {
	if full, err := filepath.Abs(name); err == nil {
		return full
	}
	return name
}
