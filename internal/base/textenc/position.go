package textenc

// Locator turns byte offsets in UTF-8 text into lines and columns. Rising offsets cost one pass in all.
type Locator struct {
	text                 []byte
	offset, line, column int
}

// NewLocator returns a Locator for text, whose lines may end in LF, CRLF or CR.
func NewLocator(text []byte) *Locator { return &Locator{text: text, line: 1, column: 1} }

// At returns the line and the column in characters, both from 1.
func (l *Locator) At(offset int) (line, column int) {
	offset = max(0, min(offset, len(l.text)))
	if offset < l.offset {
		l.offset, l.line, l.column = 0, 1, 1
	}
	for ; l.offset < offset; l.offset++ {
		switch c := l.text[l.offset]; {
		case c == '\n', c == '\r' && (l.offset+1 == len(l.text) || l.text[l.offset+1] != '\n'):
			l.line, l.column = l.line+1, 1
		case c&0xc0 != 0x80:
			l.column++
		}
	}
	return l.line, l.column
}
