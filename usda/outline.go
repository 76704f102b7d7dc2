package usda

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// outliner is the parser's part in an Outline.
type outliner struct {
	usdlayer.Outliner
	lineage  []openPrim
	arcsFrom int // the arcs before the metadata being read
}

// openPrim is a prim or variant whose body is being read. Its name ends the site at end.
type openPrim struct {
	end    int
	index  int
	listed bool
}

// enterPrim follows the name of a prim or variant. Each call needs a leavePrim.
func (p *parser) enterPrim() {
	o := &p.outline
	if o.lineage = append(o.lineage, openPrim{end: len(p.site)}); o.Wants(len(o.lineage) == 1 || bytes.HasSuffix(p.site, []byte("}"))) {
		p.listPrim(len(o.lineage) - 1)
	}
}

func (p *parser) leavePrim() { p.outline.lineage = p.outline.lineage[:len(p.outline.lineage)-1] }

// listPrim returns the index of the open prim at a depth, and lists it and its ancestors if need be.
func (p *parser) listPrim(depth int) int {
	if depth < 0 {
		return asset.NoPrim
	}
	prim := &p.outline.lineage[depth]
	if !prim.listed {
		start := 0
		if depth > 0 {
			start = p.outline.lineage[depth-1].end
		}
		name := bytes.TrimPrefix(p.site[start:prim.end], []byte("/"))
		prim.index, prim.listed = p.outline.AddPrim(p.listPrim(depth-1), p.found.String(name)), true
	}
	return prim.index
}

// beginList withdraws the earlier statements that a new one replaces: see settleList.
func (p *parser) beginList(kind asset.Kind, op listOp) {
	o := &p.outline
	if o.Outline == nil || !o.Spend(len(o.Outline.Arcs)-o.arcsFrom) {
		return
	}
	kept := slices.DeleteFunc(o.Outline.Arcs[o.arcsFrom:], func(arc asset.Arc) bool {
		return arc.Kind == kind && (op == opExplicit || arc.Edit == asset.Edit(op) || arc.Edit == asset.Explicit || arc.Edit == asset.Clear)
	})
	o.Outline.Arcs = o.Outline.Arcs[:o.arcsFrom+len(kept)]
}

// arcHere returns an arc for the item that the scanner stands on.
func (p *parser) arcHere(kind asset.Kind, op listOp) asset.Arc {
	if p.outline.Outline == nil {
		return asset.Arc{}
	}
	line, column := p.position()
	return asset.Arc{Kind: kind, Edit: asset.Edit(op), Line: line, Column: column}
}

func (p *parser) noteArc(arc asset.Arc) {
	if p.outline.Outline != nil && p.ok() {
		arc.Prim = p.listPrim(len(p.outline.lineage) - 1)
		p.outline.AddArc(arc)
	}
}

// arcList reads one of a prim's lists of arcs, whose items the function reads.
func (p *parser) arcList(kind asset.Kind, op listOp, item func(*asset.Arc) key) {
	p.beginList(kind, op)
	empty := p.arcHere(kind, listOp(asset.Clear))
	var arc asset.Arc
	if p.editedList(op, func() key {
		arc = p.arcHere(kind, op)
		identity := item(&arc)
		p.noteArc(arc)
		return identity
	}) == 0 {
		p.noteArc(empty)
	}
}

// anchored makes a prim path absolute that starts at the open prim. A variant counts as a level for "..".
func (p *parser) anchored(relative string) string {
	lineage := p.outline.lineage
	for ; strings.HasPrefix(relative, "..") && len(lineage) > 0; lineage = lineage[:len(lineage)-1] {
		relative = strings.TrimPrefix(relative[len(".."):], "/")
	}
	if len(lineage) == 0 {
		return "/" + relative
	}
	return path.Join(usdlayer.WithoutVariants(string(p.site[:lineage[len(lineage)-1].end])), relative)
}

// outlined returns text as a string, if there is an outline to keep it in.
func (p *parser) outlined(text []byte) string {
	if p.outline.Outline == nil {
		return ""
	}
	return p.found.String(text)
}

func (p *parser) defaultPrim(t valueType) {
	line, column := p.position()
	if atoms := p.capturedValue(t); len(atoms) == 1 && p.outline.Outline != nil {
		outline := p.outline.Outline
		outline.DefaultPrim, outline.Line, outline.Column = atoms[0].(string), line, column
	}
}

func (p *parser) instanceable(t valueType) {
	p.beginList(asset.Instance, opExplicit)
	arc := p.arcHere(asset.Instance, opExplicit)
	if atoms := p.capturedValue(t); len(atoms) == 1 && atoms[0] == true {
		p.noteArc(arc)
	}
}
