// Package digest computes the digests that packages declare, all of a file's in one pass.
package digest

import (
	"crypto/sha256"
	"hash"

	"github.com/zeebo/blake3"
	"golang.org/x/crypto/blake2b"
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

// Bytes digests data.
func Bytes(data []byte, set Set) Sums {
	h := newHasher(set)
	defer h.release()
	h.write(data)
	return h.sums()
}
