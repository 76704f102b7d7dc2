package usdlayer

import (
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// MaxOutlineBytes bounds the memory of one layer's outline.
const MaxOutlineBytes = 256 << 20

// Outliner builds an Outline. Past its limit it gives up, and Outline is nil from then on.
type Outliner struct {
	Outline *asset.Outline
	// room is how many more prims to list that the Outline does not have to hold.
	room  int
	bytes int
}

// NewOutliner returns an Outliner for Options.Prims.
func NewOutliner(prims int) Outliner {
	if prims <= 0 {
		return Outliner{}
	}
	return Outliner{Outline: &asset.Outline{Whole: true}, room: prims}
}

// Wants reports whether to list a prim that has no arc.
func (o *Outliner) Wants(isRootOrVariant bool) bool {
	switch {
	case o.Outline == nil:
		return false
	case isRootOrVariant:
		return true
	case o.room == 0:
		o.Outline.Whole = false
		return false
	}
	o.room--
	return true
}

// AddPrim lists a prim, and returns its index.
func (o *Outliner) AddPrim(parent int, name string) int {
	const ownBytes = 24
	if !o.Spend(ownBytes + len(name)) {
		return asset.NoPrim
	}
	o.Outline.Prims = append(Grow(o.Outline.Prims, 1), asset.Prim{Parent: parent, Name: name})
	return len(o.Outline.Prims) - 1
}

// AddArc lists an arc.
func (o *Outliner) AddArc(arc asset.Arc) {
	const ownBytes = 96
	if o.Spend(ownBytes + len(arc.Path) + len(arc.Target)) {
		o.Outline.Arcs = append(Grow(o.Outline.Arcs, 1), arc)
	}
}

// Spend counts bytes, or work of that order, against the limit. It reports whether there still is an Outline.
func (o *Outliner) Spend(size int) bool {
	if o.bytes += size; o.bytes > MaxOutlineBytes {
		o.Outline = nil
	}
	return o.Outline != nil
}

// WithoutVariants returns the path of the prim that a site stands for: /A/B for /A{lod=high}B.
func WithoutVariants(site string) string {
	var plain strings.Builder
	for {
		before, rest, found := strings.Cut(site, "{")
		if plain.Len() > 0 && before != "" {
			plain.WriteByte('/')
		}
		if plain.WriteString(before); !found {
			return plain.String()
		}
		_, site, _ = strings.Cut(rest, "}")
	}
}
