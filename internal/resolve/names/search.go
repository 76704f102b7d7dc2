package names

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"

	"golang.org/x/text/unicode/norm"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// longestName is that of common file systems, in bytes, and longestExtension has room for any in use.
	longestName, longestExtension = 255, 16
	// maxTokenTexts bounds the paths with tokens that one file gives.
	maxTokenTexts = 100_000
)

// spellings holds the ways in which files' names stand in other files' bytes, with ASCII letters in lower case.
type spellings struct {
	// stems leads from a spelling of a name without its extension to that part of its Key.
	stems      map[string][]string
	extensions map[string]bool
	// whole holds the names that have no extension.
	whole   map[string]bool
	folders map[string]bool
	longest int
}

func newSpellings(files []*store.File) *spellings {
	s := &spellings{stems: map[string][]string{}, extensions: map[string]bool{}, whole: map[string]bool{}, folders: map[string]bool{}}
	for _, file := range files {
		name, key := path.Base(file.Name), Key(file.Name)
		for folder := range strings.SplitSeq(path.Dir(file.Name), "/") {
			s.folders[string(lowerASCII([]byte(folder)))] = len(folder) > 2
		}
		ext := path.Ext(key)
		if len(ext) < 2 || len(ext) > longestExtension || !isASCII(ext) {
			s.whole[key] = len(key) > 2
			continue
		}
		s.extensions[ext[1:]] = true
		own := strings.TrimSuffix(key, ext)
		for _, spelling := range spell(strings.TrimSuffix(name, path.Ext(name)), own) {
			if spelling = string(lowerASCII([]byte(spelling))); !slices.Contains(s.stems[spelling], own) {
				s.stems[spelling], s.longest = append(s.stems[spelling], own), max(s.longest, len(spelling))
			}
		}
	}
	return s
}

// spell returns a stem as it is, and as URLs, XML, JSON, macOS and code pages write it.
func spell(stem, folded string) []string {
	if !strings.ContainsFunc(stem, func(r rune) bool { return r > 0x7f || !isWordByte(byte(r)) && r != '.' }) {
		return []string{folded}
	}
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(stem)) {
		if unit > 0x7f {
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		} else {
			escaped.WriteByte(byte(unit))
		}
	}
	all := []string{
		folded, stem, norm.NFC.String(stem), norm.NFD.String(stem), url.PathEscape(stem), url.QueryEscape(stem), escaped.String(),
		strings.ReplaceAll(stem, " ", "%20"), strings.ReplaceAll(stem, " ", `\ `), strings.NewReplacer("&", "&amp;", "'", "&apos;").Replace(stem),
	}
	for _, form := range encodings(stem) {
		all = append(all, form.bytes)
	}
	return all
}

func isWordByte(c byte) bool { return isLetter(rune(c)) || isDigit(rune(c)) || c == '_' || c == '-' }

// Found is the texts that may name a file of an Index, for Matcher.Named.
type Found struct {
	*spellings
	texts, paths map[string]bool
	tokens       int
}

// Texts returns what was found, sorted.
func (f *Found) Texts() []string { return slices.Sorted(maps.Keys(f.texts)) }

// Folders returns the ends of the paths that were found to a folder, sorted, for Matcher.Below.
func (f *Found) Folders() []string { return slices.Sorted(maps.Keys(f.paths)) }

// Cut reports whether there was more than Texts has room for, so that any file may be named.
func (f *Found) Cut() bool { return f.tokens > maxTokenTexts }

func (x *Index) newFound() *Found {
	return &Found{spellings: x.spellings(), texts: map[string]bool{}, paths: map[string]bool{}}
}

// SearchText looks for names in a string.
func (x *Index) SearchText(text string) *Found {
	f := x.newFound()
	f.searchWindow(lowerASCII([]byte(text)), 0, true)
	return f
}

const windowSize, windowOverlap = 256 << 10, 4 * longestName

var windows = sync.Pool{New: func() any { return new([windowSize]byte) }}

// searchStream finds any number of names in one pass.
func (f *Found) searchStream(r io.Reader) error {
	window := windows.Get().(*[windowSize]byte)
	defer windows.Put(window)
	for kept := 0; ; kept = copy(window[:], window[windowSize-windowOverlap:]) {
		n := kept
		var err error
		for n < windowSize && err == nil {
			var more int
			more, err = r.Read(window[n:])
			n += more
		}
		lowerASCII(window[kept:n])
		f.searchWindow(window[:n], max(0, kept-2*longestExtension), err != nil)
		if bytes.Contains(window[:n], []byte("\x00.\x00")) { // UTF-16, as 3ds Max stores its paths
			f.searchWindow(narrow(window[:n]), 0, true)
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// narrow drops single zero bytes.
func narrow(wide []byte) []byte {
	text := append(make([]byte, 0, len(wide)), 0)
	for i, c := range wide {
		if c != 0 || i > 0 && wide[i-1] == 0 {
			text = append(text, c)
		}
	}
	return text
}

// searchWindow stops only at dots, and goes on only where an extension follows. In text a name must stand alone;
// in binary data its neighbours may be anything.
func (f *Found) searchWindow(window []byte, from int, isLast bool) {
	isText := bytes.IndexByte(window, 0) < 0
	if len(f.whole) > 0 {
		f.searchWords(window)
	}
	if isText {
		f.searchFolders(window)
	}
	for dot := from; dot < len(window); dot++ {
		next := bytes.IndexByte(window[dot:], '.')
		if next < 0 {
			return
		}
		dot += next
		end := dot + 1
		for end < len(window) && end-dot <= longestExtension && isWordByte(window[end]) {
			end++
		}
		if end == len(window) && !isLast {
			return
		}
		for ; end > dot+1; end-- {
			ext := window[dot+1 : end]
			if f.extensions[string(ext)] || len(ext) > 1 && isLetter(rune(ext[0])) && format.IsPicture(string(window[dot:end])) {
				f.searchBefore(window[:end], dot, isText)
			}
			if isText {
				break
			}
		}
	}
}

// searchWords looks for the names that have no extension.
func (f *Found) searchWords(window []byte) {
	for word := range bytes.FieldsFuncSeq(window, func(r rune) bool { return r < 0x80 && !isWordByte(byte(r)) && r != '.' || r == 0xfffd }) {
		if f.whole[string(word)] {
			f.texts[string(word)] = true
		}
	}
}

// searchFolders looks for paths that end in a folder's name, with or without a slash after it.
func (f *Found) searchFolders(text []byte) {
	for {
		slash := bytes.IndexByte(text, '/')
		if slash < 0 {
			return
		}
		isEndTag := slash > 0 && text[slash-1] == '<'
		text = text[slash+1:]
		end := 0
		for end < len(text) && (isWordByte(text[end]) || text[end] == '.' || text[end] > 0x7f) {
			end++
		}
		after := bytes.TrimPrefix(text[end:], []byte("/"))
		if !isEndTag && f.folders[string(text[:end])] && (len(after) == 0 || after[0] <= ' ' || strings.IndexByte(`"',;)]`, after[0]) >= 0) {
			f.paths["/"+string(text[:end])] = true
		}
	}
}

// searchBefore looks at what ends in an extension.
func (f *Found) searchBefore(text []byte, dot int, isText bool) {
	for start := dot; start >= max(0, dot-f.longest); start-- {
		if !isText || start == 0 || !isWordByte(text[start-1]) {
			for _, stem := range f.stems[string(text[start:dot])] {
				f.texts[stem+string(text[dot:])] = true
			}
		}
		if start > 0 && (text[start-1] == '/' || text[start-1] < ' ') {
			break
		}
	}
	start := dot
	for start > max(0, dot-longestName) && text[start-1] >= ' ' && !strings.ContainsRune(`"'=,;`, rune(text[start-1])) {
		start--
	}
	run := string(text[start:])
	if !strings.ContainsAny(run, tokenStarts+"&") && !strings.Contains(run, "udim") && !strings.Contains(run, "_mapid_") {
		return
	}
	// What is left of a space or a markup tag may or may not be part of the path.
	run = strings.NewReplacer("&lt;", "<", "&gt;", ">", "%3c", "<", "%3e", ">", ".udim.", ".<udim>.", "_mapid_", "<udim>", "__udim__", "<udim>", "$f", "$F").Replace(run)
	for tries := 0; tries < 8 && mayHoldToken(run) && !f.Cut(); tries++ {
		if !f.texts[run] {
			f.texts[run], f.tokens = true, f.tokens+1
		}
		run = afterFirst(run, " >(")
	}
}

func afterFirst(text, separators string) string {
	if at := strings.IndexAny(text, separators); at >= 0 {
		return text[at+1:]
	}
	return ""
}
