package usda

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// customData reads customLayerData, or a dictionary in it.
func (p *parser) customData() map[string]any {
	outer, own := p.customEntries, map[string]any{}
	p.customEntries = own
	p.dictionary(usdlayer.CustomData)
	p.customEntries = outer
	return own
}

func (p *parser) customEntry(name string, t valueType) {
	var value any = asset.Unsupported{}
	switch {
	case t.kind == kindDictionary && p.depth == 1:
		value = p.customData()
	case t.kind == kindDictionary:
		p.dictionary(usdlayer.Plain)
	case t.kind == kindAsset, t.rows > 0, t.array && (t.width > 0 || !t.kind.isNumeric()):
		p.value(t)
	case t.array || t.width > 0:
		value = p.threeNumbers(t)
	default:
		if atoms := p.capturedValue(t); len(atoms) == 1 {
			value = atoms[0]
		}
	}
	p.customEntries[name] = value
	p.exceed(p.found.Charge(usdlayer.MapEntryBytes + len(name)))
}

func (p *parser) threeNumbers(t valueType) any {
	if t.kind == kindBool {
		p.value(t)
		return asset.Unsupported{}
	}
	if numbers := p.numbersOf(t); len(numbers) == 3 {
		return [3]float64(numbers)
	}
	return asset.Unsupported{}
}

func (p *parser) identifierEntry() {
	path, size := p.assetPath()
	p.depend(asset.Identifier, path)
	p.skip(size)
}
