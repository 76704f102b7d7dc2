package store

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// codePage is one way to read the names of a zip that does not say how it spells them.
type codePage struct {
	name     string
	encoding encoding.Encoding
	// rarity is how surprising the page itself is. Like all surprise here, it is roughly in bits.
	rarity int
	// common holds the ranges of two-byte codes in everyday use, and the surprise of one of them.
	common []codeRange
}

type codeRange struct{ first, last, lowestTrail, surprise int }

// Windows zips in its console's code page; a few tools use that of its windows.
func codePages() []codePage {
	return []codePage{
		{"CP437", charmap.CodePage437, 0, nil},
		{"CP850", charmap.CodePage850, 0, nil},
		{"CP866", charmap.CodePage866, 0, nil},
		{"GBK", simplifiedchinese.GBK, 0, []codeRange{{0xb0a1, 0xd7f9, 0xa1, 22}, {0xa1a1, 0xa3fe, 0xa1, 26}, {0xd8a1, 0xf7fe, 0xa1, 32}}},
		{"Shift-JIS", japanese.ShiftJIS, 1, []codeRange{{0x829f, 0x8396, 0, 15}, {0x8140, 0x829a, 0, 20}, {0x889f, 0x9872, 0, 22}}},
		{"CP949", korean.EUCKR, 2, []codeRange{{0xb0a1, 0xc8fe, 0xa1, 21}}},
		{"Big5", traditionalchinese.Big5, 3, []codeRange{{0xa440, 0xc67e, 0, 23}}},
		{"CP852", charmap.CodePage852, 3, nil},
		{"Windows-1252", charmap.Windows1252, 4, nil},
		{"Windows-1251", charmap.Windows1251, 6, nil},
	}
}

func (p codePage) decode(raw string) string {
	text, _ := p.encoding.NewDecoder().String(raw) // it replaces what it cannot read
	return text
}

// byLikelihood returns the code pages, first the one in which the names look most like words.
func byLikelihood(names []string) []codePage {
	pages, surprise := codePages(), map[string]int{}
	for _, page := range pages {
		surprise[page.name] = page.rarity
		for _, name := range names {
			surprise[page.name] += page.surprise(name)
		}
	}
	slices.SortStableFunc(pages, func(a, b codePage) int { return cmp.Compare(surprise[a.name], surprise[b.name]) })
	return pages
}

// The surprise of one character.
const (
	anyLetter  = 9
	rareLetter = 20
	oddPlace   = 12
	rareCode   = 44
	unreadable = 200
)

func (p codePage) surprise(raw string) (sum int) {
	runes := []rune(p.decode(raw))
	for i, r := range runes {
		around := func(j int) rune {
			if j < 0 || j == len(runes) {
				return '/'
			}
			return runes[j]
		}
		switch {
		case r == '\\': // more often the second byte of a character
			sum += anyLetter + oddPlace
		case r < utf8.RuneSelf:
			sum += anyLetter
		case r == utf8.RuneError:
			sum += unreadable
		case p.common != nil:
			sum += p.surpriseOfCode(r)
		default:
			sum += surpriseOfLetter(around(i-1), r, around(i+1))
		}
	}
	return sum
}

func (p codePage) surpriseOfCode(r rune) int {
	if raw, _ := p.encoding.NewEncoder().String(string(r)); len(raw) == 2 {
		for _, span := range p.common {
			if code := int(raw[0])<<8 | int(raw[1]); span.first <= code && code <= span.last && int(raw[1]) >= span.lowestTrail {
				return span.surprise
			}
		}
	}
	return rareCode
}

func surpriseOfLetter(before, r, after rune) (sum int) {
	isASCII := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	lower := unicode.ToLower(r)
	switch {
	case 'а' <= lower && lower <= 'я' || lower == 'ё':
		// Cyrillic letters keep to themselves, and accented ones stand among plain ones.
		if sum = anyLetter; isASCII(before) || isASCII(after) {
			sum += 2 * oddPlace
		}
	case unicode.Is(unicode.Latin, r):
		if sum = anyLetter + 2; r > 0xff {
			sum++
		} else if lower == 'ð' || lower == 'þ' || lower == 'ÿ' || lower < 0xc0 {
			sum = rareLetter
		}
		if !isASCII(before) && !isASCII(after) {
			sum += oddPlace
		}
	case r < 0x100 && unicode.IsPrint(r):
		return rareLetter + 4
	default:
		return rareCode
	}
	if r != lower && unicode.IsLower(before) {
		sum += oddPlace
	} else if r != lower && !unicode.IsUpper(before) {
		sum += 3
	}
	return sum
}
