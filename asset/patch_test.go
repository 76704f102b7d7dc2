package asset

import (
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestPatchedFileReadsAlikeFromAnyOffset(t *testing.T) {
	const original = "the quick brown fox jumps over the lazy dog"
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var patch Patch
		want, end := "", 0
		for range random.IntN(6) {
			from := min(len(original), end+random.IntN(9))
			to, text := min(len(original), from+random.IntN(9)), "0123"[:random.IntN(5)]
			patch = append(patch, Splice{int64(from), int64(to), []byte(text)})
			want, end = want+original[end:from]+text, to
		}
		want += original[end:]
		view := patch.Apply(strings.NewReader(original), int64(len(original)))
		if err := iotest.TestReader(view, []byte(want)); err != nil || patch.Size(int64(len(original))) != int64(len(want)) {
			t.Fatalf("%v: %v", patch, err)
		}
	}
}
