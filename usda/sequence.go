package usda

// The grammar has two kinds of bracketed sequence. Both allow a separator after the last item, and read as
//
//	for more := s.open('[', ']'); more; more = s.nextItem(']') { ... }

// open consumes an opening bracket and reports whether an item follows. If none does, it consumes the closing one.
func (s *scanner) open(opening, closing byte) bool {
	if !s.accept(opening) {
		s.expected(string(opening))
	}
	return s.continues(closing)
}

func (s *scanner) continues(closing byte) bool {
	if s.skipLines(); s.peek() == closing {
		s.pos++
		return false
	}
	return s.ok()
}

// nextItem is open for the later items of a sequence that commas separate.
func (s *scanner) nextItem(closing byte) bool {
	if ahead := s.ahead(); len(ahead) > 2 {
		if ahead[0] == closing {
			s.pos++
			return false
		}
		if ahead[0] == ',' && ahead[1] == ' ' && ahead[2] > '/' && ahead[2] != closing {
			s.pos += 2
			return true
		}
	}
	s.skipInline()
	if s.accept(',') {
		return s.continues(closing)
	}
	if s.continues(closing) {
		if s.peek() == ',' {
			s.failf("a comma must stand on the same line as the item before it")
		}
		s.expected("a comma or " + string(closing))
	}
	return false
}

// nextStatement is open for the later items of a sequence that line ends or semicolons separate.
func (s *scanner) nextStatement(closing byte) bool {
	if s.separator() {
		return s.continues(closing)
	}
	if !s.accept(closing) {
		s.expected("a new line, a semicolon or " + string(closing))
	}
	return false
}

// separator consumes the end of a statement, and reports whether there was one.
func (s *scanner) separator() bool {
	if s.accept('\n') {
		return true
	}
	s.skipToLineEnd()
	return s.accept(';') || s.lineEnd()
}

// mark consumes a sign that may have spaces on both sides.
func (s *scanner) mark(c byte) {
	if ahead := s.ahead(); len(ahead) > 3 && ahead[0] == ' ' && ahead[1] == c && ahead[2] == ' ' && !mayPad[ahead[3]] {
		s.pos += 3
		return
	}
	s.skipInline()
	if !s.accept(c) {
		s.expected(string(c))
	}
	s.skipInline()
}
