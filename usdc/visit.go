package usdc

import (
	"fmt"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// visit is a value, and what the place where it stands makes of it.
type visit struct {
	value        value
	role         usdlayer.Role
	sublayers    bool // a list of strings is the layer's sublayers
	unregistered bool // a string is the source text of a value
}

// searchValue adds what a value holds to c.refs and c.mentions.
func (c *crate) searchValue(in visit) {
	switch v, kind := in.value, in.value.kind(); {
	case !kind.mayHoldText():
	case kind > kindLast:
		c.damaged(c.at, "a value has the unknown type %d", kind)
	case !v.isScalar():
		// Strings are searched even if no mention is wanted, so that the options never decide whether damage is seen.
		if kind == kindAsset || kind == kindString || kind == kindToken {
			c.searchOnce(visit{value: v})
		}
	case kind == kindAsset:
		c.depend(asset.Asset, c.token(v.inline()))
	case kind == kindToken:
		c.offerToken(v.inline())
	case kind == kindString && !in.unregistered:
		c.offerToken(c.stringToken(v.inline()))
	case c.depth == 0 && (kind == kindReferenceListOp || kind == kindPayloadListOp) && !v.isInline() && c.isOnePlainArc(v):
		c.searchContents(in)
	case kind == kindString || !v.isInline(): // of the rest, only empty ones are inline
		c.searchOnce(in)
	}
}

// searchOnce searches a value, or repeats what an earlier search of it found. Values that share their parts thus cost
// no more than they yield, and those that contain themselves are caught.
func (c *crate) searchOnce(in visit) {
	switch held, seen := c.known[in]; {
	case c.err != nil:
	case held == beingSearched:
		c.damaged(in.value.offset(), "a value contains itself")
	case seen:
		c.keep(c.refs[held.refsFrom:held.refsTo]...)
		c.keepMentions(c.mentions[held.mentionsFrom:held.mentionsTo]...)
	case c.depth == MaxDepth:
		c.exceed(in.value.offset(), fmt.Sprintf("values are nested more than %d deep", MaxDepth))
	case c.reserve(1, knownEntryBytes):
		outer := c.at
		c.known[in], held = beingSearched, c.begin()
		c.at, c.depth = in.value.offset(), c.depth+1
		c.searchContents(in)
		c.known[in] = c.end(held)
		c.at, c.depth = outer, c.depth-1
	}
}

const knownEntryBytes = 64

func (c *crate) searchContents(in visit) {
	r := c.cursorAt(in.value.offset())
	switch v, kind := in.value, in.value.kind(); {
	case v.isArrayEdit():
		c.searchEdit(v)
	case v.isArray():
		c.searchArray(v)
	case kind == kindString:
		c.searchSourceText(c.string(v.inline()))
	case kind == kindDictionary:
		c.searchDictionary(&r, in.role)
	case kind == kindTimeSamples:
		c.searchSamples(r)
	case kind == kindSpline:
		c.searchSpline(r)
	case kind == kindStringVector:
		c.searchSublayers(r, in.sublayers)
	case kind == kindPayload:
		c.depend(asset.Payload, c.string(r.uint32()))
	case kind == kindNested, kind == kindUnregistered:
		c.searchValue(visit{value: r.nested(), role: in.role, unregistered: kind == kindUnregistered})
	default:
		c.searchListOp(r, kind)
	}
}

// searchEdit reads the array of values that an edit spells out; its instructions follow that.
func (c *crate) searchEdit(edit value) {
	if edit.offset() == 0 { // it does nothing
		return
	}
	r := c.cursorAt(edit.offset())
	if items := value(r.uint64()); items.isArray() && !items.isArrayEdit() && items.kind() == edit.kind() {
		c.searchValue(visit{value: items})
	} else {
		c.damaged(edit.offset(), "an array edit holds values of another type")
	}
}

func (c *crate) searchArray(v value) {
	r, count := c.openArray(v)
	for n := r.fitting(count, 4); n > 0 && c.spend(4); n-- {
		switch index := r.uint32(); v.kind() {
		case kindAsset:
			c.depend(asset.Asset, c.string(index))
		case kindString:
			c.offerToken(c.stringToken(index))
		default:
			c.offerToken(index)
		}
	}
}

func (c *crate) searchSamples(r cursor) {
	r.nested() // the times
	r.jump()
	for n := r.count(8); n > 0 && c.spend(8); n-- {
		sample := value(r.uint64())
		// An animation may have millions of samples, all of the attribute's type.
		if sample.kind().isNumeric() && !c.assetTyped {
			return
		}
		c.searchValue(visit{value: sample})
	}
}

// searchSpline passes the curve, to reach the dictionaries of its knots.
func (c *crate) searchSpline(r cursor) {
	curveBytes := r.count(1)
	r.offset += curveBytes
	for n := r.count(16); n > 0 && c.spend(16); n-- {
		r.uint64() // the knot's time
		c.searchDictionary(&r, usdlayer.Plain)
	}
}

func (c *crate) searchSublayers(r cursor, areSublayers bool) {
	for n := r.count(4); areSublayers && n > 0 && c.spend(4); n-- {
		c.depend(asset.Sublayer, c.string(r.uint32()))
	}
}

// addingLists are the bits of a list op's first byte that announce its explicit, added, prepended and appended items,
// in the order in which they follow. Deleted and reordered items come after them, and are no dependencies.
var addingLists = [...]uint8{1 << 1, 1 << 2, 1 << 5, 1 << 6}

const assetPathBytes, primPathBytes, layerOffsetBytes = 4, 4, 16

// isOnePlainArc reports whether a list op has one item and no custom data, and so is quicker to search than to remember.
func (c *crate) isOnePlainArc(v value) bool {
	const isExplicit = 1
	r := c.cursorAt(v.offset())
	if !slices.Contains(addingLists[:], r.uint8()&^isExplicit) || r.uint64() != 1 {
		return false
	}
	r.offset += assetPathBytes + primPathBytes + layerOffsetBytes
	return v.kind() == kindPayloadListOp || r.uint64() == 0
}

func (c *crate) searchListOp(r cursor, kind valueKind) {
	present := r.uint8()
	for _, list := range addingLists {
		if present&list == 0 {
			continue
		}
		for n := r.count(8); n > 0 && c.spend(8); n-- {
			switch kind {
			case kindUnregisteredListOp:
				c.searchValue(visit{value: r.nested(), unregistered: true})
			case kindReferenceListOp:
				c.depend(asset.Reference, c.string(r.uint32()))
				r.offset += primPathBytes + layerOffsetBytes
				c.searchDictionary(&r, usdlayer.Plain)
			default:
				c.depend(asset.Payload, c.string(r.uint32()))
				if r.offset += primPathBytes; c.minor >= 8 {
					r.offset += layerOffsetBytes
				}
			}
		}
	}
}
