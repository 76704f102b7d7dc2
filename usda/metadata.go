package usda

import "github.com/usdreach/usdreach/internal/format/usdlayer"

// metadata reads a block in parentheses. For a property, owner is its key in the prim's scope.
func (p *parser) metadata(on holder, owner key) {
	p.clipsFrom = len(p.found.Layer.Clips)
	if p.outline.Outline != nil {
		p.outline.arcsFrom = len(p.outline.Outline.Arcs)
	}
	for more := p.open('(', ')'); more; more = p.nextStatement(')') {
		if isQuote(p.peek()) {
			p.atom(kindString)
			continue
		}
		word := p.word()
		op := listOpNamed(word)
		if op != opExplicit {
			word = p.nextWord(word, "a metadata key")
		}
		if !p.arcMetadata(word, on, op) && (op != opExplicit || !p.keywordMetadata(word, on)) {
			p.keyedMetadata(word, on, op, owner)
		}
	}
}

// assign consumes word, which comes next, and the equals sign after it.
func (p *parser) assign(word []byte) {
	p.skip(len(word))
	p.mark('=')
}

// keywordMetadata reads an entry whose key is reserved and has its own syntax, and reports whether there was one.
func (p *parser) keywordMetadata(word []byte, on holder) bool {
	switch {
	case string(word) == "doc", on == onPrim && string(word) == "kind":
		p.assign(word)
		if !isQuote(p.peek()) {
			p.expected("a string in quotes")
		}
		p.atom(kindString)
	case on == onLayer && string(word) == "subLayers":
		p.assign(word)
		p.sublayers()
	case on == onLayer && string(word) == "relocates":
		p.assign(word)
		p.relocates()
	case on == onPrim && string(word) == "variants":
		p.assign(word)
		p.dictionary(usdlayer.Selections)
	case on == onPrim && (string(word) == "prefixSubstitutions" || string(word) == "suffixSubstitutions"):
		p.assign(word)
		p.substitutions()
	case on != onLayer && string(word) == "permission":
		p.assign(word)
		if !p.acceptAnyWord("public", "private") {
			p.expected("public or private")
		}
	case on != onLayer && string(word) == "symmetryFunction":
		p.assign(word)
		p.skip(len(p.identifier()))
	case on == onAttribute && string(word) == "displayUnit":
		p.assign(word)
		if !p.acceptAnyWord("mm", "cm", "dm", "m", "km", "in", "ft", "yd", "mi", "deg", "rad") {
			p.expected("a unit such as mm, in or deg")
		}
	default:
		return false
	}
	return true
}

func (p *parser) substitutions() {
	for more := p.open('{', '}'); more; more = p.nextItem('}') {
		_, size := p.quoted("a string")
		p.skip(size)
		p.mark(':')
		text, size := p.quoted("a string")
		p.offer(text)
		p.skip(size)
	}
}

// keyedMetadata reads an entry whose syntax follows from the type of its field, if it has one.
func (p *parser) keyedMetadata(name []byte, on holder, op listOp, owner key) {
	if op != opExplicit || on == onLayer || string(name) != "customData" && string(name) != "symmetryArguments" {
		name = p.identifierFrom(name)
	}
	if len(name) == 0 {
		p.expected("a metadata key that is allowed here, or )")
	} else if isInternalField(name, on) {
		p.failf("OpenUSD keeps the key %s for itself", usdlayer.Quote(name))
	}
	f, entry := fieldNamed(name, on), owner.with(keyOf(name))
	isFrameRate := on == onLayer && string(name) == "framesPerSecond"
	isDefaultPrim, isInstanceable := on == onLayer && string(name) == "defaultPrim", on == onPrim && string(name) == "instanceable"
	details, isCustomData := p.found.Layer.Details, on == onLayer && string(name) == "customLayerData"
	if details != nil && on == onLayer {
		details.Keys[string(name)] = true
		p.exceed(p.found.Charge(usdlayer.MapEntryBytes + len(name)))
	}
	p.assign(name)

	from, registered := p.refCount(), f.on != 0
	switch {
	case (!registered || f.listOp) && p.acceptWord("None"):
	case op != opExplicit:
		p.listEditedMetadata(f, op)
	case p.peek() == '{' && isCustomData && details != nil:
		details.CustomData = p.customData()
	case p.peek() == '{' && !f.listOp:
		switch layer := p.found.Layer; f.role {
		case usdlayer.Variables:
			layer.Variables = nil
		case usdlayer.Clips:
			layer.Clips = layer.Clips[:p.clipsFrom]
		}
		p.dictionary(f.role)
	case isDefaultPrim:
		p.defaultPrim(f.t)
	case isInstanceable && p.outline.Outline != nil:
		p.instanceable(f.t)
	default:
		if number := p.number(); isFrameRate && len(number) > 0 && !(toFloat(number) > 0) {
			p.failf("framesPerSecond must be above 0")
		}
		p.value(f.t)
	}
	switch {
	case registered:
		p.settle(entry, from)
	case op == opExplicit:
		p.settleList(entry, op, from)
	default: // whether this clears an explicit value depends on that value, so both count
		p.settle(entry.with(key(op)), from)
	}
}

func (p *parser) listEditedMetadata(f field, op listOp) {
	if f.on != 0 && !f.t.array {
		p.failf("this metadata is no list, so it cannot be list-edited")
	}
	p.expect('[', "None or a list in [ ]")
	// OpenUSD ignores the operation on a field that is a plain array.
	p.muted = f.on == 0 && !op.adds()
	p.array(f.t)
	p.muted = false
}
