package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding"
)

const (
	flagUTF8         = 1 << 11
	unicodePathField = 0x7075
)

// Bounds on the search for a zip's code page.
const (
	sampleNames   = 64
	sampleWords   = 8
	evidenceBytes = 32 << 20
	evidenceFiles = 100
	// Up to this many bytes, names in a code page may be valid UTF-8 by chance.
	fewBytes = 8
)

// spellNames turns the entries' names into UTF-8. Where the zip leaves their code page unsaid, it returns the one
// that it took, and the first name in it.
func spellNames(entries []*entry) (page, first string) {
	var unsaid []*entry
	var sample []string
	valid, wide := true, 0
	for _, e := range entries {
		if stated, ok := unicodePath(e.listed); ok {
			e.name = stated
		} else if n := countWide(e.name); n > 0 && (e.flags&flagUTF8 == 0 || !utf8.ValidString(e.name)) {
			unsaid, valid, wide = append(unsaid, e), valid && utf8.ValidString(e.name), wide+n
		}
	}
	// macOS and Linux write UTF-8 without saying so.
	if valid && (wide == 0 || wide > fewBytes) {
		return "", ""
	}
	for _, e := range unsaid {
		if len(sample) < sampleNames && (valid || !utf8.ValidString(e.name)) {
			sample = append(sample, e.name)
		}
	}
	pages := byLikelihood(sample)
	if valid {
		pages = slices.Insert(pages, 0, codePage{encoding: encoding.Nop})
	}
	chosen := pages[pageNamedIn(entries, pages, sample)]
	if chosen.name == "" {
		return "", ""
	}
	for _, e := range unsaid {
		if valid || !utf8.ValidString(e.name) || chosen.fitsByChance(e.name) {
			e.name = chosen.decode(e.name)
			first = cmp.Or(first, e.name)
		}
	}
	return chosen.name, first
}

// fitsByChance reports whether a name is in this page although it is valid UTF-8. A zip that two tools have written
// to may hold both.
func (p codePage) fitsByChance(name string) bool {
	wide := countWide(name)
	return p.common != nil && wide <= fewBytes && p.surprise(name)-anyLetter*(len(name)-wide) <= (anyLetter+3)*wide
}

func countWide(name string) (n int) {
	for i := range len(name) {
		n += int(name[i] >> 7)
	}
	return n
}

// unicodePath reads Info-ZIP's extra field, which holds for as long as no other tool has renamed the entry.
func unicodePath(listed *zip.File) (string, bool) {
	for extra := listed.Extra; len(extra) >= 4; {
		id, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		if size > len(extra)-4 {
			break
		}
		field := extra[4 : 4+size]
		if id == unicodePathField && size > 5 && field[0] == 1 && utf8.Valid(field[5:]) &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(listed.Name)) {
			return string(field[5:]), true
		}
		extra = extra[4+size:]
	}
	return "", false
}

// pageNamedIn returns the page in which the package's own manifests or layers spell the names, or else the first.
func pageNamedIn(entries []*entry, pages []codePage, sample []string) int {
	sought := make([][][]byte, len(pages))
	for i, page := range pages {
		sought[i] = wideWords(page, sample)
	}
	found := make([]int, len(pages))
	for _, e := range witnesses(entries) {
		r, err := e.open(nil)
		if err != nil {
			continue
		}
		data, _ := io.ReadAll(r) // a damaged entry is reported by whoever needs it
		CloseReader(r)
		for i, words := range sought {
			for _, word := range words {
				if bytes.Contains(data, word) || bytes.Contains(data, escapeJSON(word)) {
					found[i] += len(word)
				}
			}
		}
		if slices.Max(found) > 0 {
			break
		}
	}
	return slices.Index(found, slices.Max(found))
}

// witnesses returns the entries that are likely to name others: a BOM first, and then the small before the large.
func witnesses(entries []*entry) (chosen []*entry) {
	extensions := []string{".json", ".usd", ".usda", ".usdc", ".mtlx", ".mdl", ".mtl", ".gltf"}
	chosen = slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !slices.Contains(extensions, strings.ToLower(path.Ext(e.name))) })
	isBOM := func(e *entry) int { return min(1, strings.Count(e.name, ".bom.json")) }
	slices.SortStableFunc(chosen, func(a, b *entry) int { return cmp.Or(isBOM(b)-isBOM(a), cmp.Compare(a.size, b.size)) })
	left := int64(evidenceBytes)
	for i, e := range chosen {
		if left -= e.size; left < 0 || i == evidenceFiles {
			return chosen[:i]
		}
	}
	return chosen
}

// wideWords returns some words of the names that are not ASCII. A crate compresses its strings, but a word's first
// use mostly stands as it is.
func wideWords(page codePage, names []string) (words [][]byte) {
	const shortest = 4 // any shorter turns up in binary data by chance
	for _, name := range names {
		name = page.decode(name)
		for _, word := range strings.FieldsFunc(name, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }) {
			if at := strings.Index(name, word); len(word) < shortest {
				word = name[at:min(len(name), at+shortest)]
			}
			known := slices.ContainsFunc(words, func(w []byte) bool { return string(w) == word })
			if countWide(word) > 0 && len(word) >= shortest && !known && len(words) < sampleWords && !strings.ContainsRune(word, utf8.RuneError) {
				words = append(words, []byte(word))
			}
		}
	}
	return words
}

func escapeJSON(word []byte) (escaped []byte) {
	for _, unit := range utf16.Encode(bytes.Runes(word)) {
		if unit < utf8.RuneSelf {
			escaped = append(escaped, byte(unit))
		} else {
			escaped = fmt.Appendf(escaped, `\u%04x`, unit)
		}
	}
	return escaped
}
