package usdc

import (
	"bytes"
	"fmt"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// Types that hold text but never a path. A rewriter must see them to know which tokens are in use.
const (
	kindTokenListOp    valueKind = 32
	kindTokenVector    valueKind = 41
	kindPathExpression valueKind = 57
)

func (k valueKind) holdsText() bool {
	return k.mayHoldText() || k == kindTokenListOp || k == kindStringListOp || k == kindTokenVector ||
		k == kindSelections || k == kindPathExpression
}

func (v value) with(payload uint64) value { return v&^(1<<48-1) | value(payload) }

// label is the role of an assetInfo's identifier, and of all within a deleted reference: none of it is a path.
const label usdlayer.Role = 0xff

func kindIn(role usdlayer.Role, kind asset.Kind) asset.Kind {
	if role == label {
		return stays
	}
	return kind
}

// value returns what is to stand for a value: itself, unless a path in it changes.
func (w *rewriter) value(in visit) value {
	v, kind := in.value, in.value.kind()
	w.strayValue = w.strayValue || !v.isInline() && v.offset() >= w.base
	switch {
	case !kind.holdsText() || w.err != nil:
	case kind > kindLast:
		w.damaged(w.at, "a value has the unknown type %d", kind)
	case !v.isScalar():
		if v.offset() != 0 {
			return w.copyOnce(in)
		}
	case kind == kindAsset:
		return v.with(uint64(w.newToken(v.inline(), kindIn(in.role, asset.Asset))))
	case kind == kindToken:
		w.newToken(v.inline(), stays)
	case kind == kindString && in.unregistered && in.role != label:
		return v.with(uint64(w.sourceText(v.inline())))
	case kind == kindString, kind == kindPathExpression && v.isInline():
		w.newString(v.inline(), stays)
	case !v.isInline():
		return w.copyOnce(in)
	}
	return v
}

const beingCopied = ^value(0)

func (w *rewriter) copyOnce(in visit) value {
	switch result, seen := w.done[in]; {
	case result == beingCopied:
		w.damaged(in.value.offset(), "a value contains itself")
	case seen:
		return result
	case w.depth == MaxDepth:
		w.exceed(in.value.offset(), fmt.Sprintf("values are nested more than %d deep", MaxDepth))
	case w.reserve(1, knownEntryBytes):
		outer := w.at
		w.done[in], w.at, w.depth = beingCopied, in.value.offset(), w.depth+1
		c := copier{rewriter: w, from: w.cursorAt(in.value.offset())}
		c.contents(in)
		if result = in.value; c.changed && w.reserve(uint64(len(c.to)), 1) {
			w.copies = append(w.copies, make([]byte, -(w.base+int64(len(w.copies)))&7)...)
			result = in.value.with(uint64(w.base) + uint64(len(w.copies)))
			w.copies = append(w.copies, c.to...)
		}
		w.done[in], w.at, w.depth = result, outer, w.depth-1
		return result
	}
	return in.value
}

// copier spells one stored value again, with its new paths.
type copier struct {
	*rewriter
	from    cursor
	to      []byte
	changed bool
	// dry is set while nothing is kept, for the long lists that seldom change.
	dry bool
}

func (c *copier) contents(in visit) {
	switch v, kind := in.value, in.value.kind(); {
	case v.isArrayEdit():
		c.inner(visit{value: value(c.from.uint64()), role: in.role})
		c.bytes(8 + 1) // its instructions, and a flag
	case v.isArray():
		c.lazily(func() { c.array(in) })
	case kind == kindDictionary:
		c.dictionary(in.role)
	case kind == kindTimeSamples:
		c.lazily(c.samples)
	case kind == kindSpline:
		c.bytes(c.count(1))
		for n := c.count(16); n > 0 && c.spend(16); n-- {
			c.bytes(8) // the knot's time
			c.dictionary(usdlayer.Plain)
		}
	case kind == kindStringVector && in.sublayers:
		c.texts(c.count(4), kindString, asset.Sublayer)
	case kind == kindStringVector:
		c.texts(c.count(4), kindString, stays)
	case kind == kindTokenVector:
		c.dry = true
		c.texts(c.count(4), kindToken, stays)
	case kind == kindSelections:
		c.texts(2*c.count(8), kindString, stays)
	case kind == kindPathExpression:
		c.texts(1, kindString, stays)
	case kind == kindPayload:
		c.arc(kindPayloadListOp, true)
	case kind == kindNested, kind == kindUnregistered:
		c.nested(visit{role: in.role, unregistered: kind == kindUnregistered})
	default:
		c.listOp(kind)
	}
}

// lazily copies a list only once a first pass has shown that it changes.
func (c *copier) lazily(list func()) {
	start := c.from
	c.dry = true
	if list(); c.changed {
		c.from, c.dry = start, false
		list()
	}
}

func (c *copier) put32(old, now uint32) {
	if c.changed = c.changed || old != now; !c.dry {
		c.to = le.AppendUint32(c.to, now)
	}
}

func (c *copier) put64(n uint64) {
	if !c.dry {
		c.to = le.AppendUint64(c.to, n)
	}
}

func (c *copier) bytes(n int64) {
	if c.spend(n) && !c.dry {
		c.to = append(c.to, c.piece(c.from.offset, n)...)
	}
	c.from.offset += n
}

func (c *copier) count(itemBytes int64) int64 {
	n := c.from.count(itemBytes)
	c.put64(uint64(n))
	return n
}

func (c *copier) inner(in visit) {
	v := c.value(in)
	c.changed = c.changed || v != in.value
	c.put64(uint64(v))
}

// next is the jump of a value whose parts lie elsewhere.
const next = 8

func (c *copier) nested(in visit) {
	in.value = c.from.nested()
	c.put64(next)
	c.inner(in)
}

// texts copies n indexes of tokens, or else of strings.
func (c *copier) texts(n int64, of valueKind, kind asset.Kind) {
	for ; n > 0 && c.spend(4); n-- {
		if index := c.from.uint32(); of == kindToken {
			c.put32(index, c.newToken(index, kind))
		} else {
			c.put32(index, c.newString(index, kind))
		}
	}
}

func (c *copier) array(in visit) {
	items, count := c.openArray(in.value)
	c.bytes(items.offset - c.from.offset)
	switch n, kind := items.fitting(count, 4), in.value.kind(); kind {
	case kindAsset:
		c.texts(n, kindString, kindIn(in.role, asset.Asset))
	case kindString, kindToken, kindPathExpression:
		c.texts(n, kind, stays)
	default:
	}
}

func (c *copier) samples() {
	c.nested(visit{}) // the times
	c.from.jump()
	c.put64(next)
	for n := c.count(8); n > 0 && c.spend(8); n-- {
		c.inner(visit{value: value(c.from.uint64())})
	}
}

func (c *copier) dictionary(role usdlayer.Role) {
	const entryBytes = 4 + 8 + 8
	for n := c.count(entryBytes); n > 0 && c.spend(entryBytes); n-- {
		index := c.from.uint32()
		c.put32(index, c.newString(index, stays))
		switch key := c.string(index); {
		case role == label, role == usdlayer.AssetInfo && string(key) == usdlayer.IdentifierKey:
			c.nested(visit{role: label})
		case role == usdlayer.ClipSet && usdlayer.ClipKeyNamed(key).Field == asset.ClipTemplatePath:
			c.template()
		case role == usdlayer.Clips:
			c.nested(visit{role: usdlayer.ClipSet})
		default:
			c.nested(visit{})
		}
	}
}

func (c *copier) template() {
	v := c.from.nested()
	c.put64(next)
	var index uint32
	switch {
	case v.isScalar() && v.kind() == kindString:
		index = c.newString(v.inline(), asset.ClipTemplate)
	case v.isScalar() && v.kind() == kindToken:
		index = c.newToken(v.inline(), asset.ClipTemplate)
	default:
		c.inner(visit{value: v})
		return
	}
	c.changed = c.changed || index != v.inline()
	c.put64(uint64(v.with(uint64(index))))
}

// cancellingLists are the bits of a list op's deleted and reordered items, which follow the addingLists.
var cancellingLists = [...]uint8{1 << 3, 1 << 4}

func (c *copier) listOp(kind valueKind) {
	present := c.from.uint8()
	c.to = append(c.to, present)
	for i, list := range append(addingLists[:], cancellingLists[:]...) {
		if present&list == 0 {
			continue
		}
		for n, adds := c.count(4), i < len(addingLists); n > 0 && c.spend(4); n-- {
			switch {
			case kind == kindTokenListOp:
				c.texts(1, kindToken, stays)
			case kind == kindStringListOp:
				c.texts(1, kindString, stays)
			case kind != kindUnregisteredListOp:
				c.arc(kind, adds)
			case adds:
				c.nested(visit{unregistered: true})
			default:
				c.nested(visit{role: label})
			}
		}
	}
}

func (c *copier) arc(list valueKind, adds bool) {
	const primPathBytes, layerOffsetBytes = 4, 16
	kind, role := asset.Payload, usdlayer.Plain
	if !adds {
		kind, role = asset.Cancelled, label
	} else if list == kindReferenceListOp {
		kind = asset.Reference
	}
	c.texts(1, kindString, kind)
	if c.bytes(primPathBytes); list == kindReferenceListOp || c.minor >= 8 {
		c.bytes(layerOffsetBytes)
	}
	if list == kindReferenceListOp {
		c.dictionary(role)
	}
}

// sourceText returns the string that is to stand for an unregistered value's; see searchSourceText.
func (w *rewriter) sourceText(index uint32) uint32 {
	old := w.string(index)
	if !w.spend(int64(len(old)) / MaxPasses) {
		return index
	}
	var text []byte
	kept := 0
	for rest := old; ; {
		start := bytes.IndexAny(rest, `@"'`)
		if start < 0 {
			break
		}
		if rest[start] != '@' {
			_, rest = cutString(rest[start:])
			continue
		}
		at := len(old) - len(rest) + start + 1
		var path []byte
		if path, rest = cutAssetPath(rest[start+1:]); len(path) > 0 {
			text, kept = append(append(text, old[kept:at]...), w.newPath(asset.Asset, string(path))...), at+len(path)
		}
	}
	return w.stringFor(index, w.changeToken(w.stringToken(index), string(old), string(append(text, old[kept:]...))))
}
