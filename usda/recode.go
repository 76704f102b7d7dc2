package usda

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// MaxRecodeBytes bounds a layer whose encoding Rewrite mends, which it does in memory.
const MaxRecodeBytes = 256 << 20

// recode returns a layer as the plain UTF-8 that OpenUSD takes.
func recode(r io.ReaderAt, size int64) ([]byte, error) {
	if size > MaxRecodeBytes {
		return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("it is not plain UTF-8, and larger than %d MiB", MaxRecodeBytes>>20)}
	}
	data := make([]byte, size)
	if n, err := r.ReadAt(data, 0); n < len(data) {
		return nil, fmt.Errorf("reading the layer: %w", err)
	}
	text, form := textenc.Decode(data)
	if form == textenc.Legacy && !isWestern(data) {
		return nil, &asset.Error{Message: "its code page is not Windows-1252, and a wrong guess would garble its text; save it as UTF-8"}
	}
	text = bytes.TrimLeft(text, " \t\r\n")
	var header scanner
	header.home = make([]byte, windowBytes)
	header.start(bytes.NewReader(text), textenc.Plain)
	if header.header(); header.returnEndsLine {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return text, nil
}

// isWestern reports whether the bytes that are not UTF-8 mostly stand among ASCII letters, as accents do. In Chinese,
// Japanese, Korean, Cyrillic and Greek code pages they come in runs.
func isWestern(data []byte) bool {
	isHigh := func(i int) bool { return 0 <= i && i < len(data) && data[i] >= utf8.RuneSelf }
	alone, inRuns := 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		switch {
		case r != utf8.RuneError || size > 1:
		case bytes.IndexByte([]byte("\x81\x8d\x8f\x90\x9d"), data[i]) >= 0: // no character of Windows-1252
			return false
		case isHigh(i-1) || isHigh(i+1), data[i] == 0x83, data[i] == 0x82: // the last two start Shift-JIS kana
			inRuns++
		default:
			alone++
		}
		i += size
	}
	return alone >= inRuns
}
