package usda

// arrayEdit reads what follows the word edit: instructions that change a weaker layer's array. Every value that they
// spell out may end up in the array; erase only gives an index.
func (p *parser) arrayEdit(t valueType) {
	if !t.array || t.kind == kindUnknown {
		p.failf("only an attribute whose type is an array can be edited")
	}
	p.skipInline()
	for more := p.open('[', ']'); more; more = p.nextStatement(']') {
		switch {
		case p.acceptAnyWord("prepend", "append"):
			p.editSource(t)
		case p.acceptWord("write"):
			p.editSource(t)
			p.editDestination("to")
		case p.acceptWord("insert"):
			p.editSource(t)
			p.editDestination("at")
		case p.acceptWord("erase"):
			p.editIndex()
		case p.acceptAnyWord("minsize", "resize"):
			if p.editSize(); p.acceptWord("fill") {
				p.skipInline()
				p.element(t)
			}
		case p.acceptWord("maxsize"):
			p.editSize()
		default:
			p.expected("prepend, append, write, insert, erase, minsize, resize, maxsize or ]")
		}
	}
}

func (p *parser) editSource(t valueType) {
	if p.skipInline(); p.peek() == '[' {
		p.editIndex()
	} else {
		p.element(t)
	}
	p.skipInline()
}

func (p *parser) editDestination(preposition string) {
	if !p.acceptWord(preposition) {
		p.expected(preposition)
	}
	p.editIndex()
}

func (p *parser) editIndex() {
	p.mark('[')
	p.accept('-')
	p.digits("an index")
	p.mark(']')
}

func (p *parser) editSize() {
	if p.skipInline(); p.peek() == '-' && toFloat(p.number()) == 0 {
		p.accept('-')
	}
	p.digits("a size of 0 or more")
	p.skipInline()
}

func (p *parser) digits(what string) {
	size := p.digitsEnd(0)
	if size == 0 {
		p.expected(what)
	}
	p.skip(size)
}
