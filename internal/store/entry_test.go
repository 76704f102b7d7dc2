package store

import (
	"archive/zip"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/testpack"
)

func openZip(t *testing.T, data string) *Tree {
	t.Helper()
	tree, err := inMemory(t, data).OpenZip()
	testpack.Must(t, err)
	t.Cleanup(func() { CloseReader(tree) })
	return tree
}

func TestEveryWholeReadVerifiesTheCRC(t *testing.T) {
	const content = "the pixels"
	crc := crc32.ChecksumIEEE([]byte(content))
	stored := rawZip(t, &zip.FileHeader{Name: "a", CRC32: crc, CompressedSize64: 10, UncompressedSize64: 10}, content)
	rawCRC := string([]byte{byte(crc), byte(crc >> 8), byte(crc >> 16), byte(crc >> 24)})
	reads := map[string]func(*File) error{
		"all":  func(f *File) error { _, err := f.ReadAll(100); return err },
		"ends": func(f *File) error { _, _, err := f.Ends(make([]byte, 16), nil); return err },
		"exactly": func(f *File) error {
			r, err := f.Open()
			testpack.Must(t, err)
			defer CloseReader(r)
			_, err = io.ReadFull(r, make([]byte, f.Size))
			return err
		},
	}
	for kind, sound := range map[string]string{"stored": stored, "deflated": testpack.Zip(testpack.Files{"a": content}), "usdz": testpack.Usdz("a", content)} {
		for how, read := range reads {
			for _, data := range []string{sound, strings.ReplaceAll(sound, rawCRC, "\x01\x02\x03\x04")} {
				entries, err := inMemory(t, data).Entries()
				testpack.Must(t, err)
				for _, file := range []*File{openZip(t, data).File("a"), entries.File("a")} {
					before := file.Unverified()
					var malformed *asset.Error
					if err := read(file); errors.As(err, &malformed) != (data != sound) || !before || file.Unverified() != (data != sound) {
						t.Errorf("%s, read %s, sound %v: got %v, and unverified %v", kind, how, data == sound, err, file.Unverified())
					}
				}
			}
		}
	}
}

func TestDeflate64(t *testing.T) {
	tree := openZip(t, testpack.Read(t, "deflate64/testdata", "far.zip"))
	if got := contents(t, tree)["far.bin"]; len(got) != 236_800 || len(tree.Summary()) != 0 || tree.Faults[0].Kind != Deflate64 {
		t.Errorf("got %d bytes, with the faults %v", len(got), tree.Faults)
	}
}

func TestEnds(t *testing.T) {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	for _, size := range []int{0, 2, 4, 5, 7, 26} {
		content := letters[:size]
		files := testpack.Files{"a": content}
		usdz, err := inMemory(t, testpack.Usdz("a", content)).Entries()
		testpack.Must(t, err)
		for kind, tree := range map[string]*Tree{"disk": openTree(t, testpack.Dir(t, files)), "zip": openZip(t, testpack.Zip(files)), "usdz": usdz} {
			head, tail, err := tree.File("a").Ends(make([]byte, 4), make([]byte, 3))
			if err != nil || string(head) != content[:min(4, size)] || string(tail) != content[max(0, size-3):] || tree.spool.inMemory != 0 {
				t.Errorf("%d bytes on %s: got %q, %q, %v", size, kind, head, tail, err)
			}
		}
	}
}

type counted struct {
	ReaderAtCloser
	closed *int
}

func (c counted) Close() error {
	*c.closed++
	return nil
}

func TestWideUsdzIsOpenedOnceAndClosed(t *testing.T) {
	var pairs []string
	want := testpack.Files{}
	for i := range manyEntries {
		name := fmt.Sprint("file", i)
		pairs, want[name] = append(pairs, name, name), name
	}
	data, opened, closed := Bytes([]byte(testpack.Usdz(pairs...))), 0, 0
	file := alone("a.usdz", Entry{Size: data.Size}, Content{data.Size, func() (ReaderAtCloser, error) {
		r, err := data.OpenAt()
		opened++
		return counted{r, &closed}, err
	}})
	entries, err := file.Entries()
	testpack.Must(t, err)
	wantFiles(t, entries, want)
	if CloseReader(file.Tree); closed != opened || opened > 1 && runtime.GOOS != "windows" {
		t.Errorf("it was opened %d times and closed %d times", opened, closed)
	}
}

type failing struct{ error }

func (f failing) ReadAt([]byte, int64) (int, error) { return 0, f.error }
func (failing) Close() error                        { return nil }

func TestFailureToReadIsNoFaultOfTheArchive(t *testing.T) {
	failure := errors.New("the line is down")
	file := alone("a", Entry{Size: 100}, Content{100, func() (ReaderAtCloser, error) { return failing{failure}, nil }})
	for _, open := range []func() (*Tree, error){file.OpenZip, file.Entries} {
		if _, err := open(); err != failure {
			t.Errorf("got %v", err)
		}
	}
}
