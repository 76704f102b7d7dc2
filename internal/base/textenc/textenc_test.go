package textenc

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sample = "# café €\nend"

var forms = []struct {
	name, form string
	encoding   encoding.Encoding
}{
	{"UTF-8", Plain, unicode.UTF8},
	{"UTF-8, marked", BOM, unicode.UTF8BOM},
	{"UTF-16LE", UTF16, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16BE", UTF16, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"UTF-16LE, marked", UTF16, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"UTF-16BE, marked", UTF16, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{"UTF-32LE", UTF32, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32BE", UTF32, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-32LE, marked", UTF32, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"UTF-32BE, marked", UTF32, utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"Windows-1252", Legacy, charmap.Windows1252},
}

func encode(t testing.TB, text string, as encoding.Encoding) []byte {
	t.Helper()
	data, err := as.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkStreamEqualsWhole fails unless NewReader, fed a byte at a time, and Decode make the same valid text of data.
func checkStreamEqualsWhole(t *testing.T, data []byte) {
	t.Helper()
	whole, wholeForm := Decode(data)
	r, form, err := NewReader(iotest.OneByteReader(bytes.NewReader(data)))
	if err != nil {
		t.Fatalf("%q: %v", data, err)
	}
	streamed, err := io.ReadAll(r)
	if err != nil || !utf8.Valid(whole) || !bytes.Equal(Repair(streamed), whole) {
		t.Fatalf("%q: whole %q; streamed %q, error %v", data, whole, streamed, err)
	}
	if form != Sniff(data) || form != wholeForm && wholeForm != Legacy {
		t.Fatalf("%q: sniffed as %q, streamed as %q, decoded as %q", data, Sniff(data), form, wholeForm)
	}
}

func TestEveryFormGivesTheSameTextAndItsName(t *testing.T) {
	for _, saved := range forms {
		if text, form := Decode(encode(t, sample, saved.encoding)); string(text) != sample || form != saved.form {
			t.Errorf("%s: got %q, saved as %q", saved.name, text, form)
		}
	}
}

func TestTextThatIsCutOffAnywhereStillDecodes(t *testing.T) {
	for _, saved := range forms {
		data := encode(t, sample, saved.encoding)
		for end := range len(data) + 1 {
			checkStreamEqualsWhole(t, data[:end])
		}
	}
}

func TestRepairKeepsValidCharactersBesideStrayBytes(t *testing.T) {
	if got := string(Repair([]byte("木\xe9\x80é\xc3"))); got != "木é€éÃ" {
		t.Errorf("got %q", got)
	}
}

func TestReadErrorsAreReturned(t *testing.T) {
	broken := errors.New("the disk is gone")
	if _, _, err := NewReader(iotest.ErrReader(broken)); !errors.Is(err, broken) {
		t.Errorf("at the start: got %v", err)
	}
	r, _, err := NewReader(io.MultiReader(strings.NewReader("\xff\xfea\x00"), iotest.ErrReader(broken)))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.ReadAll(r); !errors.Is(err, broken) {
		t.Errorf("within wide text: got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, saved := range forms {
		f.Add(encode(f, sample, saved.encoding))
	}
	f.Fuzz(checkStreamEqualsWhole)
}
