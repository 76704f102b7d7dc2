package digest

import (
	"encoding/hex"
	"testing"
)

var everyAlgorithm = Set{true, true, true, true}

func TestPublishedDigestsOfABC(t *testing.T) {
	const sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	want := map[string]string{
		"sha256":         sha256,
		"sha256-first1m": sha256,
		"blake3":         "6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85",
		"blake2b": "ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d1" +
			"7d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923",
	}
	for i, sum := range Bytes([]byte("abc"), everyAlgorithm) {
		if a := Algorithm(i); hex.EncodeToString([]byte(sum)) != want[a.Key()] || len(sum) != a.Size() {
			t.Errorf("%s: got %x", a.Key(), sum)
		}
	}
}

func TestOnlyAlgorithmsThatBothHaveCanDiffer(t *testing.T) {
	declared := Sums{SHA256: "a", BLAKE2b: "b"}
	if a, differs := declared.Differs(Sums{SHA256: "a", BLAKE3: "c"}); differs {
		t.Errorf("%s differs, though only one has it", a.Key())
	}
	if a, differs := declared.Differs(Sums{SHA256: "a", BLAKE2b: "c"}); !differs || a != BLAKE2b {
		t.Errorf("got %s, %v", a.Key(), differs)
	}
	if declared.Set() != (Set{SHA256: true, BLAKE2b: true}) {
		t.Errorf("got the set %v", declared.Set())
	}
}
