package gltf

import (
	"fmt"
	"io"

	"golang.org/x/text/transform"

	"github.com/usdreach/usdreach/asset"
)

const (
	bufferSize = 32 << 10
	endOfInput = -1
)

// scanner reads the tokens of a JSON stream through a fixed buffer.
type scanner struct {
	source  io.Reader
	buffer  []byte
	unread  []byte
	readErr error
	at      position
	inGLB   bool
	// sawLegacy is set once a string has held a byte that is not UTF-8.
	sawLegacy bool
	text      []byte // what scanString kept
}

type position struct {
	offset       int64
	line, column int
}

// need tries to have n unread bytes in the buffer, and returns all that it has.
func (s *scanner) need(n int) []byte {
	if len(s.unread) < n && s.readErr == nil {
		kept := copy(s.buffer, s.unread)
		var got int
		for kept < n && s.readErr == nil {
			got, s.readErr = s.source.Read(s.buffer[kept:])
			kept += got
		}
		s.unread = s.buffer[:kept]
		if s.readErr == transform.ErrShortSrc { // the file ends inside its first wide character
			s.readErr = io.EOF
		}
	}
	return s.unread
}

func (s *scanner) peek() int {
	if len(s.unread) == 0 && len(s.need(1)) == 0 {
		return endOfInput
	}
	return int(s.unread[0])
}

// skip passes n bytes that are one column each.
func (s *scanner) skip(n int) {
	s.unread = s.unread[n:]
	s.at.offset += int64(n)
	s.at.column += n
}

func (s *scanner) accept(c int) bool {
	found := s.peek() == c
	if found {
		s.skip(1)
	}
	return found
}

// next passes white space and returns the byte after it, unread.
func (s *scanner) next() int {
	for {
		switch c := s.peek(); c {
		case ' ', '\t':
			s.skip(1)
		case '\r', '\n':
			s.skip(1)
			if c == '\r' {
				s.accept('\n')
			}
			s.at.line, s.at.column = s.at.line+1, 1
		default:
			return c
		}
	}
}

func (s *scanner) scanWord(word string) error {
	for _, c := range word {
		if !s.accept(int(c)) {
			return s.unexpected(word)
		}
	}
	return nil
}

func (s *scanner) scanNumber() error {
	s.accept('-')
	ok := s.accept('0') || s.scanDigits()
	if ok && s.accept('.') {
		ok = s.scanDigits()
	}
	if ok && (s.accept('e') || s.accept('E')) {
		if !s.accept('+') {
			s.accept('-')
		}
		ok = s.scanDigits()
	}
	if !ok {
		return s.unexpected("a digit")
	}
	return nil
}

func (s *scanner) scanDigits() bool {
	start := s.at.offset
	for isDigit(s.peek()) {
		s.skip(1)
	}
	return s.at.offset > start
}

func isDigit(c int) bool { return '0' <= c && c <= '9' }

func (s *scanner) unexpected(wanted string) error {
	c := s.peek()
	switch {
	case s.readErr != nil && s.readErr != io.EOF:
		return s.readErr
	case c != endOfInput:
		return s.fault(s.at, "expected %s, found %q", wanted, s.unread[:1])
	case s.at.offset == 0:
		return s.fault(s.at, "the JSON is empty")
	}
	return s.fault(s.at, "the JSON ends too soon")
}

func (s *scanner) fault(at position, format string, args ...any) *asset.Error {
	if s.inGLB {
		return &asset.Error{Offset: jsonStart + at.offset, Message: fmt.Sprintf(format, args...)}
	}
	return &asset.Error{Line: at.line, Column: at.column, Message: fmt.Sprintf(format, args...)}
}

func (s *scanner) pastLimit(at position, format string, args ...any) error {
	err := s.fault(at, format, args...)
	err.Limit = true
	return err
}
