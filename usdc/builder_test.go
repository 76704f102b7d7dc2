package usdc

import (
	"encoding/binary"
	"strings"

	"github.com/pierrec/lz4/v4"
)

// builder writes crates that OpenUSD would not: the layer's spec, then prims named A that share one field.
type builder struct {
	data      []byte
	path      string // token and string 1
	prims     int
	nested    bool   // each prim is the child of the one before
	textBytes int    // if set, the size that the tokens claim, with a block that could unpack to it
	specCount uint64 // if set, the count that the table of specs claims
}

func newBuilder() *builder {
	data := make([]byte, headerBytes)
	copy(data, magic+"\x00\x08")
	return &builder{data: data, path: "a.png", prims: 1}
}

const (
	inlineFlag value = 1 << 62
	arrayFlag  value = 1 << 63
	editFlag   value = 1 << 60
	assetValue       = inlineFlag | value(kindAsset)<<48 | 1
)

// next returns the value for what is written next.
func (b *builder) next(kind valueKind) value { return value(kind)<<48 | value(len(b.data)) }

func (b *builder) put(numbers ...any) {
	for _, n := range numbers {
		b.data, _ = binary.Append(b.data, binary.LittleEndian, n)
	}
}

func (b *builder) dictionary(entries ...value) value {
	v := b.next(kindDictionary)
	b.put(uint64(len(entries)))
	for _, entry := range entries {
		b.put(uint32(0), int64(8), entry)
	}
	return v
}

func compress(plain []byte) []byte {
	block := make([]byte, lz4.CompressBlockBound(len(plain)))
	n, _ := lz4.CompressBlock(plain, block, nil)
	return block[:n]
}

func (b *builder) block(plain []byte) {
	block := compress(plain)
	b.put(uint64(1+len(block)), byte(0), block)
}

// integers writes count of them, each at full width.
func (b *builder) integers(count int, at func(i int) int32) {
	plain := append(make([]byte, 4), strings.Repeat("\xff", (count+3)/4)...)
	var last int32
	for i := range count {
		plain = binary.LittleEndian.AppendUint32(plain, uint32(at(i)-last))
		last = at(i)
	}
	b.block(plain)
}

func (b *builder) finish(field value) []byte {
	var starts []int
	section := func(count int) {
		starts = append(starts, len(b.data))
		b.put(uint64(count))
	}
	nodes := 1 + b.prims
	index := func(i int) int32 { return int32(i) }
	rootOr := func(root, prim int32) func(int) int32 {
		return func(i int) int32 { return []int32{root, prim}[min(i, 1)] }
	}

	text := "key\x00" + b.path + "\x00A\x00"
	section(3)
	if b.textBytes > 0 {
		b.put(uint64(b.textBytes), uint64(b.textBytes/200), make([]byte, b.textBytes/200))
	}
	b.put(uint64(len(text)))
	b.block([]byte(text))
	section(2)
	b.put([]uint32{0, 1})
	section(1)
	b.integers(1, index)
	b.block(binary.LittleEndian.AppendUint64(nil, uint64(field)))
	section(3)
	b.integers(3, func(i int) int32 { return []int32{endOfFieldSet, 0, endOfFieldSet}[i] })
	section(nodes)
	b.put(uint64(nodes))
	b.integers(nodes, index)
	b.integers(nodes, rootOr(0, 2))
	b.integers(nodes, func(i int) int32 {
		if i == b.prims {
			return -2
		} else if i == 0 || b.nested {
			return onlyChild
		}
		return onlySibling
	})
	section(max(nodes, int(b.specCount)))
	b.integers(nodes, index)
	b.integers(nodes, rootOr(0, 1))
	b.integers(nodes, rootOr(specLayer, specPrim))

	binary.LittleEndian.PutUint64(b.data[16:], uint64(len(b.data)))
	b.put(uint64(sectionCount))
	for i, name := range sectionNames {
		b.put([]byte((name + strings.Repeat("\x00", 16))[:16]), int64(starts[i]), int64(8))
	}
	return b.data
}
