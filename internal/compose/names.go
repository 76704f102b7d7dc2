package compose

import (
	"hash/maphash"
	"math/bits"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// nameIndex finds a layer's prims by path, without regard to variants. A prim's number is one more than the first place
// that it has in prims, and the layer's is 0. Unlike a map, the index adds nothing for the collector to trace.
type nameIndex struct {
	prims []asset.Prim
	// slots is a hash table, at most half full.
	slots []child
}

type child struct{ parent, number int32 }

var nameSeed = maphash.MakeSeed()

func indexNames(prims []asset.Prim) *nameIndex {
	x := &nameIndex{prims, make([]child, 2<<bits.Len(uint(len(prims))))}
	numbers := make([]int32, 1+len(prims))
	for i, prim := range prims {
		parent := numbers[1+prim.Parent]
		if isVariant(prim.Name) {
			numbers[1+i] = parent
			continue
		}
		slot := x.slot(parent, prim.Name)
		if slot.number == 0 {
			*slot = child{parent, int32(1 + i)}
		}
		numbers[1+i] = slot.number
	}
	return x
}

// slot returns where a name stands below a prim, or else the empty slot that it would take.
func (x *nameIndex) slot(parent int32, name string) *child {
	const spread = 0x9e3779b97f4a7c15
	for at := maphash.String(nameSeed, name) + uint64(parent)*spread; ; at++ {
		slot := &x.slots[at&uint64(len(x.slots)-1)]
		if slot.number == 0 || slot.parent == parent && x.prims[slot.number-1].Name == name {
			return slot
		}
	}
}

// find returns the number of the last prim on a path that the index has, and whether that is the path's end.
func (x *nameIndex) find(path string) (number int32, found bool) {
	for name := range strings.SplitSeq(path[1:], "/") {
		next := x.slot(number, name).number
		if next == 0 {
			return number, false
		}
		number = next
	}
	return number, true
}

// byParent lists the names below each prim, in no order.
func (x *nameIndex) byParent() map[int32][]string {
	below := map[int32][]string{}
	for _, slot := range x.slots {
		if slot.number != 0 {
			below[slot.parent] = append(below[slot.parent], x.prims[slot.number-1].Name)
		}
	}
	return below
}
