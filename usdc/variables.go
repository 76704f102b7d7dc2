package usdc

import "github.com/usdreach/usdreach/asset"

// variable decodes the value of an expression variable.
func (c *crate) variable(v value) any {
	switch kind := v.kind(); {
	case v.isArrayEdit():
	case kind == kindString && v.isArray():
		return variableList(c, v, 4, func(r *cursor) string { return c.keptString(r.uint32()) })
	case kind == kindString:
		return c.keptString(v.inline())
	case kind == kindBool && v.isArray():
		return variableList(c, v, 1, func(r *cursor) bool { return r.uint8() != 0 })
	case kind == kindBool:
		return uint8(v.inline()) != 0
	case kind == kindInt && v.isArray():
		return integerList(c, v, 4, func(r *cursor) int32 { return int32(r.uint32()) })
	case kind == kindInt64 && v.isArray():
		return integerList(c, v, 8, func(r *cursor) int64 { return int64(r.uint64()) })
	case kind == kindInt, kind == kindInt64 && v.isInline():
		return int64(int32(v.inline()))
	case kind == kindInt64:
		r := c.cursorAt(v.offset())
		return int64(r.uint64())
	}
	return asset.Unsupported{}
}

func (c *crate) keptString(index uint32) string {
	text := c.string(index)
	c.exceed(c.at, c.found.Charge(len(text)))
	return string(text)
}

// chargeList counts a list of variables against MaxKeptBytes, and reports whether to go on.
func (c *crate) chargeList(count int64) bool {
	const itemBytes = 16
	c.exceed(c.at, c.found.Charge(int(min(count, MaxKeptBytes/itemBytes+1))*itemBytes))
	return c.err == nil
}

func variableList[T any](c *crate, v value, itemBytes int64, read func(*cursor) T) []T {
	r, stated := c.openArray(v)
	count := r.fitting(stated, itemBytes)
	if !c.chargeList(count) {
		return nil
	}
	list := make([]T, count)
	for i := 0; i < len(list) && c.err == nil; i++ {
		list[i] = read(&r)
	}
	return list
}

func integerList[T int32 | int64](c *crate, v value, itemBytes int64, read func(*cursor) T) []int64 {
	const fewestCompressed = 16
	var narrow []T
	if r, count := c.openArray(v); c.minor >= 5 && v.isCompressed() && count >= fewestCompressed {
		narrow = compressedIntegers(c, &r, narrow, count)
		if !c.chargeList(int64(len(narrow))) {
			return nil
		}
	} else {
		narrow = variableList(c, v, itemBytes, read)
	}
	list := make([]int64, len(narrow))
	for i, n := range narrow {
		list[i] = int64(n)
	}
	return list
}
