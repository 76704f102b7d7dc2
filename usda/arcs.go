package usda

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/usdlayer"
)

// arcMetadata reads one of a prim's lists of composition arcs, and reports whether there was one.
func (p *parser) arcMetadata(on holder, op listOp) bool {
	switch {
	case on != onPrim:
		return false
	case p.key("references"):
		p.arcs(asset.Reference, op)
	case p.key("payload"):
		p.arcs(asset.Payload, op)
	case p.key("inherits"), p.key("specializes"):
		p.pathList(classPath, op)
	case p.key("variantSets"):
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
	if !p.mayReplace(from) {
		return
	}
	// A list is either explicit or edited: a statement of one sort clears those of the other.
	list := keyOf([]byte("@" + kind))
	for other := range opCount {
		if (other == opExplicit) != (op == opExplicit) {
			p.settle(list.with(key(other)), p.refCount())
		}
	}
	p.settle(list.with(key(op)), from)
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
	if p.peek() != '(' {
		return identity
	}
	p.arcParameters(kind)
	return 0
}

func (p *parser) arcParameters(kind asset.Kind) {
	p.scopes.push()
	for more := p.open('(', ')'); more; more = p.nextStatement(')') {
		switch from := p.refCount(); {
		case p.key("offset"), p.key("scale"):
			p.expectNumber()
		case kind != asset.Reference:
			p.expected("offset, scale or )")
		case p.key("customData"):
			p.dictionary(usdlayer.Plain)
			p.settle(partDefault, from)
		default:
			p.expected("offset, scale, customData or )")
		}
	}
	p.scopes.pop()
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
