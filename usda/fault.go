package usda

import (
	"fmt"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

func (s *scanner) ok() bool { return s.fault == nil }

// stop keeps the first fault and ends the input there.
func (s *scanner) stop(message string, limit bool) {
	if s.ok() {
		line, column := s.position()
		s.fault = &asset.Error{Line: line, Column: column, Message: message, Limit: limit}
		s.src, s.buf = nil, s.buf[:s.pos]
	}
}

func (s *scanner) failf(format string, args ...any) {
	if s.ok() {
		s.stop(fmt.Sprintf(format, args...), false)
	}
}

// exceed stops at a limit, unless the message is empty.
func (s *scanner) exceed(message string) {
	if message != "" {
		s.stop(message, true)
	}
}

func (s *scanner) expect(c byte, what string) {
	if !s.accept(c) {
		s.expected(what)
	}
}

// expected fails, naming what should come next and what does.
func (s *scanner) expected(what string) {
	if s.ok() {
		s.failf("expected %s, found %s", what, s.describeNext())
	}
}

func (s *scanner) describeNext() string {
	switch c := s.peek(); {
	case s.atEnd():
		return "the end of the file (is it cut off?)"
	case c == '\n', c == '\r':
		return "the end of the line"
	case c == '"', c == '\'':
		return "a quoted string"
	case c == '@':
		return "an asset path"
	}
	if s.fill(7) {
		switch string(s.buf[s.pos : s.pos+7]) {
		case "<<<<<<<", "=======", ">>>>>>>":
			return "the marker of a merge conflict"
		}
	}
	if token := s.number(); len(token) > 0 {
		return usdlayer.Quote(token)
	}
	if token := s.word(); len(token) > 0 {
		return usdlayer.Quote(token)
	}
	_, size := utf8.DecodeRune(s.buf[s.pos:])
	return usdlayer.Quote(s.buf[s.pos : s.pos+size])
}
