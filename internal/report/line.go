package report

import (
	"io"
	"strings"
	"unicode/utf8"
)

const (
	longestLine = 400
	// longestPart leaves room on a line for what stands beside a name or a command.
	longestPart = 300
	cutMark     = " ... "
)

// draft returns the lines that print writes, none of them longer than longestLine.
func (p *Printer) draft(write func(*Printer)) (lines []string) {
	var text strings.Builder
	write(NewPrinter(&text, p.Settings))
	for line := range strings.Lines(text.String()) {
		if line = line[:len(line)-1]; p.All {
			lines = append(lines, wrapLong(line)...)
		} else {
			lines = append(lines, cutMiddle(line, longestLine))
		}
	}
	return lines
}

// emit writes drafted lines.
func (p *Printer) emit(parts ...[]string) {
	for _, lines := range parts {
		for _, line := range lines {
			if p.err == nil {
				_, p.err = io.WriteString(p.w, line+"\n")
			}
		}
	}
}

// cutMiddle shortens text to most characters. Colour codes take no room, and stay.
func cutMiddle(text string, most int) string {
	if len(text) <= most {
		return text
	}
	offsets := characterOffsets(text)
	if len(offsets) <= most {
		return text
	}
	tail := (most - len(cutMark)) / 2
	from, to := offsets[most-len(cutMark)-tail], offsets[len(offsets)-tail]
	codes := ""
	if last := strings.LastIndexByte(text[from:to], '\x1b'); last >= 0 {
		codes = text[from+last:][:codeLength(text[from+last:])]
	}
	return text[:from] + cutMark + codes + text[to:]
}

// wrapLong breaks a line that is too long, and loses nothing of it.
func wrapLong(line string) (lines []string) {
	const continuation = "   | " // a line that started with :: would be a command to a CI runner
	if len(line) <= longestLine {
		return []string{line}
	}
	offsets, lead, start := characterOffsets(line), "", 0
	for next := longestLine; next < len(offsets); next += longestLine - len(continuation) {
		lines, lead, start = append(lines, lead+line[start:offsets[next]]), continuation, offsets[next]
	}
	return append(lines, lead+line[start:])
}

// characterOffsets returns where each character starts, those of colour codes apart.
func characterOffsets(text string) (offsets []int) {
	for i := 0; i < len(text); {
		size := codeLength(text[i:])
		if size == 0 {
			_, size = utf8.DecodeRuneInString(text[i:])
			offsets = append(offsets, i)
		}
		i += size
	}
	return offsets
}

func codeLength(text string) int {
	if text[0] != '\x1b' {
		return 0
	}
	return strings.IndexByte(text, 'm') + 1
}
