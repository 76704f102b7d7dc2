package words

import (
	"runtime"
	"testing"
)

func TestSpelling(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "file"), "1 file"},
		{Count(1200000, "file"), "1,200,000 files"},
		{Number(-100), "-100"},
		{Bytes(999), "999 bytes"},
		{Bytes(999_999), "1.0 MB"},
		{Bytes(84_200_000), "84.2 MB"},
		{List([]string{"a", "b", "c"}, 3), "a, b and c"},
		{List([]string{"a", "b", "c"}, 1), "a and 2 more"},
		{Printable("é\x1b[2J\xff\u009b\u202e\n"), `é\x1b[2J\xff\u009b\u202e\x0a`},
		{Quote("d/é.usd"), "d/é.usd"},
		{Quote("it's $(x)"), map[bool]string{false: `'it'\''s $(x)'`, true: `'it''s $(x)'`}[runtime.GOOS == "windows"]},
		{Fold("E\u0301/A"), "\u00e9/a"},
		{Closest("chekc", []string{"seal", "check"}), "check"},
		{Closest("a", []string{"b"}), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
