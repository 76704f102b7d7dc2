package usdc

import (
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

const dictionaryEntryBytes = 4 + 8 + 8

// searchDictionary reads a count and that many keys with their values, and leaves r after them.
func (c *crate) searchDictionary(r *cursor, role usdlayer.Role) {
	if role == usdlayer.ClipSet {
		c.searchClipSet(r)
		return
	}
	for n := r.count(dictionaryEntryBytes); n > 0 && c.spend(dictionaryEntryBytes); n-- {
		key, v := c.entryKey(r), r.nested()
		in, from := visit{value: v}, len(c.refs)
		switch {
		case role == usdlayer.AssetInfo && string(key) == usdlayer.IdentifierKey:
			if c.found.Layer.Details != nil && v.isScalar() && v.kind() == kindAsset {
				c.depend(asset.Identifier, c.token(v.inline()))
			}
			continue
		case role == usdlayer.Clips:
			in.role = usdlayer.ClipSet
		case role == usdlayer.Variables:
			if variable := c.variable(v); c.err == nil {
				c.exceed(c.at, c.found.SetVariable(string(key), variable))
			}
		}
		c.searchValue(in)
		if last := len(c.refs) - 1; role == usdlayer.Clips && last >= from && c.refs[last].set != nil {
			c.refs[last].text = key
		}
	}
}

func (c *crate) entryKey(r *cursor) []byte {
	token := c.stringToken(r.uint32())
	c.offerToken(token)
	return c.token(token)
}

// double decodes a double, which is inline when a float holds it exactly.
func (c *crate) double(v value) float64 {
	if v.isInline() {
		return float64(math.Float32frombits(v.inline()))
	}
	r := c.cursorAt(v.offset())
	return math.Float64frombits(r.uint64())
}
