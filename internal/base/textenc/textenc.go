// Package textenc reads text however it was saved, as UTF-8, and names the form when it is not plain UTF-8.
package textenc

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Forms, worded to follow "saved as".
const (
	Plain  = ""
	BOM    = "UTF-8 with a byte-order mark"
	UTF16  = "UTF-16"
	UTF32  = "UTF-32"
	Legacy = "a legacy code page (read as Windows-1252)"

	// OpenUSD also refuses these forms of a text layer.
	BlankFirstLine = "text with a blank line before #usda"
	IndentedHeader = "text with spaces before #usda"
	BareReturns    = "text with bare CR line ends"
)

// SniffLen is how many leading bytes Sniff needs.
const SniffLen = 4

// Sniff tells the form from a file's first bytes. Wide text without a mark is recognised by its zero bytes,
// as every format that we read starts in ASCII. It cannot see Legacy.
func Sniff(head []byte) string {
	form, _ := sniff(head)
	return form
}

func sniff(head []byte) (string, encoding.Encoding) {
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [SniffLen]bool
	// A shorter file shows no pattern, and may be less than one wide character.
	if len(head) >= SniffLen {
		zeros = [SniffLen]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0}
	}
	switch {
	case has("\xef\xbb\xbf"):
		return BOM, nil
	case has("\xff\xfe\x00\x00"), zeros == [SniffLen]bool{false, true, true, true}:
		return UTF32, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\x00\x00\xfe\xff"), zeros == [SniffLen]bool{true, true, true, false}:
		return UTF32, utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case has("\xff\xfe"), zeros == [SniffLen]bool{false, true, false, true}:
		return UTF16, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff"), zeros == [SniffLen]bool{true, false, true, false}:
		return UTF16, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return Plain, nil
}

// NewReader streams r without its byte-order mark, and with UTF-16 and UTF-32 turned into UTF-8.
// Other bytes pass unchanged, so the caller runs Repair on what it keeps.
func NewReader(r io.Reader) (io.Reader, string, error) {
	head := make([]byte, SniffLen)
	n, err := io.ReadFull(r, head)
	if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
		return nil, Plain, err
	}
	head = head[:n]
	form, wide := sniff(head)
	if form == BOM {
		head = head[3:]
	}
	r = io.MultiReader(bytes.NewReader(head), r)
	if wide != nil {
		r = wide.NewDecoder().Reader(r)
	}
	return r, form, nil
}

// Decode returns a whole file as valid UTF-8, and the form that it was saved in.
func Decode(data []byte) ([]byte, string) {
	form, wide := sniff(data)
	if wide != nil {
		// These decoders replace what they cannot read; they do not fail.
		text, _ := wide.NewDecoder().Bytes(data)
		return text, form
	}
	if form == BOM {
		data = data[3:]
	}
	if !utf8.Valid(data) {
		return Repair(data), Legacy
	}
	return data, form
}

// Repair returns text as valid UTF-8, reading each stray byte as Windows-1252. Valid text is returned as it is.
func Repair(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	out := make([]byte, 0, len(text)+len(text)/8)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out, text = utf8.AppendRune(out, r), text[size:]
	}
	return out
}
