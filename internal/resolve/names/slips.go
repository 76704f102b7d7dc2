package names

import (
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/usdreach/usdreach/internal/store"
)

// core returns what is left of a folded stem when it is renamed, renumbered or copied: its letters, without
// accents, and without words such as "v2", "4k", "u1_v1" and "copy". It is empty for a name that is all numbers.
func core(stem string) string {
	if !strings.ContainsFunc(stem, func(r rune) bool { return !isLetter(r) }) {
		return stem
	}
	if !isASCII(stem) {
		stem = norm.NFD.String(stem)
	}
	var kept strings.Builder
	for word := range strings.FieldsFuncSeq(stem, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) }) {
		letters := strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) {
				return r
			}
			return -1
		}, word)
		isCount := letters != word && (letters == "v" || letters == "u" || letters == "k")
		if !isCount && letters != "udim" && letters != "uvtile" && (letters != "copy" || kept.Len() == 0) {
			kept.WriteString(letters)
		}
	}
	return kept.String()
}

// slips finds the words that differ from a given one by one letter: added, lost, changed, or swapped with the next.
// Two such words are equal once each has lost at most one letter, so it holds a hash of each word so shortened.
// It has no pointers but those of its words.
type slips struct {
	words   []string
	heads   []int32 // by hash, an index into entries plus one
	entries []slipEntry
}

type slipEntry struct {
	hash       uint32
	word, next int32
}

// Shorter words are all a slip apart, and longer ones are no file's name.
const shortestSlipped, longestSlipped = 3, 255

func newSlips(byCore groups) *slips {
	s, count := &slips{words: make([]string, 0, len(byCore))}, 1
	for word := range byCore {
		s.words, count = append(s.words, word), count+min(len(word), longestSlipped)+1
	}
	s.heads, s.entries = make([]int32, 1<<bits.Len(uint(count))), make([]slipEntry, 0, count)
	for i, word := range s.words {
		eachShortening(word, func(hash uint64) {
			head := &s.heads[hash>>32&uint64(len(s.heads)-1)]
			s.entries = append(s.entries, slipEntry{uint32(hash), int32(i), *head})
			*head = int32(len(s.entries))
		})
	}
	return s
}

// near returns the words within a slip of word, sorted, and now and then one more.
func (s *slips) near(word string) (found []string) {
	eachShortening(word, func(hash uint64) {
		for at := s.heads[hash>>32&uint64(len(s.heads)-1)]; at > 0; at = s.entries[at-1].next {
			if e := s.entries[at-1]; e.hash == uint32(hash) {
				found = append(found, s.words[e.word])
			}
		}
	})
	slices.Sort(found)
	return slices.Compact(found)
}

// eachShortening gives the hash of word, and of word without each of its letters in turn.
func eachShortening(word string, yield func(hash uint64)) {
	const base = 0x100000001b3
	var buffer [longestSlipped + 1]uint64
	before := append(buffer[:0], 0)
	for _, r := range word[:min(len(word), longestSlipped)] {
		before = append(before, before[len(before)-1]*base+uint64(r))
	}
	mix := func(h uint64) uint64 { h *= 0x9e3779b97f4a7c15; return (h ^ h>>29) * 0xbf58476d1ce4e5b9 }
	length := len(before) - 1
	yield(mix(before[length]))
	for i, power := length-1, uint64(1); i >= 0 && length >= shortestSlipped; i, power = i-1, power*base {
		yield(mix(before[length] + (before[i]-before[i+1])*power))
	}
}

// Alike returns up to most files whose names differ from key by numbers, punctuation or a slip.
func (x *Index) Alike(key string, most int) (files []*store.File) {
	if len(x.files) == 0 {
		return nil
	}
	for _, word := range x.slips().near(core(stem(key))) {
		group := x.byCore()[word]
		// In a long run of numbered files, the nearest in order are the likeliest.
		at, _ := slices.BinarySearchFunc(group, key, func(f *store.File, key string) int { return strings.Compare(Key(f.Name), key) })
		if files = append(files, group[max(0, at-most/4):min(len(group), at+most/4)]...); len(files) >= most {
			return files[:most]
		}
	}
	return files
}
