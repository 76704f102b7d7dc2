package digest

import (
	"hash"
	"sync"

	"golang.org/x/crypto/blake2b"
)

// hasher feeds every chosen algorithm. Its two halves, writeSHA256 and writeBLAKE, may run at once.
type hasher struct {
	set Set
	// SHA256First1M is SHA256 as it stands after First1M bytes, so the two share a hash.
	hashes  [SHA256First1M]hash.Hash
	first1M string
	written int64 // up to First1M
	sum     [blake2b.Size]byte
}

// The state of BLAKE3 is larger than many a file, so hashers are used again.
var hashers = sync.Pool{New: func() any { return new(hasher) }}

func newHasher(set Set) *hasher {
	h := hashers.Get().(*hasher)
	*h = hasher{set: set, hashes: h.hashes}
	set[SHA256] = set[SHA256] || set[SHA256First1M]
	for a, each := range h.hashes {
		switch {
		case !set[a]:
		case each == nil:
			h.hashes[a] = Algorithm(a).new()
		default:
			each.Reset()
		}
	}
	return h
}

func (h *hasher) release() { hashers.Put(h) }

func (h *hasher) write(data []byte) {
	h.writeSHA256(data)
	h.writeBLAKE(data)
}

func (h *hasher) writeSHA256(data []byte) {
	sha := h.hashes[SHA256]
	if h.set[SHA256First1M] && h.written < First1M {
		head := data[:min(len(data), int(First1M-h.written))]
		sha.Write(head)
		if data, h.written = data[len(head):], h.written+int64(len(head)); h.written == First1M {
			h.first1M = string(sha.Sum(h.sum[:0]))
		}
	}
	if h.set[SHA256] {
		sha.Write(data)
	}
}

func (h *hasher) writeBLAKE(data []byte) {
	for _, a := range [...]Algorithm{BLAKE3, BLAKE2b} {
		if h.set[a] {
			h.hashes[a].Write(data)
		}
	}
}

func (h *hasher) sums() (sums Sums) {
	for a, each := range h.hashes {
		if h.set[a] {
			sums[a] = string(each.Sum(h.sum[:0]))
		}
	}
	if sums[SHA256First1M] = h.first1M; h.set[SHA256First1M] && h.written < First1M {
		sums[SHA256First1M] = string(h.hashes[SHA256].Sum(h.sum[:0]))
	}
	return sums
}
