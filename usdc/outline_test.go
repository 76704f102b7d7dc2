package usdc

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	diff "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/usda"
)

// outline spells an outline without what only text has: positions, and an order of prims and lists.
func outline(o *asset.Outline) []string {
	if o == nil {
		return nil
	}
	paths := map[int]string{}
	lines := []string{fmt.Sprint("default ", o.DefaultPrim, ", whole ", o.Whole)}
	for i, prim := range o.Prims {
		paths[i] = paths[prim.Parent] + "/" + prim.Name
		lines = append(lines, paths[i])
	}
	slices.Sort(lines[1:])
	arcs := slices.Clone(o.Arcs)
	slices.SortStableFunc(arcs, func(a, b asset.Arc) int {
		order := cmp.Or(cmp.Compare(paths[a.Prim], paths[b.Prim]), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Edit, b.Edit))
		if order == 0 && a.Kind == asset.Selection {
			return strings.Compare(a.Path, b.Path)
		}
		return order
	})
	for _, arc := range arcs {
		lines = append(lines, fmt.Sprintf("%s %s %d @%s@<%s> %g %g", paths[arc.Prim], arc.Kind, arc.Edit, arc.Path, arc.Target, arc.Offset, arc.Scale))
	}
	return lines
}

func TestOutlineListsOnlyAsManyPrimsAsAsked(t *testing.T) {
	crate, text := load(t, "testdata/outline-0.11.usdc"), load(t, "testdata/outline.usda")
	arcs := []string{
		" relocate 0 @/A/Old@</A/New> 0 0", " sublayer 0 @s.usd@<> 0 0",
		"/A instance 0 @@<> 0 0", "/A payload 6 @@<> 0 0",
		"/A reference 2 @a.usd@<> 0 1", "/A reference 2 @b.usd@</X/Y> 2 3", "/A reference 2 @@</Z> 0 1", "/A reference 4 @d.usd@<> 0 1",
		"/A/B selection 0 @v@<x> 0 0", "/A/B variant-set 3 @v@<> 0 0",
		"/A/B/{v=x}/C inherit 0 @@</A/B/Plain> 0 0", "/A/B/{v=x}/C payload 0 @p.usd@<> 0 1", "/A/B/{v=x}/C specialize 1 @@</Z> 0 0",
	}
	for prims, want := range map[int][]string{
		0: nil,
		1: append([]string{"default /A/B, whole false", "/A", "/A/B", "/A/B/{v=x}", "/A/B/{v=x}/C", "/Z"}, arcs...),
		5: append([]string{"default /A/B, whole true", "/A", "/A/B", "/A/B/{v=x}", "/A/B/{v=x}/C", "/A/Plain", "/A/Plain/Leaf", "/Z"}, arcs...),
	} {
		fromCrate, crateErr := Read(bytes.NewReader(crate), int64(len(crate)), asset.Options{Prims: prims})
		fromText, textErr := usda.Read(bytes.NewReader(text), asset.Options{Prims: prims})
		// Which prim takes the one place depends on the order in the file.
		spare := cmpopts.IgnoreSliceElements(func(line string) bool { return prims == 1 && line == "/A/Plain" })
		if d := diff.Diff([][]string{want, want}, [][]string{outline(fromCrate.Outline), outline(fromText.Outline)}, spare); d != "" {
			t.Errorf("%d prims: %v, %v\n%s", prims, crateErr, textErr, d)
		}
	}
}

// checkOutline holds an outline to what its users rely on.
func checkOutline(t *testing.T, o *asset.Outline) {
	for i := 0; o != nil && i < len(o.Prims); i++ {
		if prim := o.Prims[i]; prim.Name == "" || prim.Parent < asset.NoPrim || prim.Parent >= i {
			t.Fatalf("malformed prim %d: %+v", i, prim)
		}
	}
	for i := 0; o != nil && i < len(o.Arcs); i++ {
		if arc := o.Arcs[i]; arc.Prim < asset.NoPrim || arc.Prim >= len(o.Prims) {
			t.Fatalf("malformed arc %+v", arc)
		}
	}
}
