package testpack

import (
	"archive/zip"
	"bytes"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"slices"
	"testing"
)

// Zip returns a compressed archive of files, in the order of their names.
func Zip(files Files) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, _ := w.Create(name) // a buffer takes everything
		_, _ = entry.Write([]byte(files[name]))
	}
	_ = w.Close()
	return out.String()
}

// Usdz returns a stored, aligned archive of its arguments, which are name, content, name, content and so on.
func Usdz(entries ...string) string {
	const headerSize, extraHeaderSize, alignment = 30, 4, 64
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for pair := range slices.Chunk(entries, 2) {
		name, content := pair[0], []byte(pair[1])
		_ = w.Flush() // a buffer takes everything
		padding := -(out.Len() + headerSize + len(name) + extraHeaderSize) & (alignment - 1)
		entry, _ := w.CreateRaw(&zip.FileHeader{
			Name: name, Extra: append([]byte{0x86, 0x19, byte(padding), 0}, make([]byte, padding)...),
			CRC32: crc32.ChecksumIEEE(content), CompressedSize64: uint64(len(content)), UncompressedSize64: uint64(len(content)),
		})
		_, _ = entry.Write(content)
	}
	_ = w.Close()
	return out.String()
}

// Snapshot returns the regular files under dir.
func Snapshot(t testing.TB, dir string) Files {
	t.Helper()
	files := Files{}
	Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			files[name] = Read(t, dir, name)
		}
		return err
	}))
	return files
}

// Under returns files moved into a folder.
func (f Files) Under(folder string) Files {
	moved := Files{}
	for name, content := range f {
		moved[folder+"/"+name] = content
	}
	return moved
}

// With returns a copy of the files, with others added or replaced.
func (f Files) With(others ...Files) Files {
	all := Files{}
	for _, more := range append([]Files{f}, others...) {
		maps.Copy(all, more)
	}
	return all
}

// Without returns a copy of the files that lacks the named ones.
func (f Files) Without(names ...string) Files {
	rest := f.With()
	for _, name := range names {
		delete(rest, name)
	}
	return rest
}
