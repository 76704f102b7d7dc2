package resolve

import (
	"hash/maphash"

	"github.com/usdreach/usdreach/asset"
)

// distinct keeps the first use of each path, since a layer may name one texture thousands of times. Its table has no
// pointers, where a map of a million paths took more memory than they do.
func distinct(refs []asset.Ref) []use {
	type tally struct {
		hash         uint32
		first, count int32
	}
	var tallies []tally
	slots, seed := make([]int32, 16), maphash.MakeSeed() // each holds an index into tallies, plus one
	slotOf := func(hash uint32, isIt func(tally) bool) *int32 {
		for at := hash; ; at++ {
			if slot := &slots[int(at)&(len(slots)-1)]; *slot == 0 || isIt(tallies[*slot-1]) {
				return slot
			}
		}
	}
	for i := range refs {
		ref := &refs[i]
		hash := uint32(maphash.String(seed, ref.File()))
		if ref.Clip != nil {
			hash ^= uint32(maphash.Comparable(seed, *ref.Clip))
		}
		slot := slotOf(hash, func(t tally) bool { return t.hash == hash && isSamePath(&refs[t.first], ref) })
		if *slot == 0 {
			tallies = append(tallies, tally{hash: hash, first: int32(i)})
			*slot = int32(len(tallies))
		}
		if tallies[*slot-1].count++; 2*len(tallies) > len(slots) {
			slots = make([]int32, 4*len(slots))
			for j, t := range tallies {
				*slotOf(t.hash, func(tally) bool { return false }) = int32(j) + 1
			}
		}
	}
	uses, isSparse := make([]use, len(tallies)), 2*len(tallies) < len(refs)
	for i, t := range tallies {
		if uses[i] = (use{&refs[t.first], t.count, t.first}); isSparse { // so that the repeats can be freed
			uses[i].ref = new(refs[t.first])
		}
	}
	return uses
}

func isSamePath(a, b *asset.Ref) bool {
	return a.Path == b.Path && a.Kind == b.Kind && a.Target == b.Target && (a.Clip == b.Clip || a.Clip != nil && b.Clip != nil && *a.Clip == *b.Clip)
}
