package names

import (
	"net/url"
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// comparisonsEach bounds the work on wildcards, for each file and each text.
const comparisonsEach = 256

// Matcher gives the files that texts could mean. It gives each group of files once, however many texts lead to it,
// so all its work is linear. It is not safe for concurrent use.
type Matcher struct {
	*Index
	given  map[question]bool
	budget int
}

// question is a look-up: a kind, a key, and the type that files must have, or "" for any.
type question struct {
	kind      byte
	key, sort string
}

// NewMatcher returns a Matcher that has given nothing yet.
func (x *Index) NewMatcher() *Matcher {
	return &Matcher{Index: x, given: map[question]bool{}, budget: comparisonsEach * (len(x.files) + 1000)}
}

func (m *Matcher) isNew(q question) bool {
	was := m.given[q]
	m.given[q] = true
	return !was
}

func (m *Matcher) give(q question, group []*store.File, yield func(*store.File)) {
	if len(group) == 1 || len(group) > 1 && m.isNew(q) {
		for _, file := range group {
			if q.sort == "" || sortOf(file.Name) == q.sort {
				yield(file)
			}
		}
	}
}

// sortOf returns a name's extension, or one value for all pictures, since tools swap those for each other.
func sortOf(name string) string {
	if format.IsPicture(name) {
		return "picture"
	}
	return "." + format.Extension(name)
}

// Meant yields every file that a path which failed could have meant. It may yield a file again.
func (m *Matcher) Meant(written string, yield func(*store.File)) {
	written, _, _ = strings.Cut(written, ":SDF_FORMAT_ARGS:")
	m.meant(written, yield)
	if !strings.ContainsFunc(written, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`%?#&"'[:`, r) }) {
		return
	}
	for _, other := range otherReadings(written) {
		if other != written && other != "" {
			m.meant(other, yield)
		}
	}
}

// otherReadings undoes what pasting, a URL, an archive or a program's escapes do to a path.
func otherReadings(written string) []string {
	trimmed := strings.Trim(written, " \t\r\n\"'")
	bare := trimmed[:strings.IndexAny(trimmed+"?", "?#")]
	decoded, _ := url.PathUnescape(bare)
	unescaped := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`, "\a", `\a`, "\b", `\b`, "\f", `\f`, "\v", `\v`, "&amp;", "&").Replace(trimmed)
	readings := []string{trimmed, bare, decoded, unescaped, trimmed[strings.LastIndexByte(trimmed, ':')+1:]}
	if strings.HasSuffix(trimmed, "]") {
		readings = append(readings, strings.SplitN(strings.TrimRight(trimmed, "]"), "[", store.MaxArchiveDepth)...)
	}
	return readings
}

func (m *Matcher) meant(written string, yield func(*store.File)) {
	_, base := split(written)
	key := Key(base)
	eachStem(key, func(stem string) { m.give(question{'s', stem, ""}, m.byStem()[stem], yield) })
	unpacked := strings.TrimSuffix(key, ".usdz") // a folder, or a usdz that became one
	m.give(question{'f', unpacked, ""}, m.byFolder()[unpacked], yield)
	folder, base := split(withWildcards(written))
	for _, form := range byteForms(base) {
		m.give(question{'b', form.bytes, ""}, m.byBytes()[form.bytes], yield)
	}
	if key = Key(base); strings.ContainsAny(key, wildcards) && !m.fit(Key(folder), key, "", yield) && extension(key) != "" {
		m.give(question{'a', "", sortOf(key)}, m.files, yield)
	}
	for _, word := range m.coresNear(Key(folder), key) {
		m.give(question{'c', word, ""}, m.byCore()[word], yield)
	}
}

// coresNear returns the cores that a name may be a slip for.
func (m *Matcher) coresNear(parent, key string) (cores []string) {
	eachStem(key, func(stem string) {
		if word := core(stem); len(word) < shortestSlipped-1 {
			cores = append(cores, word)
		} else {
			cores = append(cores, m.slips().near(word)...)
		}
	})
	// A slash may have strayed into the name, or the one before it may be lost.
	short := stem(key)
	cores = append(cores, core(parent+short))
	for end := 2; end < min(len(short), longestName); end++ {
		if m.byFolder()[short[:end]] != nil {
			cores = append(cores, core(short[end:]))
		}
	}
	// So may the extension's dot.
	for lost := 2; lost <= len("xusda") && lost < len(key) && !m.spellings().extensions[format.Extension(key)]; lost++ {
		if word := core(key[:len(key)-lost]); word != "" {
			cores = append(cores, word)
		}
	}
	return cores
}

// fit yields the files that match a key with wildcards. For a stem that is all wildcard, only the name of its folder
// tells anything; fit returns false if that does not either.
func (m *Matcher) fit(parent, key, sort string, yield func(*store.File)) bool {
	if extension(key) != "" && isFree(stem(key)) && !strings.Contains(key, Wildcard) && sort == "" {
		return true // all numbers, as in <UDIM>.png: those files share the empty core
	}
	if isFree(stem(key)) {
		group := m.byParent()[parent]
		if parent == "" || parent == "." && sort == "" {
			return false
		}
		m.give(question{'p', parent, sort}, group, yield)
		return len(group) > 0
	}
	if !m.isNew(question{'g', key, sort}) {
		return true
	}
	g := newGlob(stem(key))
	candidates := m.candidates(g)
	if m.budget += comparisonsEach - len(candidates); m.budget < 0 { // in doubt, a file stays
		m.give(question{'a', "", sort}, m.files, yield)
		return true
	}
	for _, stem := range candidates {
		if g.matches(stem) {
			m.give(question{'s', stem, sort}, m.byStem()[stem], yield)
		}
	}
	return true
}

// Named yields the files that a text in holder names: those of its name, or of another type of picture, with its
// tokens taken as wildcards. It may yield a file again.
func (m *Matcher) Named(holder, text string, yield func(*store.File)) {
	key := Key(text)
	m.give(question{'s', stem(key), sortOf(key)}, m.byStem()[stem(key)], yield)
	folder, base := split(withWildcards(text))
	if !strings.ContainsAny(base, wildcards) {
		return
	}
	if folder == "" || folder == "." {
		folder = path.Dir(holder)
	}
	m.fit(Key(folder), Key(base), sortOf(key), yield)
}

// Untyped yields the files that a path names which leaves its extension to a token, or to whoever reads it.
func (m *Matcher) Untyped(text string, yield func(*store.File)) {
	folder, base := split(withWildcards(text))
	key := strings.TrimSuffix(Key(base), "."+Wildcard)
	if folder != "" && extension(key) == "" {
		m.give(question{'s', key, ""}, m.byStem()[key], yield)
	}
}

// Below yields the files in any folder that has the name which text ends in, after a slash.
func (m *Matcher) Below(text string, yield func(*store.File)) {
	if key := Key(strings.TrimRight(text, `/\`)); key != "." && strings.ContainsAny(text, `/\`) {
		m.give(question{'f', key, ""}, m.byFolder()[key], yield)
	}
}

// split parts a path at its last slash of either kind.
func split(written string) (folder, base string) {
	folder, base = path.Split(strings.TrimRight(strings.ReplaceAll(written, `\`, "/"), "/"))
	return strings.TrimRight(folder, "/"), base
}
