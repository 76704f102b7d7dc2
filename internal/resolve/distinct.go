package resolve

import (
	"hash/maphash"
	"math/bits"

	"github.com/usdreach/usdreach/asset"
)

// distinct keeps the first use of each path, since a layer may name one texture thousands of times. Its table has no
// pointers and never grows, where a map of a million paths took more memory than they do.
func distinct(refs []asset.Ref) []use {
	type key struct {
		kind         asset.Kind
		path, target string
		clip         asset.ClipRange
	}
	keyOf := func(ref *asset.Ref) key {
		k := key{kind: ref.Kind, path: ref.Path, target: ref.Target}
		if ref.Clip != nil {
			k.clip = *ref.Clip
		}
		return k
	}
	// slots holds the index, plus one, of a path's first Ref; counts is set at those indexes.
	slots, counts := make([]int32, 2<<bits.Len(uint(len(refs)))), make([]int32, len(refs))
	seed, mask, found := maphash.MakeSeed(), uint64(len(slots)-1), 0
	for i := range refs {
		k := keyOf(&refs[i])
		at := maphash.Comparable(seed, k) & mask
		for slots[at] != 0 && keyOf(&refs[slots[at]-1]) != k {
			at = (at + 1) & mask
		}
		if slots[at] == 0 {
			slots[at], found = int32(i)+1, found+1
		}
		counts[slots[at]-1]++
	}
	uses, isSparse := make([]use, 0, found), 2*found < len(refs)
	for i, count := range counts {
		if ref := &refs[i]; count > 0 {
			if isSparse { // so that the repeats can be freed
				ref = new(*ref)
			}
			uses = append(uses, use{ref, count, int32(i)})
		}
	}
	return uses
}
