package usdc

import (
	"encoding/binary"
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

func (c *crate) readDetails() {
	details := c.found.Layer.Details
	for i := 0; details != nil && i < len(c.specTypes) && c.err == nil; i++ {
		node := c.pathNodes[c.specPaths[i]] - 1
		if node > 0 && (c.specTypes[i] != specPrim || c.nodeParents[node] != 0) {
			continue
		}
		for at := c.specFieldSets[i]; c.fieldSets[at] != endOfFieldSet && c.spend(1); at++ {
			field := int(c.fieldSets[at])
			name, v := c.token(uint32(c.fieldNames[field])), value(binary.LittleEndian.Uint64(c.fieldValues[8*field:]))
			if node == 0 {
				details.Keys[c.kept(name)] = true
			}
			switch {
			case !v.isScalar():
			case node == 0 && string(name) == "customLayerData" && v.kind() == kindDictionary:
				details.CustomData = c.customData(v, true)
			case node > 0 && string(name) == "typeName" && v.kind() == kindToken && len(c.token(v.inline())) > 0:
				details.Types[c.kept(c.token(uint32(c.nodeNames[node])))] = c.kept(c.token(v.inline()))
			}
		}
	}
}

func (c *crate) kept(text []byte) string {
	if c.exceed(c.at, c.found.Charge(usdlayer.MapEntryBytes+len(text))); c.err != nil {
		return ""
	}
	return string(text)
}

func (c *crate) customData(dictionary value, isTop bool) map[string]any {
	entries := map[string]any{}
	if dictionary.isInline() { // an empty one
		return entries
	}
	r := c.cursorAt(dictionary.offset())
	for n := r.count(dictionaryEntryBytes); n > 0 && c.err == nil; n-- {
		if name, v := c.kept(c.string(r.uint32())), r.nested(); isTop && v.isScalar() && v.kind() == kindDictionary {
			entries[name] = c.customData(v, false)
		} else {
			entries[name] = c.customValue(v)
		}
	}
	return entries
}

func (c *crate) customValue(v value) any {
	switch kind := v.kind(); {
	case v.isArrayEdit():
	case v.isArray():
		if kindUChar <= kind && kind <= kindDouble {
			if r, count := c.openArray(v); count == 3 {
				return [3]float64{r.number(kind), r.number(kind), r.number(kind)}
			}
		}
	case kindDouble3 <= kind && kind <= kindInt3 && v.isInline(): // small whole numbers, a byte each
		return [3]float64{float64(int8(v)), float64(int8(v >> 8)), float64(int8(v >> 16))}
	case kindDouble3 <= kind && kind <= kindInt3:
		r, part := c.cursorAt(v.offset()), [...]valueKind{kindDouble, kindFloat, kindHalf, kindInt}[kind-kindDouble3]
		return [3]float64{r.number(part), r.number(part), r.number(part)}
	case kind == kindToken:
		return c.kept(c.token(v.inline()))
	case kind == kindString, kind == kindBool, kind == kindInt, kind == kindInt64:
		return c.variable(v)
	case kind == kindUInt64 && !v.isInline():
		r := c.cursorAt(v.offset())
		return int64(min(r.uint64(), math.MaxInt64))
	case kind == kindUChar, kind == kindUInt, kind == kindUInt64:
		return int64(v.inline())
	case kind == kindHalf:
		return half(uint16(v))
	case kind == kindFloat, kind == kindDouble:
		return c.double(v)
	}
	return asset.Unsupported{}
}

// number reads one number of a type from kindUChar to kindDouble.
func (r *cursor) number(kind valueKind) float64 {
	switch kind {
	case kindUChar:
		return float64(r.uint8())
	case kindInt:
		return float64(int32(r.uint32()))
	case kindUInt:
		return float64(r.uint32())
	case kindInt64:
		return float64(int64(r.uint64()))
	case kindUInt64:
		return float64(r.uint64())
	case kindHalf:
		return half(binary.LittleEndian.Uint16(r.next(2)))
	case kindFloat:
		return float64(math.Float32frombits(r.uint32()))
	default:
		return math.Float64frombits(r.uint64())
	}
}

// half decodes a finite 16-bit float.
func half(bits uint16) float64 {
	fraction, exponent := float64(bits&0x3ff), int(bits>>10&0x1f)
	if exponent > 0 {
		fraction += 0x400
	}
	return math.Copysign(math.Ldexp(fraction, max(exponent, 1)-25), float64(int16(bits)))
}
