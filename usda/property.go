package usda

import (
	"math"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// property reads a statement that starts with word: an attribute, a relationship or a reorder.
func (p *parser) property(word []byte) {
	op, start := listOpNamed(word), p.slid+int64(p.pos)
	if op != opExplicit {
		word = p.nextWord(word, "a property")
		if op == opReorder && (string(word) == "nameChildren" || string(word) == "properties") {
			p.skip(len(word))
			p.nameOrder()
			return
		}
	}
	if string(word) == "custom" {
		word = p.nextWord(word, "a type")
	}
	prim := len(p.site)
	switch string(word) {
	case "varying":
		if word = p.nextWord(word, "rel"); string(word) != "rel" {
			p.expected("rel")
		}
		p.skip(len(word))
		p.relationship(op, true)
	case "rel":
		p.skip(len(word))
		p.relationship(op, false)
	case "uniform", "config":
		p.attribute(p.nextWord(word, "a type"), op, true, start)
	default:
		p.attribute(word, op, false, start)
	}
	p.site = p.site[:prim]
}

// enterProperty puts the property's name, which comes next, in the site. It does not consume it.
func (p *parser) enterProperty() (name []byte) {
	name = p.propertyName()
	if len(name) == 0 {
		p.expected("the property's name")
	}
	p.site = append(p.site, '.')
	if p.encoding == "" {
		p.extendSite(name)
	} else {
		p.extendSite(textenc.Repair(name))
	}
	return name
}

// uniformRel is the declaration of a relationship that is not marked as varying.
const uniformRel key = 1

// declare returns how a property was first declared in this prim, which may be now.
func (p *parser) declare(property, spelling key) key {
	if earlier := p.scopes.top().find(property.with(partDeclaration)); earlier != nil {
		return key(*earlier)
	}
	p.scopes.top().add(property.with(partDeclaration), uint64(spelling))
	return spelling
}

// attribute reads an attribute from its type on, whose first word is given. Its statement began at start.
func (p *parser) attribute(word []byte, op listOp, uniform bool, start int64) {
	d := declaration{uniform: uniform}
	if d.t, d.spelling = p.typeName(word); uniform {
		d.spelling = ^d.spelling
	}
	name := p.enterProperty()
	d.property = keyOf(name)
	p.declareAttribute(&d, name, 0)
	if p.skip(len(name)); op == opExplicit {
		p.remember(&d, start, len(name))
	}
	p.attributeBody(d.t, op, d.property)
}

// declareAttribute refuses a second declaration that differs. The name stands offset bytes ahead.
func (p *parser) declareAttribute(d *declaration, name []byte, offset int) {
	if earlier := p.declare(d.property, d.spelling); earlier != d.spelling && (earlier != uniformRel || !d.uniform) {
		p.skip(offset)
		p.failf("%s is already declared with another type or variability", usdlayer.Quote(name))
	}
}

// attributeBody reads what follows an attribute's name.
func (p *parser) attributeBody(t valueType, op listOp, property key) {
	p.skipInline()
	next := p.peek()
	if next == '.' {
		p.skip(1)
		p.skipInline()
		p.attributeAspect(t, op, property)
		return
	}
	if op != opExplicit {
		p.expected(".connect, as only connections can be list-edited")
	}
	if next == '=' {
		p.skip(1)
		p.skipInline()
		from := p.refCount()
		if p.peek() != 'A' || !p.acceptWord("AnimationBlock") {
			p.attributeValue(t)
		}
		p.settle(property.with(partDefault), from)
		p.skipInline()
	}
	if p.peek() == '(' {
		p.metadata(onAttribute, property)
	}
}

// attributeAspect reads what follows the dot after an attribute's name.
func (p *parser) attributeAspect(t valueType, op listOp, property key) {
	from := p.refCount()
	switch {
	case p.acceptWord("connect"):
		p.mark('=')
		p.pathList(connectionPath, op)
	case op != opExplicit:
		p.expected("connect, as only connections can be list-edited")
	case p.acceptWord("timeSamples"):
		p.mark('=')
		p.timeSamples(t)
		p.settle(property.with(partSamples), from)
	case p.acceptWord("spline"):
		p.mark('=')
		p.spline(t)
		p.settle(property.with(partSpline), from)
	default:
		p.expected("connect, timeSamples or spline")
	}
}

func (p *parser) attributeValue(t valueType) {
	switch c := p.peek(); {
	case c == 'N' && p.acceptWord("None"):
	case c == 'e' && p.acceptWord("edit"):
		p.arrayEdit(t)
	default:
		p.value(t)
	}
}

func (p *parser) timeSamples(t valueType) {
	p.scopes.push()
	mayHoldPaths := t.kind == kindAsset || t.kind == kindUnknown
	sawValue := false
	for more := p.open('{', '}'); more; more = p.nextItem('}') {
		var time key
		if number := p.expectNumber(); mayHoldPaths {
			time = key(math.Float64bits(toFloat(number)))
		}
		p.mark(':')
		if t.kind == kindUnknown && p.peek() != '<' && string(p.word()) != "None" {
			if sawValue {
				p.failf("OpenUSD does not know this attribute's type, so it cannot read its time samples")
			}
			sawValue = true
		}
		from := p.refCount()
		p.attributeValue(t)
		p.settle(time, from)
	}
	p.scopes.pop()
}

func (p *parser) relationship(op listOp, varying bool) {
	p.space("the relationship's name")
	name := p.enterProperty()
	property := keyOf(name)
	if !varying {
		p.declare(property, uniformRel)
	}
	p.skip(len(name))
	p.skipInline()
	switch {
	case op == opExplicit && p.accept('.'):
		if p.skipInline(); !p.acceptWord("default") {
			p.expected("default")
		}
		p.mark('=')
		p.path(anyPath)
		return
	case op == opExplicit && p.accept('['):
		p.skipInline()
		p.path(anyPath)
		p.mark(']')
		return
	case p.accept('='):
		p.skipInline()
		p.pathList(targetPath, op)
		p.skipInline()
	}
	if op == opExplicit && p.peek() == '(' {
		p.metadata(onRelationship, property)
	}
}
