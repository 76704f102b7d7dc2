package filelist

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
	"testing/fstest"

	"github.com/usdreach/usdreach/internal/testpack"
)

func fileOf(name string, data []byte, sizes *[]int) File {
	return File{name, int64(len(data)), Sliced{int64(len(data)), func(p []byte, offset int64) error {
		*sizes = append(*sizes, len(p))
		copy(p, data[offset:offset+int64(len(p))])
		return nil
	}}}
}

func TestIsAFileSystem(t *testing.T) {
	var sizes []int
	fsys, err := New([]File{fileOf("p/z.usda", []byte("#usda 1.0\n"), &sizes), fileOf("p/t/a.png", nil, &sizes), fileOf("p/b", []byte("b"), &sizes)})
	testpack.Must(t, err)
	testpack.Must(t, fstest.TestFS(fsys, "p/z.usda", "p/t/a.png", "p/b"))
}

func TestRefusesNamesThatClash(t *testing.T) {
	for _, names := range [][2]string{{"a", "a"}, {"a", "a/b"}, {"a/b", "a"}, {"a", "../b"}, {"a", "."}} {
		if _, err := New([]File{fileOf(names[0], nil, nil), fileOf(names[1], nil, nil)}); err == nil {
			t.Errorf("%q are accepted", names)
		}
	}
}

func TestReadsInFewSlicesOfBoundedSize(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	data := make([]byte, 5*mostSlice+7)
	_, _ = random.Read(data)
	var sizes []int
	file := fileOf("a", data, &sizes)
	stream, _ := file.Open()
	if got, err := io.ReadAll(stream); err != nil || !bytes.Equal(got, data) || len(sizes) > 8 {
		t.Errorf("%d bytes in %d slices, and %v", len(got), len(sizes), err)
	}
	ranges, _ := file.OpenAt()
	for pick := rand.New(random); len(sizes) < 100; {
		offset, p := pick.IntN(len(data)), make([]byte, pick.IntN(2*mostSlice))
		want := data[offset:min(len(data), offset+len(p))]
		if n, err := ranges.ReadAt(p, int64(offset)); !bytes.Equal(p[:n], want) || (err == io.EOF) != (n < len(p)) {
			t.Fatalf("%d bytes at %d: %d are read, and %v", len(p), offset, n, err)
		}
	}
	for _, size := range sizes {
		if size > mostSlice {
			t.Errorf("a slice of %d bytes", size)
		}
	}
}

func TestAFailedSliceIsNotKept(t *testing.T) {
	gone := errors.New("gone")
	ranges, _ := Sliced{10, func([]byte, int64) error { return gone }}.OpenAt()
	for range 2 {
		if _, err := ranges.ReadAt(make([]byte, 1), 0); err != gone {
			t.Errorf("the read gives %v", err)
		}
	}
}

func TestSmallFilesAreFetchedOnceWhileThereIsRoom(t *testing.T) {
	memory := Memory{Room: 5}
	for _, want := range []int{1, 2} {
		var sizes []int
		content := memory.Keep(fileOf("a", []byte("abc"), &sizes).Content.(Sliced))
		for range 2 {
			stream, _ := content.Open()
			if got, err := io.ReadAll(stream); string(got) != "abc" || err != nil {
				t.Errorf("it reads %q, and %v", got, err)
			}
		}
		if len(sizes) != want {
			t.Errorf("%d fetches, want %d", len(sizes), want)
		}
	}
}
