package usdc

import (
	"bytes"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

func benchmarkRead(b *testing.B, data []byte) {
	opts := asset.Options{Mention: func([]byte) bool { return false }}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(bytes.NewReader(data), int64(len(data)), opts); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkSmallCrate(b *testing.B) { benchmarkRead(b, load(b, "testdata/payloads-0.8.usdc")) }

func BenchmarkManyPrims(b *testing.B) {
	crate := newBuilder()
	crate.prims = 50_000
	benchmarkRead(b, crate.finish(assetValue))
}
