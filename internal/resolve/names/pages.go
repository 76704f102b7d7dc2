package names

import (
	"path"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/store"
)

type page struct {
	name string
	encoding.Encoding
}

// pages holds the code pages in which Windows, its zips and old Macs have stored names.
func pages() []page {
	return []page{
		{"Windows-1252", charmap.Windows1252}, {"GBK", simplifiedchinese.GBK}, {"Shift JIS", japanese.ShiftJIS},
		{"EUC-KR", korean.EUCKR}, {"Big5", traditionalchinese.Big5}, {"Windows-1251", charmap.Windows1251},
		{"Windows-1250", charmap.Windows1250}, {"CP437", charmap.CodePage437}, {"CP850", charmap.CodePage850},
		{"CP866", charmap.CodePage866}, {"Latin-1", charmap.ISO8859_1}, {"Mac Roman", charmap.Macintosh},
	}
}

// byteForm is how a name is stored in one encoding, with its ASCII letters in lower case.
type byteForm struct{ bytes, page string }

// byteForms returns the encoded forms of a name without its extension and its number. Two names that share one are
// the same bytes, read in different encodings.
func byteForms(name string) []byteForm {
	return encodings(strings.TrimRight(stem(name), "0123456789._-"+wildcards))
}

// encodings returns the ways in which a text that is not ASCII may have been stored.
func encodings(name string) (forms []byteForm) {
	if isASCII(name) {
		return nil
	}
	add := func(stored, page string) {
		// Readers of text keep what happens to be UTF-8 and take the rest as Windows-1252, which cannot be undone.
		for _, form := range [][]byte{[]byte(stored), textenc.Repair([]byte(stored))} {
			forms = append(forms, byteForm{string(lowerASCII(form)), page})
		}
	}
	if add(name, "UTF-8"); !utf8.ValidString(name) {
		return forms
	}
	for _, p := range pages() {
		if stored, err := p.NewEncoder().String(words.Compose(name)); err == nil {
			add(stored, p.name)
		}
	}
	return forms
}

// Recoded returns the files whose names are the bytes of name in another encoding, and that encoding.
func (x *Index) Recoded(name string) (files []*store.File, page string) {
	for _, form := range byteForms(name) {
		if files = x.byBytes()[form.bytes]; len(files) == 0 {
			continue
		}
		for _, theirs := range byteForms(path.Base(files[0].Name)) {
			if theirs.bytes == form.bytes && theirs.page != "UTF-8" {
				return files, theirs.page
			}
		}
		return files, form.page
	}
	return nil, ""
}
