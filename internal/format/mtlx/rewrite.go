package mtlx

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// Rewrite returns the patch that replaces a document's file names, in the document's own encoding.
//
// A fileprefix changes if that alone gives all its files their new names. Otherwise a value changes, and its element
// gets an empty fileprefix if the one in force no longer fits. A name stays if the change lies in a token's value.
func Rewrite(data []byte, inheritedPrefix string, replace asset.Replace) (asset.Patch, error) {
	if len(data) > MaxBytes {
		return nil, tooLarge()
	}
	text, _ := decode(data)
	src := source{text: string(text), locator: textenc.NewLocator(text)}
	elements, err := parse(src, inheritedPrefix)
	if err != nil {
		return nil, err
	}
	c := collector{source: src, doc: &Document{}, holders: []*element{}}
	if err := c.collect(elements); err != nil {
		return nil, err
	}
	w := rewriter{text: src.text, values: map[int]string{}, unprefixed: map[int]bool{}}
	wanted, byPrefix := map[*element][]renaming{}, map[int][]*element{}
	for i, ref := range c.doc.Refs {
		e, path := c.holders[i], replace(ref.Kind, ref.File())
		switch {
		case ref.Kind == asset.MaterialXFile:
			if wanted[e] = append(wanted[e], renaming{ref.File(), path}); len(wanted[e]) == 1 {
				byPrefix[e.prefixAt] = append(byPrefix[e.prefixAt], e)
			}
		case path != ref.File():
			w.values[e.location.offset] = path
		}
		// Included documents inherit the root's prefix, so it must stay.
		if ref.Kind == asset.MaterialXInclude {
			w.fixedPrefixAt = elements[0].prefixAt
		}
	}
	for prefixAt, users := range byPrefix {
		w.rewriteUnder(prefixAt, users, wanted)
	}
	return w.patch(data), nil
}

type renaming struct{ old, new string }

type rewriter struct {
	text          string
	fixedPrefixAt int
	// values holds the new text of attributes, and unprefixed those that an empty fileprefix is to follow. Both go by
	// the offset of the opening quote.
	values     map[int]string
	unprefixed map[int]bool
}

func slashed(path string) string { return strings.ReplaceAll(path, `\`, "/") }

// newName returns what an element's prefix and value together are to be, with their tokens still in them.
func newName(e *element, renamings []renaming) (name string, changes bool) {
	old, first := slashed(withPrefix(e.prefix, e.value.text)), renamings[0]
	if first.old == old && len(renamings) == 1 {
		return first.new, first.new != old
	}
	literal, _, _ := strings.Cut(old, "[")
	head, keepsRest := strings.CutSuffix(first.new, strings.TrimPrefix(first.old, literal))
	disagrees := func(r renaming) bool { return r.new != head+strings.TrimPrefix(r.old, literal) }
	if !keepsRest || slices.ContainsFunc(renamings, disagrees) {
		return old, false
	}
	return head + old[len(literal):], head != literal
}

// rewriteUnder rewrites the file names that share one prefix.
func (w *rewriter) rewriteUnder(prefixAt int, users []*element, wanted map[*element][]renaming) {
	prefixes, changed, fitsAll := map[string]bool{}, map[*element]string{}, true
	for _, e := range users {
		name, changes := newName(e, wanted[e])
		if changes {
			changed[e] = name
		}
		if !isAbsolute(e.value.text) {
			prefix, fits := strings.CutSuffix(name, slashed(e.value.text))
			prefixes[prefix], fitsAll = true, fitsAll && fits
		}
	}
	prefix := slashed(users[0].prefix)
	if prefixAt != 0 && prefixAt != w.fixedPrefixAt && fitsAll && len(prefixes) == 1 && !prefixes[prefix] {
		prefix = slices.Collect(maps.Keys(prefixes))[0]
		w.values[prefixAt] = prefix
	}
	for e, name := range changed {
		value, fits := name, prefix == "" || isAbsolute(name)
		if !fits {
			value, fits = strings.CutPrefix(strings.TrimPrefix(name, "./"), strings.TrimPrefix(prefix, "./"))
		}
		switch isOwn := e.parent != nil && e.prefixAt != e.parent.prefixAt; {
		case fits && value != "" && value == slashed(e.value.text):
		case fits && value != "":
			w.values[e.value.offset] = value
		case isOwn && len(users) == 1:
			w.values[e.value.offset], w.values[prefixAt] = name, ""
		case !isOwn && e.parent != nil:
			w.values[e.value.offset], w.unprefixed[e.value.offset] = name, true
		}
	}
}

// patch finds each attribute in the raw data by counting quotes, which every encoding here spells as ASCII does.
func (w *rewriter) patch(data []byte) (patch asset.Patch) {
	raw, at := quoteFinder{data: data, unit: unitOf(data)}, 0
	isUTF8 := bytes.HasSuffix(data, []byte(w.text)) && declaredEncoding(data) == nil
	for _, offset := range slices.Sorted(maps.Keys(w.values)) {
		quote := w.text[offset]
		end := offset + 1 + strings.IndexByte(w.text[offset+1:], quote) + 1
		from := raw.pass(w.text[at : offset+1])
		to := raw.pass(w.text[offset+1 : end])
		value := escape(w.values[offset], quote, !isUTF8)
		if value += string(quote); w.unprefixed[offset] {
			value += ` fileprefix=""`
		}
		patch, at = append(patch, asset.Splice{From: int64(from), To: int64(to), Text: raw.unit.spell(value)}), end
	}
	return patch
}

func escape(value string, quote byte, onlyASCII bool) string {
	var out strings.Builder
	for _, r := range value {
		switch i := strings.IndexRune(`&<>"'`, r); {
		case i >= 0 && (i < 3 || r == rune(quote)):
			out.WriteString([]string{"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"}[i])
		case r < ' ', r > '~' && onlyASCII:
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// unit is how an encoding spells ASCII: in so many bytes, all zero but the one at this index.
type unit struct{ size, at int }

func unitOf(data []byte) unit {
	size := map[string]int{textenc.UTF16: 2, textenc.UTF32: 4}[textenc.Sniff(data)]
	switch {
	case size == 0:
		return unit{1, 0}
	case data[0] == 0 || data[0] == 0xfe:
		return unit{size, size - 1}
	}
	return unit{size, 0}
}

func (u unit) spell(text string) []byte {
	out := make([]byte, len(text)*u.size)
	for i := range len(text) {
		out[i*u.size+u.at] = text[i]
	}
	return out
}

type quoteFinder struct {
	data   []byte
	unit   unit
	offset int
}

// pass moves past as many quotes as text has, and returns the offset after the last.
func (q *quoteFinder) pass(text string) int {
	double, single := q.unit.spell(`"`), q.unit.spell("'")
	for n := strings.Count(text, `"`) + strings.Count(text, "'"); n > 0 && q.offset < len(q.data); q.offset = min(len(q.data), q.offset+q.unit.size) {
		if rest := q.data[q.offset:]; bytes.HasPrefix(rest, double) || bytes.HasPrefix(rest, single) {
			n--
		}
	}
	return q.offset
}
