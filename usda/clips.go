package usda

import (
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// clipSet reads one dictionary of a prim's clips.
func (p *parser) clipSet(name string) {
	at := p.here(asset.Asset, nil)
	set := asset.ClipSet{Site: at.Site, Name: name, Line: at.Line, Column: at.Column}
	p.entries(usdlayer.ClipSet, &set)
	if set.Has|set.Mistyped != 0 && p.ok() {
		p.exceed(p.found.AddClipSet(set))
	}
}

// replaceClipSet notes that an entry of a prim's clips begins, and withdraws an earlier one of its name.
func (p *parser) replaceClipSet(entry key, name string) {
	sets, entry := p.found.Layer.Clips, entry.with(partDeclaration)
	earlier := p.scopes.top().find(entry)
	if earlier == nil {
		p.scopes.top().add(entry, uint64(len(sets)))
		return
	}
	if int(*earlier) < len(sets) && sets[*earlier].Name == name {
		sets[*earlier] = asset.ClipSet{}
	}
	*earlier = uint64(len(sets))
}

func (p *parser) clipSetEntry(set *asset.ClipSet, key usdlayer.ClipKey, t valueType) {
	value := usdlayer.ClipValue{Refs: asset.Span{From: p.refCount()}}
	if p.peek() != '<' {
		value.Type = t.clipType()
	}
	switch isText := value.Type == "string" || value.Type == "token"; {
	case t.kind == kindDictionary:
		p.dictionary(usdlayer.Plain)
	case key.Field == asset.ClipTemplatePath && isText && isQuote(p.peek()):
		template, size := p.quoted("")
		p.depend(asset.ClipTemplate, template)
		p.skip(size)
	case isText, value.Type == "double":
		if atoms := p.capturedValue(t); len(atoms) == 1 {
			value.Text, _ = atoms[0].(string)
			value.Number, _ = atoms[0].(float64)
		}
	case value.Type == "double2[]":
		value.Pairs = p.pairs(t)
	default:
		p.assetCount = 0
		p.value(t)
		value.Count = p.assetCount
	}
	value.Refs.To = p.refCount()
	usdlayer.SetClipField(set, key, value)
}

// clipType spells the types that the fields of a clip set may have.
func (t valueType) clipType() string {
	switch t {
	case valueType{kind: kindAsset}:
		return "asset"
	case valueType{kind: kindAsset, array: true}:
		return "asset[]"
	case valueType{kind: kindString}:
		return "string"
	case valueType{kind: kindToken}:
		return "token"
	case valueType{kind: kindDouble}:
		return "double"
	case valueType{kind: kindDouble, width: 2, array: true}:
		return "double2[]"
	}
	return ""
}

// pairs reads a double2[]. It returns nil if there is no room for it.
func (p *parser) pairs(t valueType) [][2]float64 {
	numbers := p.numbersOf(t)
	if !p.found.RoomForPairs(int64(len(numbers) / 2)) {
		return nil
	}
	pairs := make([][2]float64, 0, len(numbers)/2)
	for pair := range slices.Chunk(numbers[:len(numbers)&^1], 2) {
		pairs = append(pairs, [2]float64(pair))
	}
	return pairs
}

// numbersOf reads a numeric value, and returns its atoms.
func (p *parser) numbersOf(t valueType) []float64 {
	p.capturing, p.numbers = true, make([]float64, 0, 16)
	p.value(t)
	numbers := p.numbers
	p.capturing, p.numbers = false, nil
	return numbers
}

// captureNumber keeps a floating-point atom. Those of pairs go unboxed, as a clip set may have millions.
func (p *parser) captureNumber(number float64) {
	if p.numbers == nil {
		p.capture(number, 0)
	} else if len(p.numbers) < 2*(usdlayer.MaxClipPairs+1) {
		p.numbers = append(p.numbers, number)
	}
}
