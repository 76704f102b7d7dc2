package usda

import (
	"bytes"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// value reads a value of type t.
func (p *parser) value(t valueType) {
	switch c := p.peek(); {
	case c == '<': // OpenUSD takes a prim path for any type
		p.path(anyPath)
	case c == '[' && (t.array || t.kind == kindUnknown):
		p.skip(1)
		if p.skipInline(); !p.accept(']') {
			p.array(t)
		}
	case c == '[' && t.kind != kindDictionary:
		p.failf("this value is a list, but its type is not an array: the type may lack []")
	case t.array && t.kind != kindUnknown:
		p.expected("a list in [ ], as the type is an array")
	default:
		p.element(t)
	}
}

// array reads the rest of a list that is not empty.
func (p *parser) array(t valueType) {
	p.shape, p.leafDepth = p.shape[:0], 0
	p.list(t, 1)
}

// list reads what follows a [. OpenUSD flattens nested lists, provided that they are rectangular.
func (p *parser) list(t valueType, depth int) {
	if !p.enter() {
		return
	}
	p.skipLines()
	if p.peek() == ']' {
		p.failf("an empty list must be written [] on one line, and may not stand in a list or a list edit")
	}
	inBulk := depth == 1 && t.kind.isNumeric() && t.kind != kindUChar && t.rows == 0 && !p.capturing
	count, nextBulk := 0, 1
	for more := true; more; more = p.nextItem(']') {
		if inBulk && count >= nextBulk {
			if !p.skipPlainElements(t) {
				nextBulk = count + bulkPause
			}
			if !p.continues(']') {
				break
			}
		}
		if p.accept('[') {
			p.list(t, depth+1)
			inBulk = false
		} else {
			if p.leafDepth == 0 {
				p.leafDepth = depth
			} else if p.leafDepth != depth && t.kind != kindUnknown {
				p.failf("this array mixes values and lists")
			}
			p.element(t)
		}
		count++
	}
	if depth > 1 && t.kind != kindUnknown {
		p.checkRectangular(depth, count)
	}
	p.leave()
}

func (p *parser) checkRectangular(depth, count int) {
	for len(p.shape) <= depth {
		p.shape = append(p.shape, 0)
	}
	if p.shape[depth] != 0 && p.shape[depth] != count {
		p.failf("the lists in this array differ in length")
	}
	p.shape[depth] = count
}

// element reads one atom, tuple or matrix.
func (p *parser) element(t valueType) {
	switch {
	case t.kind == kindUnknown && p.peek() == '(':
		p.unknownTuple()
	case t.width == 0:
		p.atom(t.kind)
	default:
		p.tuple(t)
	}
}

func (p *parser) tuple(t valueType) {
	want, what := int(t.width), "numbers"
	if t.rows > 0 {
		want, what = int(t.rows), "rows"
	}
	if t.rows == 0 && !t.kind.isInteger() && !p.capturing && p.skipPlainTuple(want) {
		return
	}
	if !p.accept('(') {
		p.failf("expected %d %s in ( ), found %s", want, what, p.describeNext())
	}
	p.skipLines()
	count := 0
	for more := true; more; more = p.nextItem(')') {
		switch {
		case t.rows == 0:
			p.atom(t.kind)
			count++
		case p.peek() == '(':
			p.tuple(valueType{kind: t.kind, width: t.width})
			count++
		default: // OpenUSD lets stray values between a matrix's rows pass
			p.atom(kindUnknown)
		}
	}
	if count != want {
		p.failf("the tuple that ends here has %d %s, but its type needs %d", count, what, want)
	}
}

func (p *parser) unknownTuple() {
	if !p.enter() {
		return
	}
	p.skip(1)
	p.skipLines()
	for more := true; more; more = p.nextItem(')') {
		p.element(valueType{})
	}
	p.leave()
}

// atom reads a number, string, asset path or bare word.
func (p *parser) atom(kind valueKind) {
	switch c := p.peek(); {
	case c == '@' && (kind == kindAsset || kind == kindUnknown):
		path, size := p.assetPath()
		p.depend(asset.Asset, path)
		p.assetCount++
		p.skip(size)
	case isQuote(c):
		text, size := p.quoted("")
		p.stringAtom(kind, text)
		p.skip(size)
	default:
		if number := p.number(); len(number) > 0 {
			p.numberAtom(kind, number)
			p.skip(len(number))
			return
		}
		word := p.identifier()
		if len(word) == 0 || kind != kindUnknown && !p.spells(kind, word) {
			p.expected(kind.wanted())
		}
		p.skip(len(word))
	}
}

func (p *parser) numberAtom(kind valueKind, number []byte) {
	switch {
	case kind == kindUnknown:
	case !kind.isNumeric():
		p.expected(kind.wanted())
	case kind.isInteger() && !fits(number, kind):
		p.failf("%s is out of range for its integer type", usdlayer.Quote(number))
	case !p.capturing:
	case kind == kindBool:
		p.capture(toFloat(number) != 0, 0)
	case kind.isInteger() && p.numbers == nil:
		p.capture(toInteger(number), 0)
	default:
		p.captureNumber(toFloat(number))
	}
}

func (p *parser) stringAtom(kind valueKind, text []byte) {
	switch kind {
	case kindAsset:
		p.depend(asset.Asset, p.checkedAssetPath(text))
		p.assetCount++
	case kindString, kindToken, kindUnknown:
		p.offer(text)
		if p.capturing {
			p.capture(string(text), len(text))
		}
	case kindPathExpression, kindLabel:
	default:
		if !p.spells(kind, text) {
			p.expected(kind.wanted())
		}
	}
}

// spells reports whether a word or string stands for a value of a kind that is not text.
func (p *parser) spells(kind valueKind, text []byte) bool {
	is := func(word string) bool { return len(text) == len(word) && bytes.EqualFold(text, []byte(word)) }
	switch kind {
	case kindBool:
		value := is("true") || is("yes") || is("1")
		if p.capturing {
			p.capture(value, 0)
		}
		return value || is("false") || is("no") || is("0")
	case kindDouble, kindReal:
		if p.capturing {
			p.captureNumber(toFloat(text))
		}
		return string(text) == "inf" || string(text) == "-inf" || string(text) == "nan"
	}
	return false
}

func (p *parser) capture(value any, textBytes int) {
	const boxedBytes = 128 // with room for the list's growth
	p.captured = append(p.captured, value)
	p.exceed(p.found.Charge(boxedBytes + textBytes))
}

// capturedValue reads a value of type t, and returns its atoms.
func (p *parser) capturedValue(t valueType) []any {
	p.capturing, p.captured = true, p.captured[:0]
	p.value(t)
	p.capturing = false
	return p.captured
}
