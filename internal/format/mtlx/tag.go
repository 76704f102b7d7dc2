package mtlx

import "unicode/utf8"

func (p *parser) startTag(start int) error {
	e := &element{parent: p.open, tag: p.name(), prefix: p.prefix}
	switch {
	case e.tag == "":
		return p.unexpected("an element's name")
	case p.open != nil:
		e.prefix, e.prefixAt = p.open.prefix, p.open.prefixAt
	case len(p.elements) > 0:
		return p.fault(start, "<%.40s> stands after the end of <%s>", e.tag, rootTag)
	case e.tag != rootTag:
		return p.fault(start, "the root element is <%.40s>, not <%s>", e.tag, rootTag)
	}
	switch {
	case p.depth >= MaxDepth:
		return p.pastLimit(start, "nested more than %d deep", MaxDepth)
	case len(p.elements) >= MaxElements:
		return p.pastLimit(start, "more than %d elements", MaxElements)
	}
	for {
		spaced := p.skipSpace()
		if p.accept(">") {
			p.open, p.depth = e, p.depth+1
			break
		}
		if p.accept("/>") {
			break
		}
		if !spaced {
			return p.unexpected("a space or the end of the tag")
		}
		if err := p.attribute(e); err != nil {
			return err
		}
	}
	p.elements = append(p.elements, e)
	return nil
}

func (p *parser) attribute(e *element) error {
	name := p.name()
	if name == "" {
		return p.unexpected("an attribute or the end of the tag")
	}
	if p.skipSpace(); !p.accept("=") {
		return p.unexpected("= after the attribute's name")
	}
	p.skipSpace()
	quote := p.offset
	if !p.accept(`"`) && !p.accept("'") {
		return p.unexpected("a value in quotes")
	}
	if err := p.skipPast(quote, p.text[quote:quote+1], "a quote"); err != nil {
		return err
	}
	e.set(name, p.text[quote+1:p.offset-1], quote)
	return nil
}

func (p *parser) endTag(start int) error {
	tag := p.name()
	p.skipSpace()
	switch {
	case !p.accept(">"):
		return p.unexpected("the end of the tag")
	case p.open == nil:
		return p.fault(start, "</%.40s> closes nothing", tag)
	case p.open.tag != tag:
		return p.fault(start, "</%.40s> does not close <%.40s>", tag, p.open.tag)
	}
	p.open, p.depth = p.open.parent, p.depth-1
	return nil
}

func (p *parser) name() string {
	start := p.offset
	for ; p.offset < len(p.text); p.offset++ {
		c := p.text[p.offset]
		onlyInside := c == '-' || c == '.' || '0' <= c && c <= '9'
		allowed := onlyInside || isAlphanumeric(c) || c == '_' || c == ':' || c >= utf8.RuneSelf
		if !allowed || onlyInside && p.offset == start {
			break
		}
	}
	return p.text[start:p.offset]
}

func (p *parser) skipSpace() bool {
	start := p.offset
	for p.offset < len(p.text) && isSpace(p.text[p.offset]) {
		p.offset++
	}
	return p.offset > start
}

func (p *parser) unexpected(wanted string) error {
	if p.offset == len(p.text) {
		return p.fault(p.offset, "the file ends in the middle of a tag")
	}
	return p.fault(p.offset, "expected %s, found %.1q", wanted, p.rest())
}
