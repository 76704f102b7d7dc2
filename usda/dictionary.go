package usda

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

func (p *parser) dictionary(role usdlayer.Role) { p.entries(role, nil) }

// entries reads a dictionary, which fills set if it is a clip set.
func (p *parser) entries(role usdlayer.Role, set *asset.ClipSet) {
	if !p.enter() {
		return
	}
	p.scopes.push()
	for more := p.open('{', '}'); more; more = p.nextStatement('}') {
		p.dictionaryEntry(role, set)
	}
	p.scopes.pop()
	p.leave()
}

func (p *parser) dictionaryEntry(role usdlayer.Role, set *asset.ClipSet) {
	t := p.entryType()
	text, size := p.entryKey()
	entry, name := keyOf(text), ""
	if role != usdlayer.Plain {
		name = string(text)
	}
	if role != usdlayer.Selections {
		p.offer(text)
	}
	var clipKey usdlayer.ClipKey
	switch role {
	case usdlayer.Clips:
		p.replaceClipSet(entry, name)
	case usdlayer.ClipSet:
		clipKey = usdlayer.ClipKeyNamed(text)
	}
	p.skip(size)
	p.mark('=')

	from, wasMuted := p.refCount(), p.muted
	isIdentifier := role == usdlayer.AssetInfo && name == usdlayer.IdentifierKey
	isListed := isIdentifier && p.found.Layer.Details != nil && t == valueType{kind: kindAsset} && p.peek() == '@'
	p.muted = wasMuted || isIdentifier && !isListed
	switch {
	case isListed:
		p.identifierEntry()
	case role == usdlayer.CustomData:
		p.customEntry(name, t)
	case role == usdlayer.Selections:
		p.selection(name, t)
	case role == usdlayer.Variables:
		p.variable(name, t)
	case clipKey.Field != 0:
		p.clipSetEntry(set, clipKey, t)
	case t.kind == kindDictionary && role == usdlayer.Clips:
		p.clipSet(name)
	case t.kind == kindDictionary:
		p.dictionary(usdlayer.Plain)
	default:
		p.value(t)
	}
	p.muted = wasMuted
	p.settle(entry, from)
}

func (p *parser) entryType() valueType {
	if p.acceptWord("dictionary") {
		p.space("a key")
		return valueType{kind: kindDictionary}
	}
	if typeNamed(p.identifier()).kind == kindUnknown {
		p.expected("the type of a dictionary entry, such as string, or }")
	}
	t, _ := p.typeName(p.word())
	return t
}

func (p *parser) entryKey() (text []byte, size int) {
	if isQuote(p.peek()) {
		return p.quoted("")
	}
	if text = p.word(); len(text) == 0 {
		p.expected("a key")
	}
	return textenc.Repair(text), len(text)
}

func (p *parser) selection(set string, t valueType) {
	if t != (valueType{kind: kindString}) {
		p.failf("a variant selection must have the type string")
	}
	name, size := p.quoted("a variant name")
	if isExpression := len(name) >= 2 && name[0] == '`' && name[len(name)-1] == '`'; !isExpression {
		p.checkVariantName(name)
	}
	arc := p.arcHere(asset.Selection, opExplicit)
	arc.Path, arc.Target = set, p.outlined(name)
	p.noteArc(arc)
	p.skip(size)
}

func (p *parser) variable(name string, t valueType) {
	var value any = asset.Unsupported{}
	switch {
	case t.kind == kindDictionary:
		p.dictionary(usdlayer.Plain)
	case t.kind == kindString:
		value = variableOf[string](p, t)
	case t.kind == kindBool:
		value = variableOf[bool](p, t)
	case t.width == 0 && (t.kind == kindInt || t.kind == kindInt64):
		value = variableOf[int64](p, t)
	default:
		p.value(t)
	}
	if p.ok() {
		p.exceed(p.found.SetVariable(name, value))
	}
}

// variableOf reads a value whose atoms have the type T, and returns a T or a []T.
func variableOf[T any](p *parser, t valueType) any {
	isPath := p.peek() == '<'
	atoms := p.capturedValue(t)
	switch {
	case isPath || !p.ok():
		return asset.Unsupported{}
	case !t.array:
		return atoms[0]
	}
	list := make([]T, len(atoms))
	for i, atom := range atoms {
		list[i] = atom.(T)
	}
	return list
}
