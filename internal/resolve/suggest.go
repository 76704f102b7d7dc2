package resolve

import (
	"context"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Each missing path is compared with a fixed number of files, so that hints stay linear.
const (
	namesakesCompared = 32
	neighbours        = 4
)

// Suggest adds "did you mean" to a walk's findings about missing files, where the package holds a likely one.
func (g *Graph) Suggest(ctx context.Context, w *Walk) error {
	guessers := map[*store.Tree]*guesser{}
	for i := range w.Missing {
		if tree := w.Missing[i].From.Tree; guessers[tree] == nil {
			guessers[tree] = newGuesser(g.namesIn(tree), w.Needed)
		}
	}
	return g.pool.Each(ctx, len(w.Missing), func(i int) {
		m := &w.Missing[i]
		guessers[m.From.Tree].suggest(m, &w.Findings[m.finding])
	})
}

func (g *guesser) suggest(m *Missing, f *rule.Finding) {
	file, why := g.guess(*m)
	if file == nil || file == m.From {
		return
	}
	m.Likely = file
	likely := relative(m.folder, file.Name)
	if isUSD(m.Ref.Kind) && m.Ref.Kind != asset.ClipTemplate {
		likely = "@" + likely + "@"
	}
	if f.Rule == rule.MissingDependency {
		f.Hint = strings.TrimSpace("Did you mean " + likely + "? " + why)
	} else {
		f.Hint = "Did you mean " + likely + ", which is in the package?"
	}
}

type guesser struct {
	needed map[*store.File]bool
	byName map[string][]*store.File
	// The names of files that nothing needs, sorted from their start and from their end: a slip near one end
	// leaves a name beside its like in the other order.
	forwards, backwards []string
}

func newGuesser(index *names, needed map[*store.File]bool) *guesser {
	g := &guesser{needed: needed, byName: index.files}
	for name, files := range g.byName {
		if slices.ContainsFunc(files, func(f *store.File) bool { return !needed[f] }) {
			g.forwards = append(g.forwards, name)
		}
	}
	slices.Sort(g.forwards)
	g.backwards = slices.SortedFunc(slices.Values(g.forwards), words.CompareEnds)
	return g
}

func (g *guesser) guess(m Missing) (*store.File, string) {
	if trimmed := strings.TrimSpace(m.Wanted); trimmed != m.Wanted {
		if file := g.namesake(m.folder, trimmed, BaseKey(trimmed)); file != nil {
			return file, "Spaces around a path are part of it."
		}
	}
	if decoded, err := url.PathUnescape(m.Wanted); err == nil && decoded != m.Wanted {
		if file := g.namesake(m.folder, decoded, BaseKey(decoded)); file != nil {
			return file, "Percent signs in this path are taken as written."
		}
	}
	name := BaseKey(m.Wanted)
	if g.byName[name] == nil {
		name = g.similarName(name)
	}
	return g.namesake(m.folder, m.Wanted, name), ""
}

// namesake picks among the files with one name: the one where the path points, or else the one whose folders
// are most like the path's, with a file that nothing needs ahead of one that is in use.
func (g *guesser) namesake(folder, wanted, name string) (best *store.File) {
	full := path.Join(folder, wanted)
	files := g.byName[name]
	near, _ := slices.BinarySearchFunc(files, full, func(f *store.File, name string) int { return strings.Compare(f.Name, name) })
	bestScore := -1
	for _, file := range files[max(0, near-namesakesCompared/2):min(len(files), near+namesakesCompared/2)] {
		score := sharedStart(file.Name, full) + words.SharedEnd(path.Dir(file.Name), path.Dir(full))
		if !g.needed[file] {
			score += 4
		}
		if score > bestScore {
			best, bestScore = file, score
		}
	}
	return best
}

// similarName finds an unneeded file's name that has another extension, or differs by a slip.
func (g *guesser) similarName(name string) string {
	stem := strings.TrimSuffix(name, path.Ext(name)) + "."
	for _, other := range around(g.forwards, stem, strings.Compare) {
		// A picture is never what the path to a layer or material meant.
		sameSort := (format.Of(other) == format.Leaf) == (format.Of(name) == format.Leaf) || path.Ext(name) == ""
		if stem != "." && sameSort && strings.TrimSuffix(other, path.Ext(other))+"." == stem {
			return other
		}
	}
	// In a short stem, two changes make another word, so the extension does not count towards the length.
	extension, choices := path.Ext(name), make([]string, 0, 4*neighbours)
	for _, nearby := range [][]string{around(g.forwards, name, strings.Compare), around(g.backwards, name, words.CompareEnds)} {
		for _, other := range nearby {
			if otherStem, ok := strings.CutSuffix(other, extension); ok {
				choices = append(choices, otherStem)
			}
		}
	}
	if closest := words.Closest(strings.TrimSuffix(name, extension), choices); closest != "" {
		return closest + extension
	}
	return ""
}

func around(sorted []string, name string, compare func(a, b string) int) []string {
	i, _ := slices.BinarySearchFunc(sorted, name, compare)
	return sorted[max(0, i-neighbours):min(len(sorted), i+neighbours)]
}

func sharedStart(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
