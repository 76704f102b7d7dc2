package mtlx

import "strings"

const (
	rootTag           = "materialx"
	includeTag        = "xi:include"
	implementationTag = "implementation"
)

type parser struct {
	source
	offset   int
	prefix   string
	elements []*element
	open     *element
	depth    int
}

// parse returns the elements in document order, the root first. After a fault it returns those before it.
func parse(src source, inheritedPrefix string) ([]*element, error) {
	p := parser{source: src, prefix: inheritedPrefix}
	err := p.document()
	return p.elements, err
}

func (p *parser) document() error {
	for {
		text := strings.IndexByte(p.rest(), '<')
		if text < 0 {
			break
		}
		p.offset += text
		if err := p.markup(); err != nil {
			return err
		}
	}
	switch {
	case p.open != nil:
		return p.fault(len(p.text), "the file ends before <%.40s> is closed", p.open.tag)
	case len(p.elements) == 0:
		return p.fault(0, "no <%s> element", rootTag)
	}
	return nil
}

func (p *parser) rest() string { return p.text[p.offset:] }

func (p *parser) accept(text string) bool {
	found := strings.HasPrefix(p.rest(), text)
	if found {
		p.offset += len(text)
	}
	return found
}

func (p *parser) markup() error {
	start := p.offset
	switch {
	case p.accept("<!--"):
		return p.skipPast(start, "-->", "a comment")
	case p.accept("<![CDATA["):
		return p.skipPast(start, "]]>", "a CDATA section")
	case p.accept("<?"):
		return p.skipPast(start, "?>", "a processing instruction")
	case p.accept("<!DOCTYPE"):
		return p.skipDoctype(start)
	case p.accept("</"):
		return p.endTag(start)
	}
	p.offset++
	return p.startTag(start)
}

func (p *parser) skipPast(start int, closer, what string) error {
	size := strings.Index(p.rest(), closer)
	if size < 0 {
		return p.fault(start, "%s is not closed", what)
	}
	p.offset += size + len(closer)
	return nil
}

// skipDoctype passes over the declarations, entities among them, without reading any.
func (p *parser) skipDoctype(start int) error {
	const what = "the DOCTYPE"
	var err error
	for depth := 1; depth > 0 && err == nil; {
		switch {
		case p.offset == len(p.text):
			err = p.fault(start, "%s is not closed", what)
		case p.accept("<!--"):
			err = p.skipPast(start, "-->", what)
		case p.accept("<?"):
			err = p.skipPast(start, "?>", what)
		case p.accept(`"`), p.accept("'"):
			err = p.skipPast(start, p.text[p.offset-1:p.offset], what)
		case p.accept("<"):
			depth++
		case p.accept(">"):
			depth--
		default:
			p.offset++
		}
	}
	return err
}
