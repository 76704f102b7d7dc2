package mtlx

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// librarySupport says how well the MaterialX library reads a document's encoding.
type librarySupport int

const (
	supported  librarySupport = iota // Unicode, or declared Latin-1
	asciiOnly                        // another declared code page, whose bytes it passes on as they are
	undeclared                       // not XML at all
)

// declarationReach is how far into a file its XML declaration can plausibly run.
const declarationReach = 256

var encodingDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']`)
})

// decode returns data as UTF-8. A mark or the bytes themselves win over the declaration, which editors leave stale.
func decode(data []byte) ([]byte, librarySupport) {
	if textenc.Sniff(data) == textenc.Plain {
		switch declared := declaredEncoding(data); {
		case declared == charmap.ISO8859_1:
			return decodeAs(declared, data), supported
		case declared != nil && !utf8.Valid(data):
			return decodeAs(declared, data), asciiOnly
		}
	}
	text, form := textenc.Decode(data)
	if form == textenc.Legacy {
		return text, undeclared
	}
	return text, supported
}

func decodeAs(page encoding.Encoding, data []byte) []byte {
	// These decoders replace what they cannot read; they do not fail.
	text, _ := page.NewDecoder().Bytes(data)
	return text
}

// declaredEncoding returns nil for Unicode and for names that it does not know. It searches the code pages by
// their own names because the indexes of x/text build their tables at start-up.
func declaredEncoding(data []byte) encoding.Encoding {
	match := encodingDeclaration().FindSubmatch(data[:min(len(data), declarationReach)])
	if match == nil || bytes.EqualFold(match[1], []byte("utf-8")) {
		return nil
	}
	name := plainName(string(match[1]))
	switch name {
	case "latin1":
		return charmap.ISO8859_1
	case "gb2312":
		return simplifiedchinese.GBK
	case "sjis", "cp932", "windows31j":
		return japanese.ShiftJIS
	}
	name = strings.Replace(name, "cp125", "windows125", 1)
	for _, page := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		if plainName(fmt.Sprint(page)) == name {
			return page
		}
	}
	return nil
}

func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '-' || r == '_' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func isBeyondASCII(ref asset.Ref) bool { return utf8.RuneCountInString(ref.File()) != len(ref.File()) }
