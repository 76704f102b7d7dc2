package usda

import (
	"math"
	"strings"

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
	case string(word) == "inherits":
		p.assign(word)
		p.arcList(asset.Inherit, op, p.class)
	case string(word) == "specializes":
		p.assign(word)
		p.arcList(asset.Specialize, op, p.class)
	case string(word) == "variantSets":
		p.assign(word)
		p.variantSetNames(op)
	default:
		return false
	}
	return true
}

func (p *parser) arcs(kind asset.Kind, op listOp) {
	from := p.refCount()
	p.muted = !op.adds()
	p.arcList(kind, op, func(arc *asset.Arc) key { return p.arc(kind, arc) })
	p.muted = false
	p.settleList(keyOf([]byte(kind)).with(partArcs), op, from)
}

// arc reads one reference or payload, and returns a key for editedList.
func (p *parser) arc(kind asset.Kind, arc *asset.Arc) (identity key) {
	if p.peek() != '<' {
		path, size := p.assetPath()
		if len(path) == 0 {
			p.failf("a %s may not have an empty asset path; for one within this layer, give only the prim path", kind)
		}
		p.depend(kind, path)
		identity, arc.Path = keyOf(path), p.outlined(path)
		p.skip(size)
		p.skipInline()
	}
	if p.peek() == '<' {
		identity = identity.with(p.path(arcPath))
		arc.Target = p.outlined(p.pathText)
		p.skipInline()
	}
	offset, scale, hasData := 0.0, 1.0, false
	if p.peek() == '(' {
		offset, scale, hasData = p.arcParameters(kind)
	}
	if arc.Offset, arc.Scale = offset, scale; hasData {
		return 0
	}
	return identity.with(key(math.Float64bits(offset))).with(key(math.Float64bits(scale)))
}

// class reads a path that a prim inherits or specializes, which may start at the prim.
func (p *parser) class(arc *asset.Arc) key {
	identity := p.path(classPath)
	if arc.Target = p.outlined(p.pathText); p.outline.Outline != nil && !strings.HasPrefix(arc.Target, "/") && p.outline.Spend(len(p.site)) {
		arc.Target = p.anchored(arc.Target)
	}
	return identity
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
	for more, first := p.open('[', ']'), true; more; more, first = p.nextItem(']'), false {
		if first {
			p.beginList(asset.Sublayer, opExplicit)
		}
		path, size := p.assetPath()
		p.depend(asset.Sublayer, path)
		arc := p.arcHere(asset.Sublayer, opExplicit)
		arc.Path = p.outlined(path)
		p.noteArc(arc)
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
	p.beginList(asset.Relocate, opExplicit)
	for more := p.open('{', '}'); more; more = p.nextItem('}') {
		arc := p.arcHere(asset.Relocate, opExplicit)
		p.path(relocationSource)
		arc.Path = p.outlined(p.pathText)
		p.mark(':')
		p.path(relocationTarget)
		arc.Target = p.outlined(p.pathText)
		p.noteArc(arc)
	}
}

func (p *parser) variantSetNames(op listOp) {
	p.scopes.push()
	p.beginList(asset.VariantSet, op)
	p.names(func(name []byte) {
		arc := p.arcHere(asset.VariantSet, op)
		arc.Path = p.outlined(name)
		p.noteArc(arc)
		p.checkVariantName(name)
		if !p.scopes.top().isNew(keyOf(name)) {
			p.failf("%s is already in this list", usdlayer.Quote(name))
		}
	})
	p.scopes.pop()
}
