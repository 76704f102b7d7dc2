package textenc

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

// Span is the characters of a line from column From up to, but not including, column To.
type Span struct{ Line, From, To int }

// Cut streams text in any form and returns each span's characters, so lines may have any length.
// The spans must be sorted. Those past the end, or past a read error, are empty.
func Cut(r io.Reader, spans []Span) []string {
	pieces := make([][]byte, len(spans))
	if decoded, _, err := NewReader(r); err == nil {
		cut(bufio.NewReaderSize(decoded, 64<<10), spans, pieces)
	}
	texts := make([]string, len(spans))
	for i, piece := range pieces {
		texts[i] = string(Repair(piece))
	}
	return texts
}

func cut(r *bufio.Reader, spans []Span, pieces [][]byte) {
	line, column, first := 1, 0, 0
	// continuing counts the bytes that the current character still lacks; a stray byte is a character by itself.
	continuing, previous := 0, byte(0)
	for first < len(spans) {
		unwanted := math.MaxInt
		if line == spans[first].Line {
			unwanted = spans[first].From - 1 - column
		}
		if skipped := skipPrintable(r, unwanted); skipped > 0 {
			column, continuing, previous = column+skipped, 0, ' '
		}
		c, err := r.ReadByte()
		if err != nil {
			return
		}
		switch {
		case c == '\n' && previous == '\r':
		case c == '\n' || c == '\r':
			line, column = line+1, 0
		case line < spans[first].Line:
		default:
			if continuing > 0 && c&0xc0 == 0x80 {
				continuing--
			} else {
				column, continuing = column+1, [...]int{0xc: 1, 0xd: 1, 0xe: 2, 0xf: 3}[c>>4]
			}
			for i := first; i < len(spans) && spans[i].Line == line && spans[i].From <= column; i++ {
				if column < spans[i].To {
					pieces[i] = append(pieces[i], c)
				}
			}
		}
		for previous = c; first < len(spans) && (spans[first].Line < line || spans[first].Line == line && spans[first].To <= column); {
			first++
		}
	}
}

// skipPrintable drops buffered ASCII from the space up, no more than most bytes of it. A span may lie far into a layer,
// so it takes eight bytes at a time.
func skipPrintable(r *bufio.Reader, most int) int {
	const spaces, topBits = 0x2020202020202020, 0x8080808080808080
	text, _ := r.Peek(max(0, min(most, r.Buffered())))
	n := 0
	for ; n+8 <= len(text); n += 8 {
		if word := binary.LittleEndian.Uint64(text[n:]); (word|(word-spaces))&topBits != 0 {
			break
		}
	}
	for n < len(text) && ' ' <= text[n] && text[n] < 0x80 {
		n++
	}
	n, _ = r.Discard(n)
	return n
}
