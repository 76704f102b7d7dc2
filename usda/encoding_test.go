package usda

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/usdreach/usdreach/internal/base/textenc"
)

func TestEveryWayOfSavingGivesTheSameRefs(t *testing.T) {
	const clean = header + "# crème\ndef \"Café\" (doc = '''a\nb''') { /* é\n */ asset thé = @./é.png@ // é\n}\n"
	encode := func(as encoding.Encoding) string {
		text, err := as.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for _, test := range []struct {
		text, form string
		extraLines int
	}{
		{strings.ReplaceAll(clean, "\n", "\r\n"), "", 0},
		{strings.ReplaceAll(clean, "\n", "\r"), textenc.BareReturns, 0},
		{strings.TrimSuffix(clean, "\n") + "\r\r\n", textenc.BareReturns, 0},
		{"\ufeff" + clean, textenc.BOM, 0},
		{encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), textenc.UTF16, 0},
		{encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)), textenc.UTF16, 0},
		{encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)), textenc.UTF32, 0},
		{encode(charmap.ISO8859_1), textenc.Legacy, 0},
		{strings.Replace(clean, "è", "\xe8", 1), textenc.Legacy, 0},
		{" \r\n\n" + clean, textenc.BlankFirstLine, 2},
		{"\t " + clean, textenc.IndentedHeader, 0},
	} {
		want := mustRead(t, clean)
		want.Encoding = test.form
		want.Refs[0].Line += test.extraLines
		if diff := cmp.Diff(want, mustRead(t, test.text)); diff != "" {
			t.Errorf("%q:\n%s", test.text, diff)
		}
	}
}
