package usda

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
)

// windowBytes is large enough to make system calls cheap and small enough to stay in the processor's cache.
const windowBytes = 128 << 10

// scanner is a window that slides over the text. Methods that return a token do not consume it, so that faults and
// dependencies point at its start; the bytes are valid until the next look ahead.
type scanner struct {
	buf  []byte
	pos  int
	slid int64 // how much of the text lies before buf

	src     io.Reader // nil once it is drained
	home    []byte    // the window at its usual size
	scratch []byte    // an unescaped token

	counted      int // line and column describe buf[counted]
	line, column int
	wideEnd      int // from here on, what has been scanned of buf is ASCII

	returnEndsLine bool // the file has bare CR line ends
	encoding       string
	fault          *asset.Error
	readErr        error
}

func (s *scanner) start(src io.Reader, encoding string) {
	s.src, s.encoding, s.buf, s.line, s.column = src, encoding, s.home[:0], 1, 1
}

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if uint(s.pos) < uint(len(s.buf)) {
		return s.buf[s.pos]
	}
	return s.peekPastWindow()
}

//go:noinline
func (s *scanner) peekPastWindow() byte { return s.at(0) }

// at returns the byte that stands offset bytes ahead, or 0 past the end.
func (s *scanner) at(offset int) byte {
	if s.pos+offset < len(s.buf) || s.fill(offset+1) {
		return s.buf[s.pos+offset]
	}
	return 0
}

// ahead returns the rest of the window. The busiest methods first try to settle the common case within it, as a call
// for each byte would cost more than all else.
func (s *scanner) ahead() []byte { return s.buf[s.pos:] }

func (s *scanner) skip(n int) { s.pos = min(s.pos+n, len(s.buf)) }

func (s *scanner) atEnd() bool { return s.pos == len(s.buf) && !s.fill(1) }

func (s *scanner) accept(c byte) bool {
	if s.pos == len(s.buf) && !s.fill(1) || s.buf[s.pos] != c {
		return false
	}
	s.pos++
	return true
}

// fill reads until n bytes lie ahead, and reports whether the text has that many.
func (s *scanner) fill(n int) bool {
	for len(s.buf)-s.pos < n {
		if s.src == nil {
			return false
		}
		if n > MaxTokenBytes {
			s.exceed(fmt.Sprintf("a string, path, name or number is longer than %d MiB", MaxTokenBytes>>20))
			return false
		}
		s.slide()
		got, err := s.src.Read(s.buf[len(s.buf):cap(s.buf)])
		s.buf = s.buf[:len(s.buf)+got]
		if err != nil {
			s.src = nil
			if err != io.EOF {
				s.readErr = err
			}
		}
	}
	return true
}

// slide drops what has been consumed, and grows the window if one token fills it.
func (s *scanner) slide() {
	if s.pos > 0 {
		s.position()
		s.buf = s.buf[:copy(s.buf, s.buf[s.pos:])]
		s.wideEnd = max(0, s.wideEnd-s.pos)
		s.slid, s.pos, s.counted = s.slid+int64(s.pos), 0, 0
	}
	if len(s.buf) == cap(s.buf) {
		s.buf = append(make([]byte, 0, min(4*len(s.buf), MaxTokenBytes)), s.buf...)
	}
}

// position returns the line and column of the next byte. Counting late, in bulk, keeps it out of every other loop.
func (s *scanner) position() (line, column int) {
	passed := s.buf[s.counted:s.pos]
	if lines := bytes.Count(passed, []byte{'\n'}); lines > 0 {
		s.line, s.column = s.line+lines, 1
		passed = lastLine(passed)
	}
	if s.pos-len(passed) < s.wideEnd {
		s.column += utf8.RuneCount(passed)
	} else {
		s.column += len(passed)
	}
	s.counted = s.pos
	return s.line, s.column
}

// skipWithinLine consumes n bytes of ASCII with no line end, and spares position a look at them.
func (s *scanner) skipWithinLine(n int) {
	if n > windowBytes/64 {
		s.position()
		s.column, s.counted = s.column+n, s.counted+n
	}
	s.pos += n
}

// lastLine returns what follows the last LF. LastIndexByte goes a byte at a time, too slow for a line of geometry.
func lastLine(text []byte) []byte {
	const stride = 256
	end := len(text)
	for end > stride && bytes.IndexByte(text[end-stride:end], '\n') < 0 {
		end -= stride
	}
	return text[bytes.LastIndexByte(text[:end], '\n')+1:]
}

// savedAs notes a form of text that OpenUSD refuses. The first one found is the one reported.
func (s *scanner) savedAs(form string) {
	if s.encoding == "" {
		s.encoding = form
	}
}
