package store

import (
	"hash/maphash"
	"math/bits"
)

// fileIndex finds files by name. Unlike a map it holds no pointers, which the collector would trace for each file.
type fileIndex struct {
	seed maphash.Seed
	// slots holds one more than a place in the files, or 0. At most half are taken, and a name takes the first
	// free one from its hash on.
	slots []uint32
}

func indexFiles(files []*File) fileIndex {
	x := fileIndex{maphash.MakeSeed(), make([]uint32, 2<<bits.Len(uint(len(files))))}
	for i, f := range files {
		at := x.first(f.Name)
		for x.slots[at] != 0 {
			at = x.next(at)
		}
		x.slots[at] = uint32(i + 1)
	}
	return x
}

func (x *fileIndex) first(name string) int {
	return int(maphash.String(x.seed, name) & uint64(len(x.slots)-1))
}

func (x *fileIndex) next(at int) int { return (at + 1) & (len(x.slots) - 1) }

func (x *fileIndex) find(files []*File, name string) *File {
	for at := x.first(name); x.slots[at] != 0; at = x.next(at) {
		if f := files[x.slots[at]-1]; f.Name == name {
			return f
		}
	}
	return nil
}
