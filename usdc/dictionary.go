package usdc

import (
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// searchDictionary reads a count and that many keys with their values, and leaves r after them.
func (c *crate) searchDictionary(r *cursor, role usdlayer.Role) {
	const entryBytes = 4 + 8 + 8
	var times usdlayer.ClipTimes
	var template []byte
	for n := r.count(entryBytes); n > 0 && c.spend(entryBytes); n-- {
		key, v := c.string(r.uint32()), r.nested()
		inClipSet := role == usdlayer.ClipSet && v.isScalar()
		switch {
		case role == usdlayer.AssetInfo && string(key) == usdlayer.IdentifierKey:
			continue
		case inClipSet && string(key) == usdlayer.TemplateKey && v.kind() == kindString:
			template = c.string(v.inline())
			continue
		case inClipSet && string(key) == usdlayer.TemplateKey && v.kind() == kindToken:
			template = c.token(v.inline())
			continue
		case inClipSet && v.kind() == kindDouble:
			times.Set(key, c.double(v))
		case role == usdlayer.Variables:
			if variable := c.variable(v); c.err == nil {
				c.exceed(c.at, c.found.SetVariable(string(key), variable))
			}
		}
		c.searchValue(visit{value: v, role: role.Inner()})
	}
	if len(template) > 0 {
		c.keep(item{kind: asset.ClipTemplate, text: template, clip: times.Range()})
	}
}

// double decodes a double, which is inline when a float holds it exactly.
func (c *crate) double(v value) float64 {
	if v.isInline() {
		return float64(math.Float32frombits(v.inline()))
	}
	r := c.cursorAt(v.offset())
	return math.Float64frombits(r.uint64())
}
