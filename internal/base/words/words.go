// Package words spells counts, sizes and names for people, and compares names as file systems do.
package words

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Count returns "1 file" or "1,200 files".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(int64(n)) + " " + noun + "s"
}

// Number groups digits by thousands.
func Number(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bytes returns a size in decimal units, such as "84.2 MB".
func Bytes(n int64) string {
	if n < 1000 {
		return Count(int(n), "byte")
	}
	size, unit := float64(n)/1000, 0
	for size >= 999.95 && unit < 5 {
		size, unit = size/1000, unit+1
	}
	return fmt.Sprintf("%.1f %cB", size, "kMGTPE"[unit])
}

// List joins the first few items, and counts the rest.
func List(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:most], ", "), Number(int64(len(items)-most)))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Printable escapes what a terminal would obey or hide: control characters, marks that reorder text, and
// bytes that are not UTF-8.
func Printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, IsHidden) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case size == 1 && (r == utf8.RuneError || IsHidden(r)):
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case IsHidden(r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

// IsHidden reports whether a terminal would obey a character, or let it reorder the text around it.
func IsHidden(r rune) bool {
	return unicode.IsControl(r) || r >= 0x61c && (r == 0x2028 || r == 0x2029 || unicode.Is(unicode.Bidi_Control, r))
}

// Quote spells an argument so that a shell takes it as one word, and runs nothing in it.
func Quote(argument string) string {
	plain := func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("./_-+:", r)
	}
	if argument != "" && !strings.ContainsFunc(argument, func(r rune) bool { return !plain(r) }) {
		return argument
	}
	if runtime.GOOS == "windows" { // PowerShell, which also ends a string at a typographic quote
		return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛").Replace(argument) + "'"
	}
	return "'" + strings.ReplaceAll(argument, "'", `'\''`) + "'"
}
