package resolve

import (
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/resolve/expr"
)

// pattern is a path that names many files: text, then a marker's regular expression, then text, and so on.
type pattern []string

const (
	// OpenUSD stops at tile 1100; renderers do not.
	udimTile = `(?:100[1-9]|10[1-9][0-9]|1[1-9][0-9]{2}|[2-9][0-9]{3})`
	uvTile   = `u-?[0-9]+_v-?[0-9]+`
	anyText  = `[^/]*`
	// maxPatternLength is longer than any path that a file system takes.
	maxPatternLength = 4096
)

// The markers of each format. An expression's wildcard stands for a variable.
var (
	usdMarkers  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)<udim>|<uvtile[01]?>|\x00+`) })
	mdlMarkers  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)<udim>|<uvtile[01]?>|<#+>`) })
	mtlxMarkers = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<[^<>/]+>|\{[^{}/]+\}|\[[^\[\]/]+\]`) })
)

// split returns nil for a path without markers.
func (s *search) split(name string) pattern {
	if !strings.ContainsAny(name, "<{["+expr.Wildcard) {
		return nil
	}
	markers := usdMarkers
	switch s.kind {
	case asset.MDLResource:
		markers = mdlMarkers
	case asset.MaterialXFile:
		markers = mtlxMarkers
	default:
	}
	return splitAt(markers(), path.Clean(name), markerExpression)
}

func splitAt(markers *regexp.Regexp, name string, expression func(marker string) string) (p pattern) {
	end := 0
	for _, span := range markers.FindAllStringIndex(name, -1) {
		p = append(p, name[end:span[0]], expression(name[span[0]:span[1]]))
		end = span[1]
	}
	if p == nil {
		return nil
	}
	return append(p, name[end:])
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

func (p pattern) compile(spell func(string) string) (*regexp.Regexp, error) {
	var source strings.Builder
	for i, piece := range p {
		if i%2 == 0 {
			piece = regexp.QuoteMeta(spell(piece))
		}
		source.WriteString(piece)
	}
	return regexp.Compile("^" + source.String() + "$")
}

// find returns the files that match in any case, marking those that do not match exactly.
func (p pattern) find(in place) []hit {
	textFolder, start := path.Split(p[0])
	folder := path.Join(in.folder, textFolder)
	// Files behind a link are indexed under their real folder.
	real := folder
	if m, ok := in.tree.Find(folder); ok && m.Folder != "" {
		real = m.Folder
	}
	p = append(pattern{prefixOf(real) + start}, p[1:]...)
	if strings.Contains(strings.ReplaceAll(strings.Join(p[1:], ""), anyText, ""), "/") {
		in.tree.Search(real) // a marker stands in a folder's name
	}
	candidates := in.tree.NamesBetween(words.Fold(p[0]), words.Fold(p[len(p)-1]))
	if len(candidates) == 0 || len(strings.Join(p, "")) > maxPatternLength {
		return nil
	}
	exact, err := p.compile(func(text string) string { return text })
	loose, looseErr := p.compile(words.Fold)
	if err != nil || looseErr != nil { // the path is not UTF-8
		return nil
	}
	var found []hit
	for _, candidate := range candidates {
		if candidate.IsFolder || !loose.MatchString(candidate.Key) {
			continue
		}
		name := candidate.Name
		if rest, ok := strings.CutPrefix(name, prefixOf(real)); ok {
			name = prefixOf(folder) + rest
		}
		if m, ok := in.tree.Find(name); ok && m.Folder == "" {
			found = append(found, hit{Match: m, tree: in.tree, inexact: !exact.MatchString(candidate.Name), doubt: p.doubt()})
		}
	}
	return found
}

// doubt keeps a name that is one free token from vouching for a whole folder.
func (p pattern) doubt() Doubt {
	last := len(p) - 1
	if p[last] == "" && p[last-1] == anyText && (p[last-2] == "" && last == 2 || strings.HasSuffix(p[last-2], "/")) {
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
