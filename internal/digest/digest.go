// Package digest computes the digests that packages declare, all of a file's in one pass.
package digest

import (
	"cmp"
	"context"
	"crypto/sha256"
	"hash"
	"io"
	"slices"
	"sync"

	"github.com/zeebo/blake3"
	"golang.org/x/crypto/blake2b"

	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/work"
)

// Algorithm indexes Sums.
type Algorithm int

// The algorithms of PKG.HASH.001, in the order that they are written.
const (
	SHA256 Algorithm = iota
	BLAKE3
	BLAKE2b
	SHA256First1M
	algorithms
)

// First1M is how many bytes SHA256First1M covers.
const First1M = 1 << 20

// Key returns the algorithm's key in a hash object.
func (a Algorithm) Key() string {
	return [...]string{"sha256", "blake3", "blake2b", "sha256-first1m"}[a]
}

// Size returns the length of a digest in bytes.
func (a Algorithm) Size() int {
	if a == BLAKE2b {
		return blake2b.Size
	}
	return sha256.Size
}

func (a Algorithm) new() hash.Hash {
	switch a {
	case BLAKE3:
		return blake3.New()
	case BLAKE2b:
		h, _ := blake2b.New512(nil) // only a key can be refused
		return h
	default:
		return sha256.New()
	}
}

// Set is a choice of algorithms.
type Set [algorithms]bool

// Sums holds a raw digest for each algorithm, or "" where there is none.
type Sums [algorithms]string

// Set returns the algorithms that s has a digest for.
func (s Sums) Set() (set Set) {
	for a, sum := range s {
		set[a] = sum != ""
	}
	return set
}

// Differs returns the first algorithm for which both have a digest and they are not equal.
func (s Sums) Differs(other Sums) (Algorithm, bool) {
	for a, sum := range s {
		if sum != "" && other[a] != "" && sum != other[a] {
			return Algorithm(a), true
		}
	}
	return 0, false
}

// hasher feeds every chosen algorithm.
type hasher struct {
	hashes  [algorithms]hash.Hash
	written int64
}

func newHasher(set Set) (h hasher) {
	for a, chosen := range set {
		if chosen {
			h.hashes[a] = Algorithm(a).new()
		}
	}
	return h
}

func (h *hasher) write(data []byte) {
	for a, each := range h.hashes {
		part := data
		if Algorithm(a) == SHA256First1M {
			part = data[:max(0, min(int64(len(data)), First1M-h.written))]
		}
		if each != nil {
			each.Write(part)
		}
	}
	h.written += int64(len(data))
}

func (h *hasher) sums() (sums Sums) {
	var buffer [blake2b.Size]byte
	for a, each := range h.hashes {
		if each != nil {
			sums[a] = string(each.Sum(buffer[:0]))
		}
	}
	return sums
}

// Bytes digests data.
func Bytes(data []byte, set Set) Sums {
	h := newHasher(set)
	h.write(data)
	return h.sums()
}

// Job is a file to digest, and afterwards the outcome.
type Job struct {
	File *store.File
	Set  Set
	Sums Sums
	Err  error
}

// chunkSize fits a core's second-level cache, so that each algorithm finds the bytes there.
const chunkSize = 256 << 10

var chunks = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// Run digests the files on all free cores, largest first so that the cores finish together.
// It fails only when ctx ends.
func Run(ctx context.Context, pool *work.Pool, jobs []*Job) error {
	jobs = slices.Clone(jobs)
	slices.SortStableFunc(jobs, func(a, b *Job) int { return cmp.Compare(b.File.Size/chunkSize, a.File.Size/chunkSize) })
	for _, job := range jobs {
		pool.Bytes.Add(job.File.Size)
	}
	return pool.Each(ctx, len(jobs), func(i int) { jobs[i].Sums, jobs[i].Err = jobs[i].run(ctx, pool) })
}

func (j *Job) run(ctx context.Context, pool *work.Pool) (Sums, error) {
	file, err := j.File.Open()
	if err != nil {
		return Sums{}, err
	}
	defer store.CloseReader(file)
	chunk := chunks.Get().(*[chunkSize]byte)
	defer chunks.Put(chunk)
	h, r := newHasher(j.Set), pool.Reader(ctx, file)
	for {
		n, err := r.Read(chunk[:])
		h.write(chunk[:n])
		if err == io.EOF {
			return h.sums(), nil
		}
		if err != nil {
			return Sums{}, err
		}
	}
}
