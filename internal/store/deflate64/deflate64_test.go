package deflate64

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

// far.zip was made by `7z a -mm=Deflate64`. Its one file repeats itself from more than 32 kB back.
func farStream(t testing.TB) ([]byte, *zip.File) {
	archive, err := zip.OpenReader("testdata/far.zip")
	testpack.Must(t, err)
	defer func() { testpack.Must(t, archive.Close()) }()
	raw, err := archive.File[0].OpenRaw()
	testpack.Must(t, err)
	stream, err := io.ReadAll(raw)
	testpack.Must(t, err)
	return stream, archive.File[0]
}

func TestReadsWhat7ZipWrote(t *testing.T) {
	stream, file := farStream(t)
	data, err := io.ReadAll(NewReader(bytes.NewReader(stream)))
	if err != nil || crc32.ChecksumIEEE(data) != file.CRC32 {
		t.Errorf("got %d of %d bytes, %v", len(data), file.UncompressedSize64, err)
	}
	if _, err := io.ReadAll(flate.NewReader(bytes.NewReader(stream))); err == nil {
		t.Error("the sample is plain DEFLATE")
	}
	for _, size := range []int{0, 1, 40, len(stream) - 1} {
		if _, err := io.ReadAll(NewReader(bytes.NewReader(stream[:size]))); err != io.ErrUnexpectedEOF {
			t.Errorf("cut to %d bytes: got %v", size, err)
		}
	}
}

// DEFLATE means the same in Deflate64 as long as no match is 258 bytes long.
func TestReadsShortMatchesOfDeflate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, flate.BestSpeed, flate.BestCompression} {
		for _, size := range []int{0, 9, 500_000} {
			want := make([]byte, size)
			for i := range want {
				want[i] = byte(random.ExpFloat64() * 8) // rare bytes get long codes
			}
			var stream bytes.Buffer
			w, _ := flate.NewWriter(&stream, level)
			_, _ = w.Write(want)
			testpack.Must(t, w.Close())
			if got, err := io.ReadAll(NewReader(&stream)); err != nil || !bytes.Equal(got, want) {
				t.Errorf("level %d: got %d of %d bytes, %v", level, len(got), size, err)
			}
		}
	}
}

func TestLongestMatch(t *testing.T) {
	// The last block, with fixed codes: the letter a, code 285 with all 16 bits set, the distance 1, and the end.
	written := "1" + "10" + "10010001" + "11000101" + strings.Repeat("1", 16) + "00000" + "0000000"
	stream := make([]byte, (len(written)+7)/8)
	for i, bit := range written {
		stream[i/8] |= byte(bit-'0') << (i % 8)
	}
	if got, err := io.ReadAll(NewReader(bytes.NewReader(stream))); err != nil || string(got) != strings.Repeat("a", 1+65538) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func FuzzReader(f *testing.F) {
	stream, _ := farStream(f)
	f.Add(stream[:200])
	f.Add([]byte{1, 1, 0, 0xfe, 0xff, 'a'})
	f.Fuzz(func(t *testing.T, stream []byte) {
		_, err := io.CopyN(io.Discard, NewReader(bytes.NewReader(stream)), 1<<20)
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF && err != ErrCorrupt {
			t.Error(err)
		}
	})
}
