// Package names finds the files that a text could mean, where no rule resolves it: a path that failed, or a string
// in some file's bytes. It goes by a file's own name, whatever its folder. All look-ups take about constant time.
package names

import (
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/store"
)

// Index holds some files by their names. Each of its parts is built when first asked for. It is safe for
// concurrent use, and the lists that it returns must not be changed.
type Index struct {
	files                     []*store.File
	byKey, byStem, byFolder   func() groups
	byParent, byBytes, byCore func() groups
	// forwards and backwards hold the keys of byStem, sorted from their start and from their end.
	forwards, backwards func() []string
	slips               func() *slips
	spellings           func() *spellings
}

// groups keeps the order of the index's files.
type groups map[string][]*store.File

// NewIndex indexes files, which must be sorted by path.
func NewIndex(files []*store.File) *Index {
	x := &Index{files: files}
	x.byKey = x.grouping(func(f *store.File, add func(string)) { add(Key(f.Name)) })
	x.byStem = x.grouping(func(f *store.File, add func(string)) { eachStem(Key(f.Name), add) })
	x.byCore = x.grouping(func(f *store.File, add func(string)) { add(core(stem(Key(f.Name)))) })
	x.byBytes = x.grouping(func(f *store.File, add func(string)) {
		for _, form := range byteForms(path.Base(f.Name)) {
			add(form.bytes)
		}
	})
	x.byParent = x.grouping(func(f *store.File, add func(string)) { add(Key(path.Dir(f.Name))) })
	x.byFolder = x.grouping(func(f *store.File, add func(string)) {
		for folder := range strings.SplitSeq(path.Dir(f.Name), "/") {
			add(words.Fold(folder))
		}
	})
	x.forwards = sync.OnceValue(func() []string { return sortedKeys(x.byStem(), strings.Compare) })
	x.backwards = sync.OnceValue(func() []string { return sortedKeys(x.byStem(), words.CompareEnds) })
	x.slips = sync.OnceValue(func() *slips { return newSlips(x.byCore()) })
	x.spellings = sync.OnceValue(func() *spellings { return newSpellings(files) })
	return x
}

func (x *Index) grouping(keys func(f *store.File, add func(key string))) func() groups {
	return sync.OnceValue(func() groups {
		g, at := make(groups, len(x.files)), 0
		add := func(key string) {
			if group := g[key]; group == nil {
				g[key] = x.files[at : at+1 : at+1] // most groups have one file, and so cost no allocation
			} else if group[len(group)-1] != x.files[at] {
				g[key] = append(group, x.files[at])
			}
		}
		for at = range x.files {
			keys(x.files[at], add)
		}
		return g
	})
}

func sortedKeys(g groups, compare func(a, b string) int) []string {
	keys := make([]string, 0, len(g))
	for key := range g {
		keys = append(keys, key)
	}
	slices.SortFunc(keys, compare)
	return keys
}

// Key returns the last segment of a path with either kind of slash, as Windows or macOS would compare it.
func Key(name string) string {
	name = name[strings.LastIndexByte(name, '/')+1:]
	return words.Fold(name[strings.LastIndexByte(name, '\\')+1:])
}

// Namesakes returns the files whose Key is key.
func (x *Index) Namesakes(key string) []*store.File { return x.byKey()[key] }

// OtherTypes returns the files whose names differ from key only in their extensions.
func (x *Index) OtherTypes(key string) (files []*store.File) {
	eachStem(key, func(stem string) {
		if group := x.byStem()[stem]; len(group) > 0 {
			files = group
		}
	})
	return files
}

// extension is path.Ext, but for what is more likely part of the name, as in "oak.1001" or "v1.5 final".
func extension(name string) string {
	const longest = len(".rstexbin")
	ext := path.Ext(name)
	if len(ext) > longest || len(ext) == len(name) || !strings.ContainsFunc(ext, isLetter) ||
		strings.ContainsFunc(ext[1:], func(r rune) bool { return !isLetter(r) && !isDigit(r) }) {
		return ""
	}
	return ext
}

func stem(name string) string { return name[:len(name)-len(extension(name))] }

// eachStem gives a name without a doubled extension, as in oak.png.bak, if it has one, and then without its last.
func eachStem(name string, yield func(string)) {
	const longestInner = len(".jpeg")
	short := stem(name)
	if inner := extension(short); inner != "" && len(inner) <= longestInner {
		yield(stem(short))
	}
	yield(short)
}

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > 0x7f })
}

// lowerASCII leaves other bytes alone, since they may be in any code page.
func lowerASCII(text []byte) []byte {
	for i, c := range text {
		if c >= 'A' && c <= 'Z' {
			text[i] = c + 'a' - 'A'
		}
	}
	return text
}
