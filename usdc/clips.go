package usdc

import (
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// searchClipSet reads one dictionary of a prim's clips. The set itself follows its dependencies in c.refs, and its
// spans count back from there, so that they hold wherever the run is repeated.
func (c *crate) searchClipSet(r *cursor) {
	var set asset.ClipSet
	for n := r.count(dictionaryEntryBytes); n > 0 && c.spend(dictionaryEntryBytes); n-- {
		name, v := c.entryKey(r), r.nested()
		key, from := usdlayer.ClipKeyNamed(name), len(c.refs)
		if key.Field == 0 {
			c.searchValue(visit{value: v})
			continue
		}
		value := c.clipValue(key, v)
		value.Refs = asset.Span{From: from, To: len(c.refs)}
		usdlayer.SetClipField(&set, key, value)
	}
	if set.Has|set.Mistyped != 0 {
		const ownBytes = 224
		c.reserve(1, ownBytes+int64(len(set.PrimPath)))
		usdlayer.MoveSpans(&set, func(index int) int { return index - len(c.refs) })
		c.keep(item{set: &set})
	}
}

func (c *crate) clipValue(key usdlayer.ClipKey, v value) (value usdlayer.ClipValue) {
	var text []byte
	switch kind := v.kind(); {
	case v.isArrayEdit():
	case kind == kindAsset && v.isArray():
		r, count := c.openArray(v)
		value.Type, value.Count = "asset[]", int(r.fitting(count, 4))
	case kind == kindDouble2 && v.isArray():
		value.Type, value.Pairs = "double2[]", c.pairs(v)
	case v.isArray():
	case kind == kindAsset:
		value.Type = "asset"
	case kind == kindDouble:
		value.Type, value.Number = "double", c.double(v)
	case kind == kindString:
		value.Type, text = "string", c.string(v.inline())
	case kind == kindToken:
		value.Type, text = "token", c.token(v.inline())
	}
	if key.Field == asset.ClipTemplatePath && text != nil {
		c.depend(asset.ClipTemplate, text)
		return value
	}
	if key.Field == asset.ClipPrimPath {
		value.Text = string(text)
	}
	c.searchValue(visit{value: v})
	return value
}

// pairs decodes a double2[], once. It returns nil if there is no room for it.
func (c *crate) pairs(v value) [][2]float64 {
	if pairs, seen := c.knownPairs[v]; seen {
		return pairs
	}
	r, stated := c.openArray(v)
	count := r.fitting(stated, 16)
	if !c.found.RoomForPairs(count) || !c.reserve(1, knownEntryBytes) {
		return nil
	}
	pairs := make([][2]float64, count)
	for i := range pairs {
		pairs[i] = [2]float64{math.Float64frombits(r.uint64()), math.Float64frombits(r.uint64())}
	}
	if c.knownPairs == nil {
		c.knownPairs = map[value][][2]float64{}
	}
	c.knownPairs[v] = pairs
	return pairs
}

// reportClipSet adds a set to the layer, whose last Refs are the set's own.
func (c *crate) reportClipSet(found item, site string) {
	set := *found.set
	set.Site, set.Name = site, c.found.String(found.text)
	usdlayer.MoveSpans(&set, func(index int) int { return index + len(c.found.Layer.Refs) })
	c.exceed(0, c.found.AddClipSet(set))
}
