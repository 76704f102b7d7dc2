package usda

import (
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

func (p *parser) layer() {
	p.scopes.push()
	defer p.scopes.pop()
	p.header()
	p.skipLines()
	if p.peek() == '(' {
		p.metadata(onLayer, 0)
	}
	for p.skipLines(); !p.atEnd(); p.skipLines() {
		if p.acceptWord("reorder") {
			p.rootOrder()
		} else if p.acceptAnyWord("def", "over", "class") {
			p.prim()
			p.endOfRootPrim()
		} else {
			p.expected("def, over or class")
		}
	}
}

func (p *parser) rootOrder() {
	p.space("rootPrims")
	if !p.acceptWord("rootPrims") {
		p.expected("rootPrims")
	}
	p.nameOrder()
	if !p.separator() && !p.atEnd() {
		p.expected("a new line")
	}
}

// endOfRootPrim is the one place after the header where OpenUSD takes no bare CR for a line end.
func (p *parser) endOfRootPrim() {
	p.skipToLineEnd()
	if p.peek() == '\r' && p.at(1) != '\n' {
		p.savedAs(textenc.BareReturns)
	}
	if !p.lineEnd() && !p.atEnd() {
		p.expected("a new line after the prim's closing }")
	}
}

// prim reads what follows def, over or class.
func (p *parser) prim() {
	p.space("the prim's type or name")
	details, typeName := p.found.Layer.Details, ""
	if !isQuote(p.peek()) {
		if details != nil && len(p.site) == 0 {
			typeName = string(p.identifier())
		}
		p.primType()
	}
	name, size := p.quoted("the prim's name")
	if len(name) == 0 || nameSize(name) < len(name) {
		p.failf("%s is no valid prim name: use letters, digits and _, and no digit first", usdlayer.Quote(name))
	} else if !p.scopes.top().isNew(keyOf(name).with(partPrim)) {
		p.failf("there is already a prim named %s here", usdlayer.Quote(name))
	}
	if typeName != "" {
		details.Types[string(name)] = typeName
		p.exceed(p.found.Charge(usdlayer.MapEntryBytes + len(name) + len(typeName)))
	}
	parent, parentInVariant := len(p.site), p.primInVariant
	if parent == 0 || p.site[parent-1] != '}' {
		p.site = append(p.site, '/')
	} else {
		p.primInVariant = true
	}
	p.extendSite(name)
	p.skip(size)
	p.primBody()
	p.site, p.primInVariant = p.site[:parent], parentInVariant
}

func (p *parser) extendSite(name []byte) {
	if len(p.site)+len(name) > MaxTokenBytes {
		p.exceed("the path of this prim or property is longer than the limit on a token")
		return
	}
	p.site = append(p.site, name...)
}

func (p *parser) primType() {
	for {
		name := p.identifier()
		if len(name) == 0 {
			p.expected("the prim's type, or its name in quotes")
		}
		p.skip(len(name))
		spaced := p.skipInline()
		if !p.accept('.') {
			if !spaced {
				p.expected("a space and then the prim's name")
			}
			return
		}
		p.skipInline()
	}
}

// primBody reads the metadata and contents of a prim or variant.
func (p *parser) primBody() {
	if !p.enter() {
		return
	}
	p.scopes.push()
	p.primDepth++
	p.enterPrim()
	p.skipLines()
	if p.peek() == '(' {
		p.metadata(onPrim, 0)
		p.skipLines()
	}
	for more := p.open('{', '}'); more; more = p.continues('}') {
		p.primItem()
	}
	p.leavePrim()
	p.primDepth--
	p.scopes.pop()
	p.leave()
}

func (p *parser) primItem() {
	prim := len(p.site)
	if d := p.foreseen(); d != nil {
		p.attributeBody(d.t, opExplicit, d.property)
		p.site = p.site[:prim]
		p.endOfProperty()
		return
	}
	switch word := p.word(); string(word) {
	case "def", "over", "class":
		p.skip(len(word))
		p.prim()
	case "variantSet":
		p.skip(len(word))
		p.variantSet()
	case "":
		p.expected("a property, a prim or the } that closes " + usdlayer.Quote(p.site))
	default:
		p.property(word)
		p.endOfProperty()
		return
	}
	if p.skipToLineEnd(); !p.lineEnd() {
		p.expected("a new line after the closing }")
	}
}

func (p *parser) endOfProperty() {
	if !p.separator() {
		p.expected("a new line or a semicolon after the property")
	}
}

func (p *parser) variantSet() {
	p.space("the variant set's name")
	prim := len(p.site)
	p.site = append(p.site, '{')
	p.variantName('=')
	set := len(p.site)
	p.mark('=')
	p.skipLines()
	for more := p.open('{', '}'); more; more = p.continues('}') {
		p.variantName('}')
		p.primBody()
		p.site = p.site[:set]
	}
	p.site = p.site[:prim]
}

// variantName reads the name of a variant or variant set into the site, and ends it with a sign.
func (p *parser) variantName(sign byte) {
	name, size := p.quoted("a variant name")
	p.checkVariantName(name)
	p.extendSite(name)
	p.site = append(p.site, sign)
	p.skip(size)
}

func (p *parser) checkVariantName(name []byte) {
	if variantNameSize(name) < len(name) {
		p.failf("%s is no valid variant name: use letters, digits, _, - and |", usdlayer.Quote(name))
	}
}

// nameOrder reads the rest of a reorder statement, whose names OpenUSD does not check.
func (p *parser) nameOrder() {
	p.mark('=')
	p.names(func([]byte) {})
}

// names reads one string, or a list of at least one.
func (p *parser) names(check func(name []byte)) {
	one := func() {
		name, size := p.quoted("a name")
		check(name)
		p.skip(size)
	}
	if !p.accept('[') {
		one()
		return
	}
	p.skipLines()
	for more := true; more; more = p.nextItem(']') {
		one()
	}
}
