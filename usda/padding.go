package usda

import "unicode/utf8"

// mayPad marks the bytes that can start padding within a line.
var mayPad = [256]bool{' ': true, '\t': true, '/': true}

// skipInline passes spaces, tabs and /* comments */, and reports whether a space or tab was among them.
func (s *scanner) skipInline() (spaced bool) {
	if ahead := s.ahead(); len(ahead) > 1 {
		if !mayPad[ahead[0]] {
			return false
		}
		if ahead[0] == ' ' && !mayPad[ahead[1]] {
			s.pos++
			return true
		}
	}
	return s.skipAnyInline()
}

func (s *scanner) skipAnyInline() (spaced bool) {
	for {
		switch s.peek() {
		case ' ', '\t':
			s.pos++
			spaced = true
		case '/':
			if s.at(1) != '*' {
				return spaced
			}
			s.blockComment()
		default:
			return spaced
		}
	}
}

// skipToLineEnd passes spaces and comments of any kind, but no line end.
func (s *scanner) skipToLineEnd() {
	s.skipInline()
	if c := s.peek(); c == '#' || c == '/' && s.at(1) == '/' {
		s.lineComment()
	}
}

// skipLines passes spaces, comments and line ends.
func (s *scanner) skipLines() {
	for {
		buf, pos := s.buf, s.pos
		for pos < len(buf) && (buf[pos] == ' ' || buf[pos] == '\n' || buf[pos] == '\t') {
			pos++
		}
		s.pos = pos
		switch c := s.peek(); {
		case c > '/', c == ')':
			return
		case c == ' ', c == '\n', c == '\t':
		case c == '\r':
			s.lineEnd()
		case c == '#', c == '/' && s.at(1) == '/':
			s.lineComment()
		case c == '/' && s.at(1) == '*':
			s.blockComment()
		default:
			return
		}
	}
}

// lineEnd consumes one LF, CRLF or CR, and reports whether there was one.
func (s *scanner) lineEnd() bool {
	if s.peek() == '\r' {
		s.countBareReturn(0)
		s.accept('\r')
	}
	return s.accept('\n')
}

// countBareReturn turns the CR that stands offset bytes ahead into a LF unless one follows, so that position need
// only count those.
func (s *scanner) countBareReturn(offset int) {
	if s.at(offset+1) != '\n' && s.ok() {
		s.buf[s.pos+offset] = '\n'
	}
}

// space consumes the gap between two words, which a comment alone does not make.
func (s *scanner) space(before string) {
	if !s.skipInline() {
		s.expected("a space and then " + before)
	}
}

func (s *scanner) lineComment() {
	for {
		switch c := s.peek(); {
		case c == '\n', c == 0 && s.atEnd(), c == '\r' && (s.returnEndsLine || s.at(1) == '\n'):
			return
		case c >= utf8.RuneSelf:
			_, size := s.wideRune(0)
			s.skip(size)
		default:
			s.pos++
		}
	}
}

func (s *scanner) blockComment() {
	line, _ := s.position()
	s.skip(len("/*"))
	for {
		switch c := s.peek(); {
		case c == '*' && s.at(1) == '/':
			s.skip(len("*/"))
			return
		case c == 0 && s.atEnd():
			s.failf("the comment that starts on line %d has no closing */", line)
			return
		case c == '\r':
			s.lineEnd()
		case c >= utf8.RuneSelf:
			_, size := s.wideRune(0)
			s.skip(size)
		default:
			s.pos++
		}
	}
}
