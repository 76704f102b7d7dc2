package digest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"testing/iotest"

	"github.com/zeebo/blake3"
	"golang.org/x/crypto/blake2b"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func fileOf(t *testing.T, data []byte) (file *store.File, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "a.bin")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := store.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file, path
}

func oneByOne(data []byte, set Set) Sums {
	whole, first, three, twoB := sha256.Sum256(data), sha256.Sum256(data[:min(len(data), First1M)]), blake3.Sum256(data), blake2b.Sum512(data)
	sums := Sums{SHA256: string(whole[:]), SHA256First1M: string(first[:]), BLAKE3: string(three[:]), BLAKE2b: string(twoB[:])}
	for a, chosen := range set {
		if !chosen {
			sums[a] = ""
		}
	}
	return sums
}

func TestOnePassEqualsEachAlgorithmAlone(t *testing.T) {
	sets := []Set{everyAlgorithm, {SHA256: true}, {SHA256First1M: true}, {BLAKE3: true}}
	for _, size := range []int{0, 1, chunkSize, chunkSize + 1, First1M - 1, First1M, First1M + 1, 3*chunkSize + 7} {
		data := noise(size)
		file, _ := fileOf(t, data)
		for _, set := range sets {
			want := oneByOne(data, set)
			if Bytes(data, set) != want {
				t.Errorf("Bytes is wrong for %d bytes and %v", size, set)
			}
			// With three jobs, one of the two files has a free core to share its work with.
			for _, cores := range []int{1, 3} {
				jobs := []*Job{{File: file, Set: set}, {File: file, Set: set}}
				if err := Run(t.Context(), work.NewPool(cores), jobs); err != nil || jobs[0].Sums != want || jobs[1].Sums != want {
					t.Errorf("Run is wrong for %d bytes and %v on %d cores: %v, %v", size, set, cores, err, jobs[0].Err)
				}
			}
		}
	}
}

func TestAFileThatChangedOrVanishedFailsAlone(t *testing.T) {
	data := noise(2 * chunkSize)
	sound, _ := fileOf(t, data)
	cut, cutPath := fileOf(t, data)
	gone, gonePath := fileOf(t, data)
	if err := errors.Join(os.Truncate(cutPath, chunkSize), os.Remove(gonePath)); err != nil {
		t.Fatal(err)
	}
	set := Set{SHA256: true}
	jobs := []*Job{{File: cut, Set: set}, {File: gone, Set: set}, {File: sound, Set: set}}
	if err := Run(t.Context(), work.NewPool(2), jobs); err != nil {
		t.Fatal(err)
	}
	for _, job := range jobs[:2] {
		if job.Err == nil || job.Sums != (Sums{}) {
			t.Errorf("got %x, error %v", job.Sums, job.Err)
		}
	}
	if jobs[2].Err != nil || jobs[2].Sums != oneByOne(data, set) {
		t.Errorf("the sound file: got %x, error %v", jobs[2].Sums, jobs[2].Err)
	}
}

func TestAStreamThatIsCutOffDoesNotPassForEnded(t *testing.T) {
	for _, size := range []int{1, chunkSize, chunkSize + 1} {
		r := io.MultiReader(bytes.NewReader(noise(size)), iotest.ErrReader(io.ErrUnexpectedEOF))
		if err := newHasher(everyAlgorithm).readFrom(t.Context(), work.NewPool(2), r, largeFile); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("after %d bytes: got %v", size, err)
		}
	}
}

func TestRunCountsBytesAndEndsWithItsContext(t *testing.T) {
	file, _ := fileOf(t, noise(chunkSize+1))
	pool, jobs := work.NewPool(2), []*Job{{File: file, Set: everyAlgorithm}}
	if err := Run(t.Context(), pool, jobs); err != nil || pool.Bytes.Load() != file.Size || pool.BytesDone.Load() != file.Size {
		t.Errorf("%d of %d bytes done, error %v", pool.BytesDone.Load(), pool.Bytes.Load(), err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Run(ended, pool, jobs); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
