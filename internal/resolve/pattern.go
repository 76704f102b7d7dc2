package resolve

import (
	"path"
	"regexp"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/resolve/expr"
)

// pattern is a path that names many files: texts with a marker between each two.
type pattern struct {
	texts   []string
	markers []marker
}

// marker is as written, beside the regular expression for what it stands for.
type marker struct{ written, matches string }

const (
	// OpenUSD stops at tile 1100; renderers do not.
	udimTile = `(?:100[1-9]|10[1-9][0-9]|1[1-9][0-9]{2}|[2-9][0-9]{3})`
	uvTile   = `u-?[0-9]+_v-?[0-9]+`
	anyText  = `[^/]*`
	// maxPatternLength is longer than any path that a file system takes.
	maxPatternLength = 4096
)

// split returns nil for a path without markers.
func (s *search) split(name string) *pattern {
	if !strings.ContainsAny(name, "<{["+expr.Wildcard) {
		return nil
	}
	return splitAt(s.rules.Markers(), path.Clean(name), func(written string) string {
		if written[0] == '[' && !s.holder.mayDeclare(written[1:len(written)-1]) {
			return ""
		}
		return markerExpression(written)
	})
}

// mayDeclare reports whether a word in brackets may be a token: one of this document, or of one that it is read with.
func (n *node) mayDeclare(word string) bool {
	isName := word[0]|0x20 >= 'a' && word[0]|0x20 <= 'z' || word[0] == '_'
	return n.content.Tokens[word] || isName && (n.includer.isSet() || n.content.Includes)
}

// splitAt takes a marker for which there is no expression as text.
func splitAt(markers *regexp.Regexp, name string, expression func(marker string) string) *pattern {
	p, end := &pattern{}, 0
	for _, span := range markers.FindAllStringIndex(name, -1) {
		written := name[span[0]:span[1]]
		if matches := expression(written); matches != "" {
			p.texts, p.markers, end = append(p.texts, name[end:span[0]]), append(p.markers, marker{written, matches}), span[1]
		}
	}
	if p.texts = append(p.texts, name[end:]); p.markers == nil {
		return nil
	}
	return p
}

func markerExpression(marker string) string {
	switch marker = strings.ToLower(marker); {
	case marker == "<udim>":
		return udimTile
	case marker == "<uvtile>":
		return uvTile
	case marker == "<uvtile0>", marker == "<uvtile1>":
		return "_" + uvTile
	case strings.HasPrefix(marker, "<#"): // the count is a maximum
		return "[0-9]" + strings.Repeat("[0-9]?", max(0, len(marker)-len("<#>")))
	case strings.Trim(marker, "{0123456789") == "frame}":
		return "-?[0-9]+"
	}
	return anyText
}

// compile puts each text, as spell gives it, in a group of its own.
func (p pattern) compile(flags string, spell func(string) string) (*regexp.Regexp, error) {
	source := flags + "^"
	for i, text := range p.texts {
		if source += "(" + regexp.QuoteMeta(spell(text)) + ")"; i < len(p.markers) {
			source += p.markers[i].matches
		}
	}
	return regexp.Compile(source + "$")
}

// spell puts the markers between other texts.
func (p pattern) spell(texts []string) string {
	var spelled strings.Builder
	for i, text := range texts {
		if spelled.WriteString(text); i < len(p.markers) && p.markers[i].matches == udimTile {
			spelled.WriteString("<UDIM>") // the only spelling that OpenUSD knows
		} else if i < len(p.markers) {
			spelled.WriteString(p.markers[i].written)
		}
	}
	return spelled.String()
}

// find returns the files that match in any case, marking those that do not match exactly.
func (p pattern) find(in place) []hit {
	textFolder, start := path.Split(p.texts[0])
	folder := path.Join(in.folder, textFolder)
	// Files behind a link are indexed under their real folder.
	real := folder
	if m, ok := in.tree.Find(folder); ok && m.Folder != "" {
		real = m.Folder
	}
	asReached := func(name string) string {
		if rest, ok := strings.CutPrefix(name, prefixOf(real)); ok {
			return prefixOf(folder) + rest
		}
		return name
	}
	p.texts = append([]string{prefixOf(real) + start}, p.texts[1:]...)
	if strings.Contains(strings.Join(p.texts[1:], ""), "/") {
		in.tree.Search(real) // a marker stands in a folder's name
	}
	candidates := in.tree.NamesBetween(words.Fold(p.texts[0]), words.Fold(p.texts[len(p.markers)]))
	spelled := p.spell(p.texts)
	if len(candidates) == 0 || len(spelled) > maxPatternLength {
		return nil
	}
	same := func(text string) string { return text }
	exact, err := p.compile("", same)
	if err != nil { // the path is not UTF-8
		return nil
	}
	var loose, anyCase *regexp.Regexp
	var found []hit
	for _, candidate := range candidates {
		h := hit{tree: in.tree, in: in, spelled: asReached(spelled), doubt: p.doubt(), inexact: !exact.MatchString(candidate.Name)}
		if h.inexact && !candidate.IsFolder {
			if loose == nil { // these compile, as exact did
				loose, _ = p.compile("", words.Fold)
				anyCase, _ = p.compile("(?i)", same)
			}
			if !loose.MatchString(candidate.Key) {
				continue
			}
			if h.spelled = ""; anyCase.MatchString(candidate.Name) {
				h.spelled = asReached(p.spell(anyCase.FindStringSubmatch(candidate.Name)[1:]))
			}
		}
		if m, ok := in.tree.Find(asReached(candidate.Name)); ok && m.Folder == "" {
			h.Match = m
			found = append(found, h)
		}
	}
	return found
}

// doubt keeps a name that is one free token from vouching for a whole folder.
func (p pattern) doubt() Doubt {
	last := len(p.markers) - 1
	if before := p.texts[last]; p.texts[last+1] == "" && p.markers[last].matches == anyText && (before == "" && last == 0 || strings.HasSuffix(before, "/")) {
		return UnknownToken
	}
	return Certain
}

func prefixOf(folder string) string {
	if folder == "." {
		return ""
	}
	return folder + "/"
}
