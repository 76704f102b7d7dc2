package usdlayer

import (
	"math"

	"github.com/usdreach/usdreach/asset"
)

// Role says what the keys of a dictionary mean.
type Role uint8

// The dictionaries that a reader must tell apart.
const (
	Plain      Role = iota
	AssetInfo       // on a prim: its identifier is a label, not a dependency
	Clips           // on a prim: each entry is a ClipSet
	ClipSet         // may hold a template and its range
	Variables       // on the layer: expression variables
	Selections      // on a prim: the chosen variants
)

// Keys with a meaning.
const (
	IdentifierKey = "identifier"
	TemplateKey   = "templateAssetPath"
)

// Inner returns the role of a dictionary that stands in one of role r.
func (r Role) Inner() Role {
	if r == Clips {
		return ClipSet
	}
	return Plain
}

// ClipTimes gathers the range of a clip set, whose keys come in any order.
type ClipTimes struct {
	span               asset.ClipRange
	start, end, stride bool
}

// Set notes an entry of type double. Keys that are no part of the range are ignored.
func (c *ClipTimes) Set(key []byte, value float64) {
	switch string(key) {
	case "templateStartTime":
		c.span.Start, c.start = value, true
	case "templateEndTime":
		c.span.End, c.end = value, true
	case "templateStride":
		c.span.Stride, c.stride = value, true
	}
}

// Range returns the range, or nil unless all three parts are there and finite.
func (c *ClipTimes) Range() *asset.ClipRange {
	span := c.span
	finite := math.Abs(span.Start)+math.Abs(span.End)+math.Abs(span.Stride) < math.Inf(1)
	if !c.start || !c.end || !c.stride || !finite {
		return nil
	}
	return &span
}
