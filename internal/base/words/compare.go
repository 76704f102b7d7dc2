package words

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold returns the key under which Windows or macOS would take two names for one: case-folded, in Unicode NFC.
func Fold(name string) string {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return norm.NFC.String(cases.Fold().String(norm.NFD.String(name)))
		}
	}
	return strings.ToLower(name)
}

// Compose returns a name in Unicode NFC.
func Compose(name string) string { return norm.NFC.String(name) }

// Closest returns the choice that word is most likely a slip for, or "" when none is near.
func Closest(word string, choices []string) string {
	best, bestDistance := "", MostSlips(word)+1
	for _, choice := range choices {
		if d := Distance(Fold(word), Fold(choice), bestDistance); d < bestDistance {
			best, bestDistance = choice, d
		}
	}
	return best
}

// MostSlips returns how many slips leave a word the same word.
func MostSlips(word string) int { return min(2, (len(word)+1)/3) }

// Distance counts the insertions, deletions, changes and swaps between a and b, giving up at most.
func Distance(a, b string, most int) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || most <= 1 {
		return min(max(len(a), len(b)), most)
	}
	rest := min(Distance(a[1:], b, most-1), Distance(a, b[1:], most-1), Distance(a[1:], b[1:], most-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, Distance(a[2:], b[2:], most-1))
	}
	return rest + 1
}

// SharedEnd counts the bytes that two strings both end in.
func SharedEnd(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// CompareEnds orders strings as if they were spelled backwards.
func CompareEnds(a, b string) int {
	n := SharedEnd(a, b)
	if n == len(a) || n == len(b) {
		return len(a) - len(b)
	}
	return int(a[len(a)-1-n]) - int(b[len(b)-1-n])
}
