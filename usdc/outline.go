package usdc

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// outliner is the crate's part in an Outline.
type outliner struct {
	usdlayer.Outliner
	listed  []int32 // for each node in the tree of paths, one more than its index in Prims; 0 for none
	lineage []int32
}

// readOutline follows a search that found no fault. Damage that only it meets costs the outline and is no error, so
// that the options never decide whether damage is seen.
func (c *crate) readOutline(prims int) {
	o := &c.outline
	if o.Outliner = usdlayer.NewOutliner(prims); o.Outline == nil || c.err != nil {
		return
	}
	o.listed = resize(c, o.listed, uint64(len(c.nodeParents)))
	clear(o.listed)
	// Most prims that name a file do so by an arc, so this spares a long list its growth.
	if holders := c.primHolders; holders > 64 {
		o.Outline.Arcs, o.Outline.Prims = make([]asset.Arc, 0, holders+holders/16), make([]asset.Prim, 0, holders+holders/16)
	} else if prims >= len(c.specTypes) {
		o.Outline.Prims = make([]asset.Prim, 0, c.countSpecs(specPrim))
	}
	for i := 0; i < len(c.specTypes) && c.outlining(); i++ {
		specType := c.specTypes[i]
		if specType != specPrim && specType != specVariant && specType != specLayer {
			continue
		}
		node := c.pathNodes[c.specPaths[i]] - 1
		if node > 0 && o.Wants(c.nodeParents[node] == 0 || specType == specVariant) {
			c.listPrim(node)
		}
		for at := c.specFieldSets[i]; c.fieldSets[at] != endOfFieldSet && o.Spend(1); at++ {
			field := int(c.fieldSets[at])
			if v := value(binary.LittleEndian.Uint64(c.fieldValues[8*field:])); v.isScalar() && (node == 0 || v.kind() > kindDictionary || v.kind() == kindBool) {
				c.outlineField(node, c.token(uint32(c.fieldNames[field])), v)
			}
		}
	}
	if _, malformed := errors.AsType[*asset.Error](c.err); malformed {
		c.err = nil
	} else if c.err == nil {
		c.found.Layer.Outline = o.Outline
	}
}

func (c *crate) countSpecs(specType int32) (count int) {
	for _, each := range c.specTypes {
		if each == specType {
			count++
		}
	}
	return count
}

func (c *crate) outlining() bool { return c.err == nil && c.outline.Outline != nil }

// listPrim returns the index of a node's prim, and lists it and its ancestors if need be.
func (c *crate) listPrim(node int32) int {
	o := &c.outline
	for o.lineage = o.lineage[:0]; node > 0 && o.listed[node] == 0; node = c.nodeParents[node] {
		o.lineage = append(o.lineage, node)
	}
	index := int(o.listed[node]) - 1
	for i := len(o.lineage) - 1; i >= 0 && c.outlining(); i-- {
		node = o.lineage[i]
		name := c.token(uint32(c.nodeNames[node]))
		if len(name) == 0 {
			c.damaged(c.specsStart, "a prim has no name")
		}
		index = o.AddPrim(index, c.found.String(name))
		o.listed[node] = int32(index) + 1
	}
	return index
}

func (c *crate) outlineField(node int32, name []byte, v value) {
	is := func(field string, kind valueKind) bool { return v.kind() == kind && string(name) == field }
	r := c.cursorAt(v.offset())
	note := func(arc asset.Arc) {
		if arc.Prim = c.listPrim(node); c.outlining() {
			c.outline.AddArc(arc)
		}
	}
	each := func(kind asset.Kind) {
		for n := r.count(4); n > 0 && c.outlining(); n-- {
			arc := asset.Arc{Kind: kind}
			c.listItem(&r, &arc)
			note(arc)
		}
	}
	switch {
	case node == 0 && is("defaultPrim", kindToken):
		c.outline.Outline.DefaultPrim = c.found.String(c.token(v.inline()))
	case node != 0 && is("instanceable", kindBool) && uint8(v.inline()) != 0:
		note(asset.Arc{Kind: asset.Instance})
	case v.isInline():
	case node == 0 && is("subLayers", kindStringVector):
		each(asset.Sublayer)
	case node == 0 && is("layerRelocates", kindRelocates):
		each(asset.Relocate)
	case node == 0:
	case is("variantSelection", kindSelections):
		each(asset.Selection)
	case is("references", kindReferenceListOp):
		c.outlineList(r, node, asset.Reference)
	case is("payload", kindPayloadListOp):
		c.outlineList(r, node, asset.Payload)
	case is("inheritPaths", kindPathListOp):
		c.outlineList(r, node, asset.Inherit)
	case is("specializes", kindPathListOp):
		c.outlineList(r, node, asset.Specialize)
	case is("variantSetNames", kindStringListOp):
		c.outlineList(r, node, asset.VariantSet)
	case is("payload", kindPayload): // before version 0.8, where one without an asset path clears the list
		arc := asset.Arc{Kind: asset.Payload}
		if c.listItem(&r, &arc); arc.Path == "" {
			arc = asset.Arc{Kind: asset.Payload, Edit: asset.Clear}
		}
		note(arc)
	}
}

// listOpParts are the bits of a list op's first byte that announce its lists, in the order in which those follow.
var listOpParts = [...]struct {
	bit  uint8
	edit asset.Edit
}{{1 << 1, asset.Explicit}, {1 << 2, asset.Add}, {1 << 5, asset.Prepend}, {1 << 6, asset.Append}, {1 << 3, asset.Delete}, {1 << 4, asset.Reorder}}

func (c *crate) outlineList(r cursor, node int32, kind asset.Kind) {
	const isExplicit = 1
	present, prim := r.uint8(), c.listPrim(node)
	if present == isExplicit {
		c.outline.AddArc(asset.Arc{Prim: prim, Kind: kind, Edit: asset.Clear})
	}
	for _, part := range listOpParts {
		if present&part.bit == 0 {
			continue
		}
		for n := r.count(4); n > 0 && c.outlining(); n-- {
			arc := asset.Arc{Prim: prim, Kind: kind, Edit: part.edit}
			c.listItem(&r, &arc)
			c.outline.AddArc(arc)
		}
	}
}

func (c *crate) listItem(r *cursor, arc *asset.Arc) {
	switch arc.Kind {
	case asset.Sublayer, asset.VariantSet:
		arc.Path = c.stringAt(r)
	case asset.Selection:
		arc.Path, arc.Target = c.stringAt(r), c.stringAt(r)
	case asset.Relocate:
		arc.Path, arc.Target = c.pathAt(r), c.pathAt(r)
	case asset.Inherit, asset.Specialize:
		arc.Target = c.pathAt(r)
	default:
		arc.Path, arc.Target, arc.Scale = c.stringAt(r), c.pathAt(r), 1
		if arc.Kind == asset.Reference || c.minor >= 8 {
			arc.Offset, arc.Scale = math.Float64frombits(r.uint64()), math.Float64frombits(r.uint64())
		}
		if arc.Kind == asset.Reference {
			c.skipDictionary(r)
		}
	}
}

func (c *crate) skipDictionary(r *cursor) {
	for n := r.count(dictionaryEntryBytes); n > 0 && c.err == nil && c.outline.Spend(dictionaryEntryBytes); n-- {
		r.uint32()
		r.nested()
	}
}

func (c *crate) stringAt(r *cursor) string { return c.found.String(c.string(r.uint32())) }

func (c *crate) pathAt(r *cursor) string {
	path := r.uint32()
	if path >= uint32(len(c.pathNodes)) {
		c.damaged(r.offset, "a value names a path that does not exist")
	}
	if c.err != nil || c.pathNodes[path] == 0 {
		return ""
	}
	return c.siteOf(c.pathNodes[path] - 1)
}
