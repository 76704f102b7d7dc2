package usdc

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

// doubled returns a value that reaches leaf in 2^levels ways.
func (b *builder) doubled(leaf value, levels int) value {
	for range levels {
		leaf = b.dictionary(leaf, leaf)
	}
	return leaf
}

func TestValuesThatShareParts(t *testing.T) {
	b := newBuilder()
	barren, word := b.doubled(b.dictionary(), 100), b.doubled(inlineFlag|value(kindToken)<<48|1, 100)
	layer, fault := read(t, b.finish(b.dictionary(barren, word, b.doubled(assetValue, 3))))
	if fault != nil || len(layer.Refs) != 8 || len(layer.Mentions) != MaxMentions {
		t.Errorf("got %d refs, %d mentions, error %v", len(layer.Refs), len(layer.Mentions), fault)
	}
}

func TestDamage(t *testing.T) {
	for want, build := range map[string]func(b *builder) value{
		"a value contains itself": func(b *builder) value { return b.dictionary(b.next(kindDictionary)) },
		"unknown type 62":         func(b *builder) value { return 62 << 48 },
		"outside the file":        func(b *builder) value { return b.next(kindDictionary) + 1<<40 },
		"token that does not":     func(b *builder) value { return assetValue + 2 },
		"control character":       func(b *builder) value { b.path = "a\x1b.png"; return assetValue },
		"not valid UTF-8":         func(b *builder) value { b.path = "\xe9.png"; return assetValue },
		"numbers cannot come":     func(b *builder) value { b.specCount = 1 << 30; return assetValue },
		"does not fit in the file": func(b *builder) value {
			defer b.put(uint64(1) << 62)
			return b.next(kindAsset) | arrayFlag
		},
	} {
		b := newBuilder()
		if _, fault := read(t, b.finish(build(b))); fault == nil || fault.Limit || !strings.Contains(fault.Message, want) {
			t.Errorf("got %v, want %s", fault, want)
		}
	}
}

func TestDamageIsSeenWhetherOrNotMentionsAreWanted(t *testing.T) {
	edit := func(kind valueKind, items value) func(b *builder) value {
		return func(b *builder) value { defer b.put(items); return b.next(kind) | editFlag }
	}
	for name, build := range map[string]func(b *builder) value{
		"an edit of strings holds an asset": edit(kindString, assetValue),
		"an edit of assets holds strings":   edit(kindAsset, arrayFlag|value(kindString)<<48),
		"an edit of assets holds no array":  edit(kindAsset, assetValue),
		"an array names a token that is not": func(b *builder) value {
			defer b.put(uint64(1), uint32(99))
			return b.next(kindToken) | arrayFlag
		},
	} {
		b := newBuilder()
		data := b.finish(build(b))
		for _, opts := range []asset.Options{{}, dottedStrings} {
			if _, err := Read(bytes.NewReader(data), int64(len(data)), opts); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Errorf("%s, mentions wanted: %v: got %v", name, opts.Mention != nil, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	for name, build := range map[string]func(b *builder) value{
		"shared values": func(b *builder) value { return b.doubled(assetValue, 100) },
		"shared fields": func(b *builder) value { b.prims = MaxRefs>>10 + 1; return b.doubled(assetValue, 10) },
		"long paths":    func(b *builder) value { b.path = strings.Repeat("a", 1<<20); return b.doubled(assetValue, 10) },
		"deep prims":    func(b *builder) value { b.prims, b.nested = 1<<16, true; return assetValue },
		"deep values": func(b *builder) (v value) {
			for range MaxDepth + 1 {
				v = b.dictionary(v)
			}
			return v
		},
		"large tables": func(b *builder) value { b.textBytes = MaxTableBytes; return 0 },
		"overlapping lists": func(b *builder) value {
			// Each word is the count of one list of samples, and a sample of no type in those before it.
			const count = 2000
			lists, words := make([]value, count), int64(len(b.data))
			for range 2 * count {
				b.put(uint64(count))
			}
			for i := range lists {
				lists[i] = b.next(kindTimeSamples)
				b.put(int64(8), value(0))
				b.put(words + 8*int64(i) - int64(len(b.data)))
			}
			return b.dictionary(lists...)
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			if layer, fault := read(t, b.finish(build(b))); fault == nil || !fault.Limit || len(layer.Refs) > 0 {
				t.Errorf("got %v and %d refs, want only a limit", fault, len(layer.Refs))
			}
		})
	}
}

// checkOrderly fails if reading data gives a malformed result, or one that depends on how it is read or on what the
// pooled buffers held before.
func checkOrderly(t *testing.T, data []byte) (refused bool) {
	layer, fault := read(t, data)
	for _, ref := range layer.Refs {
		if ref.Path == "" || ref.Site == "" {
			t.Fatalf("malformed ref %+v", ref)
		}
	}
	checkOutline(t, layer.Outline)
	if detailed, _ := Read(bytes.NewReader(data), int64(len(data)), asset.Options{Details: true, Prims: 1}); detailed != nil {
		checkOutline(t, detailed.Outline)
	}
	if fault != nil {
		return true
	}
	paged := append(bytes.Clone(data), make([]byte, smallFileBytes)...)
	again, err := Read(bytes.NewReader(paged), int64(len(paged)), asset.Options{})
	if err != nil || len(again.Refs) != len(layer.Refs) {
		t.Fatalf("%d refs when read at once; in pages %d, and error %v", len(layer.Refs), len(again.Refs), err)
	}
	return false
}

func TestChangedBytesEndInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, path := range ownCrates(t) {
		crate, refused := load(t, path), 0
		for range 300 {
			data := bytes.Clone(crate)
			data[random.IntN(len(data))] = byte(random.IntN(256))
			if checkOrderly(t, data) {
				refused++
			}
		}
		if refused == 0 {
			t.Errorf("%s: no change was noticed", path)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, path := range ownCrates(f) {
		f.Add(load(f, path))
	}
	b := newBuilder()
	f.Add(b.finish(b.doubled(assetValue, 3)))
	f.Fuzz(func(t *testing.T, data []byte) { checkOrderly(t, data) })
}
