package usdc

// value is the eight bytes that stand for any value: four flags, a type, and 48 bits that are the value itself or
// its offset.
type value uint64

func (v value) isArray() bool      { return v&(1<<63) != 0 }
func (v value) isInline() bool     { return v&(1<<62) != 0 }
func (v value) isCompressed() bool { return v&(1<<61) != 0 }
func (v value) isArrayEdit() bool  { return v&(1<<60) != 0 }
func (v value) isScalar() bool     { return !v.isArray() && !v.isArrayEdit() }
func (v value) kind() valueKind    { return valueKind(v >> 48) }
func (v value) offset() int64      { return int64(v & (1<<48 - 1)) }
func (v value) inline() uint32     { return uint32(v) }

type valueKind uint8

// The types that the reader looks into. Those between are numbers, or lists of names and prim paths.
const (
	kindBool               valueKind = 1
	kindUChar              valueKind = 2
	kindInt                valueKind = 3
	kindUInt               valueKind = 4
	kindInt64              valueKind = 5
	kindUInt64             valueKind = 6
	kindHalf               valueKind = 7
	kindFloat              valueKind = 8
	kindDouble             valueKind = 9
	kindString             valueKind = 10
	kindToken              valueKind = 11
	kindAsset              valueKind = 12
	kindDouble2            valueKind = 19
	kindDouble3            valueKind = 23 // then float3 and half3
	kindInt3               valueKind = 26
	kindDictionary         valueKind = 31
	kindStringListOp       valueKind = 33
	kindPathListOp         valueKind = 34
	kindReferenceListOp    valueKind = 35
	kindSelections         valueKind = 45
	kindTimeSamples        valueKind = 46
	kindPayload            valueKind = 47
	kindStringVector       valueKind = 50
	kindNested             valueKind = 52
	kindUnregistered       valueKind = 53
	kindUnregisteredListOp valueKind = 54
	kindPayloadListOp      valueKind = 55
	kindRelocates          valueKind = 58
	kindSpline             valueKind = 59
	kindLast               valueKind = 61 // duration
)

// mayHoldText is also true of a type that we do not know, which must not pass unnoticed.
func (k valueKind) mayHoldText() bool {
	const kinds = 1<<kindString | 1<<kindToken | 1<<kindAsset | 1<<kindDictionary | 1<<kindReferenceListOp |
		1<<kindTimeSamples | 1<<kindPayload | 1<<kindStringVector | 1<<kindNested | 1<<kindUnregistered |
		1<<kindUnregisteredListOp | 1<<kindPayloadListOp | 1<<kindSpline
	return k > kindLast || uint64(kinds)>>k&1 != 0
}

func (k valueKind) isNumeric() bool { return kindBool <= k && k < kindDictionary && !k.mayHoldText() }

// nested reads a value that stands within another.
func (r *cursor) nested() value {
	r.jump()
	return value(r.uint64())
}

// openArray returns a cursor at an array's items, and their number as the file states it.
func (c *crate) openArray(v value) (r cursor, count uint64) {
	r = c.cursorAt(v.offset())
	switch {
	case v.offset() == 0:
		return r, 0
	case c.minor < 5:
		r.uint32() // the rank, which was always 1
		fallthrough
	case c.minor < 7:
		count = uint64(r.uint32())
	default:
		count = r.uint64()
	}
	return r, count
}
