package obj

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/transform"

	"github.com/usdreach/usdreach/internal/base/textenc"
)

// bufferSize holds any statement within the limit.
const bufferSize = 2 * MaxStatementBytes

// eachStatement calls handle for the statements whose keyword is wanted.
func (f *File) eachStatement(r io.Reader, wanted func(keyword []byte) bool, handle func(statement) error) error {
	source, form, err := textenc.NewReader(r)
	if err != nil {
		return err
	}
	if form != textenc.BOM {
		f.Encoding = form
	}
	lines := lineReader{reader: bufio.NewReaderSize(&lineFeeds{source: source}, bufferSize)}
	var text []byte
	for more := lines.next(); more; {
		if !wanted(firstWord(lines.line)) {
			more = lines.next()
			continue
		}
		first := lines.number
		text = append(text[:0], lines.line...)
		for more = lines.next(); more && len(text) <= MaxStatementBytes; more = lines.next() {
			head, continues := cutContinuation(text, wanted(firstWord(lines.line)))
			if !continues {
				break
			}
			text = append(append(head, '\n'), lines.line...)
		}
		if len(text) > MaxStatementBytes {
			return f.pastLimit(first, "a statement is longer than %d KiB", MaxStatementBytes>>10)
		}
		if err := handle(newStatement(text, first)); err != nil {
			return err
		}
	}
	// A short source is a file that ends inside its first wide character.
	if lines.err == io.EOF || lines.err == transform.ErrShortSrc {
		return nil
	}
	return lines.err
}

// cutContinuation removes a backslash that continues text. Exporters also write a bare Windows folder for a
// missing texture, and its last backslash must not swallow the next statement.
func cutContinuation(text []byte, nextIsStatement bool) (head []byte, continues bool) {
	head, continues = bytes.CutSuffix(bytes.TrimRight(text, " \t"), []byte(`\`))
	return head, continues && (!nextIsStatement || isSpace(head[len(head)-1]))
}

func firstWord(line []byte) []byte {
	start := 0
	for start < len(line) && isSpace(line[start]) {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return line[start:end]
}

// lineReader yields lines without their ends. Of a line longer than its buffer it yields only the start.
type lineReader struct {
	reader *bufio.Reader
	line   []byte
	number int
	err    error
}

func (l *lineReader) next() bool {
	for l.err == bufio.ErrBufferFull {
		_, l.err = l.reader.ReadSlice('\n')
	}
	if l.err != nil {
		return false
	}
	l.line, l.err = l.reader.ReadSlice('\n')
	l.number++
	if l.err == nil {
		l.line = l.line[:len(l.line)-1]
	}
	return l.err == nil || l.err == io.EOF || l.err == bufio.ErrBufferFull
}

// lineFeeds turns CRLF and CR into LF.
type lineFeeds struct {
	source  io.Reader
	afterCR bool
}

func (l *lineFeeds) Read(p []byte) (int, error) {
	n, err := l.source.Read(p)
	kept := 0
	for rest := p[:n]; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, l.afterCR = bytes.Cut(rest, []byte{'\r'})
		if kept += copy(p[kept:], line); l.afterCR {
			p[kept] = '\n'
			kept++
		}
	}
	return kept, err
}
