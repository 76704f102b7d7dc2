package usda

import (
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// arcMetadata reads one of a prim's lists of composition arcs, and reports whether there was one.
func (p *parser) arcMetadata(word []byte, on holder, op listOp) bool {
	switch {
	case on != onPrim:
		return false
	case string(word) == "references":
		p.assign(word)
		p.arcs(asset.Reference, op)
	case string(word) == "payload":
		p.assign(word)
		p.arcs(asset.Payload, op)
	case string(word) == "inherits", string(word) == "specializes":
		p.assign(word)
		p.pathList(classPath, op)
	case string(word) == "variantSets":
		p.assign(word)
		p.variantSetNames()
	default:
		return false
	}
	return true
}

func (p *parser) arcs(kind asset.Kind, op listOp) {
	from := p.refCount()
	p.muted = !op.adds()
	p.editedList(op, func() key { return p.arc(kind) })
	p.muted = false
	p.settleList(keyOf([]byte(kind)).with(partArcs), op, from)
}

// arc reads one reference or payload, and returns a key for editedList.
func (p *parser) arc(kind asset.Kind) (identity key) {
	if p.peek() != '<' {
		path, size := p.assetPath()
		if len(path) == 0 {
			p.failf("a %s may not have an empty asset path; for one within this layer, give only the prim path", kind)
		}
		p.depend(kind, path)
		identity = keyOf(path)
		p.skip(size)
		p.skipInline()
	}
	if p.peek() == '<' {
		identity = identity.with(p.path(arcPath))
		p.skipInline()
	}
	offset, scale, hasData := 0.0, 1.0, false
	if p.peek() == '(' {
		offset, scale, hasData = p.arcParameters(kind)
	}
	if hasData {
		return 0
	}
	return identity.with(key(math.Float64bits(offset))).with(key(math.Float64bits(scale)))
}

func (p *parser) arcParameters(kind asset.Kind) (offset, scale float64, hasData bool) {
	scale = 1
	for more := p.open('(', ')'); more; more = p.nextStatement(')') {
		switch word := p.word(); {
		case string(word) == "offset":
			p.assign(word)
			offset = toFloat(p.expectNumber())
		case string(word) == "scale":
			p.assign(word)
			scale = toFloat(p.expectNumber())
		case kind != asset.Reference:
			p.expected("offset, scale or )")
		case string(word) == "customData":
			p.assign(word)
			p.dictionary(usdlayer.Plain)
			hasData = true
		default:
			p.expected("offset, scale, customData or )")
		}
	}
	return offset, scale, hasData
}

func (p *parser) sublayers() {
	from := p.refCount()
	for more := p.open('[', ']'); more; more = p.nextItem(']') {
		path, size := p.assetPath()
		p.depend(asset.Sublayer, path)
		p.skip(size)
		if p.skipInline(); p.peek() == '(' {
			p.arcParameters(asset.Sublayer)
		}
	}
	// An empty list leaves an earlier one in place.
	if p.refCount() > from {
		p.settle(partDefault, from)
	}
}

func (p *parser) relocates() {
	for more := p.open('{', '}'); more; more = p.nextItem('}') {
		p.path(relocationSource)
		p.mark(':')
		p.path(relocationTarget)
	}
}

func (p *parser) variantSetNames() {
	p.scopes.push()
	p.names(func(name []byte) {
		p.checkVariantName(name)
		if !p.scopes.top().isNew(keyOf(name)) {
			p.failf("%s is already in this list", usdlayer.Quote(name))
		}
	})
	p.scopes.pop()
}
