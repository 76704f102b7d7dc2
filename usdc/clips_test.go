package usdc

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestEveryVersion holds the text reader to the same answer.
func TestClipSetsAreGivenAsAuthored(t *testing.T) {
	layer, fault := read(t, load(t, "testdata/clips-0.8.usdc"))
	want := []string{
		"/A listed 1110000011 0000000000 [[a.usd b.usd] [m.usd] []] 3 0 0 0 0 /Model [[0 0] [5 2]] [[0 0.1] [+Inf 9]]",
		"/A mistyped 0000000000 0100001101 [[] [] [t.#.usd]] 0 0 0 0 0  [] []",
		"/A range 0000010000 0000000000 [[] [] []] 0 0 0.1 0 0  [] []",
		"/A{v=x} one 0001111100 0000000000 [[] [] [c.#.usd]] 0 1 9 2 0.5  [] []",
		"/A{v=x} same 0001111100 0000000000 [[] [] [c.#.usd]] 0 1 9 2 0.5  [] []",
	}
	if diff := cmp.Diff(want, clipSets(layer)); diff != "" || fault != nil {
		t.Errorf("%v\n%s", fault, diff)
	}
}
