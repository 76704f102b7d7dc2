package resolve

import (
	"testing"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

// FuzzResolve covers the parsers of paths: entries, tile patterns, tokens and clip templates. No path may be
// passed over: it leads to something, or it is reported.
func FuzzResolve(f *testing.F) {
	dir := testpack.Dir(f, testpack.Files{
		"d/r.usda": "", "d/t.1001.png": "", "t_u1_v1.png": "", "d/c.01.usda": "", "d/c.1.50.usda": "", "É/a b.mdl": "", "a.b.mdr": "",
		"d/a.usdz": testpack.Usdz("r.usda", "", "n.usdz", testpack.Usdz("t.1001.png", "")), "bad.usdz": "junk",
	})
	pool := work.NewPool(1)
	tree, err := store.OpenFolder(f.Context(), pool, dir, false)
	testpack.Must(f, err)
	f.Cleanup(func() { store.CloseReader(tree) })
	kinds := []asset.Kind{asset.Asset, asset.Reference, asset.ClipTemplate, asset.MDLImport, asset.MDLResource, asset.MaterialXFile, asset.OBJLibrary}
	for _, path := range []string{
		"./t.<UDIM>.png", `..\T_<uvtile>.png`, "./c.##.usda", "c.#.##.usda", "a.usdz[n.usdz[t.<UDIM>.png]]", "../bad.usdz[x]", "/a/b/c.mdl",
		"t.<####>.png", "[x].{04frame}.png", "`'./t.${N}.png'`", "C:/é/a%20b.mdl", "r.usda:SDF_FORMAT_ARGS:a=b", `a\ b c`,
	} {
		for kind := range kinds {
			f.Add(path, uint8(kind), 1.0, 2.0, 0.5)
		}
	}
	f.Fuzz(func(t *testing.T, path string, kind uint8, start, end, stride float64) {
		g, shared := New(tree, pool, Options{}), newScopes(map[string]string{"N": "1001"})
		from := newNode(routeTo(tree.File("d/r.usda")), 0)
		ref := &asset.Ref{Kind: kinds[int(kind)%len(kinds)], Path: path, Clip: &asset.ClipRange{Start: start, End: end, Stride: stride}}
		r := from.request(use{ref: ref})
		o := g.resolve(r, &scope{rootFolder: ".", variables: shared.empty, shared: shared})
		if len(o.targets) == 0 && (o.remarks == nil || len(o.faults) == 0) && path != "" && path[0] != '`' {
			t.Errorf("%q as %s is neither found nor reported", path, ref.Kind)
		}
		g.segments.foldersFor(new(newSearch(r)))
		for _, fault := range o.remark().faults {
			fault.Try("./" + path)
		}
	})
}
