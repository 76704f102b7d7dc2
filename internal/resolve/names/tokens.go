package names

import (
	"regexp"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// Wildcard stands in a path for any text, and number for a tile's or frame's number.
	Wildcard, number = "\x00", "\x01"
	wildcards        = Wildcard + number
	// tokenStarts holds a character of every token.
	tokenStarts = "<$%#@{[*?~`\x00\ufffd"

	tileTokens  = `(?i:<udim>|%\(udim\)d|\$\{?udim\}?|\{udim\}|__udim__|_mapid_)`
	countTokens = `(?i:<(?:uvtile[01]?|tile|[uv]|f\d?|frame|#+)>|\{\d*frame\})|\$\{?F\d?\b\}?|%0?\d?d|#+|@@+`
	otherTokens = "<[^<>]*>|<[^<>/.]*|`[^`]*`|" + `\$\{[^{}]*\}|\$\([^()]*\)|\$\w+|%\(\w+\)\d*[a-z]|%[A-Za-z_]\w*%|%s|~\d\b|\{[^{}/]*\}|\[[^\[\]/]*\]|[*?\x{fffd}]+`
)

var (
	tiles  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(tileTokens + `|\bUDIM\b`) })
	counts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(tileTokens + `|\bUDIM\b|` + countTokens) })
	others = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(otherTokens) })
)

func mayHoldToken(text string) bool {
	return strings.ContainsAny(text, tokenStarts) || strings.Contains(text, "UDIM") || strings.Contains(text, "_MAPID_")
}

// Token returns the first token of any renderer or shell in a path, or "".
func Token(path string) string {
	if !mayHoldToken(path) {
		return ""
	}
	// Brackets, tildes and lost characters are no token of any program, and hashes only after a dot or underscore.
	for _, span := range slices.Concat(counts().FindAllStringIndex(path, -1), others().FindAllStringIndex(path, -1)) {
		before, token := path[max(0, span[0]-1):span[0]], path[span[0]:span[1]]
		if strings.IndexAny(token, "#[\ufffd?~") != 0 || token[0] == '#' && strings.ContainsAny(before, "._") {
			return token
		}
	}
	return ""
}

// WithUDIM returns a path with other tools' tokens for a tile's number spelled as OpenUSD's.
func WithUDIM(path string) string {
	if !mayHoldToken(path) {
		return path
	}
	return tiles().ReplaceAllLiteralString(path, "<UDIM>")
}

// withWildcards replaces each token.
func withWildcards(text string) string {
	if !mayHoldToken(text) {
		return text
	}
	return others().ReplaceAllLiteralString(counts().ReplaceAllLiteralString(text, number), Wildcard)
}

// isFree reports whether a stem is all wildcards, but for punctuation.
func isFree(stem string) bool {
	return !strings.ContainsFunc(stem, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// glob is the texts before, between and after a stem's wildcards.
type glob []string

func newGlob(stem string) glob {
	return strings.Split(strings.ReplaceAll(stem, number, Wildcard), Wildcard)
}

func (g glob) matches(stem string) bool {
	rest, ok := strings.CutPrefix(stem, g[0])
	for _, piece := range g[1 : len(g)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, piece)
		}
	}
	return ok && strings.HasSuffix(rest, g[len(g)-1])
}

// fewStems is how many stems are quicker to look through than to sort again.
const fewStems = 64

// candidates returns the stems that start as g does, or those that end so if they are fewer.
func (x *Index) candidates(g glob) []string {
	run := func(sorted []string, text string, compare func(a, b string) int, has func(s, text string) bool) []string {
		start, _ := slices.BinarySearchFunc(sorted, text, compare)
		return sorted[start : start+sort.Search(len(sorted)-start, func(i int) bool { return !has(sorted[start+i], text) })]
	}
	found := run(x.forwards(), g[0], strings.Compare, strings.HasPrefix)
	if len(found) > fewStems {
		if ending := run(x.backwards(), g[len(g)-1], words.CompareEnds, strings.HasSuffix); len(ending) < len(found) {
			return ending
		}
	}
	return found
}

// Fitting returns a few of the files whose names match a path, with its tokens taken as wildcards.
func (x *Index) Fitting(written string, most int) (files []*store.File) {
	_, base := split(withWildcards(written))
	key := Key(base)
	if !strings.ContainsAny(stem(key), wildcards) || isFree(stem(key)) {
		return nil
	}
	g := newGlob(stem(key))
	candidates := x.candidates(g)
	for _, stem := range candidates[:min(len(candidates), most)] {
		if group := x.byStem()[stem]; g.matches(stem) {
			files = append(files, group[:min(len(group), most)]...)
		}
	}
	files = slices.DeleteFunc(files, func(f *store.File) bool { return extension(Key(f.Name)) != extension(key) })
	slices.SortFunc(files, func(a, b *store.File) int { return strings.Compare(a.Path, b.Path) })
	return files
}
