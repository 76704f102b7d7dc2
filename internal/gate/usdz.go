package gate

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/opens"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// usdz asks what OpenUSD's validators ask of a usdz. A root that is none is judged as if it were packed.
func (t *trial) usdz(root *store.File) {
	files := t.reach(root)
	t.extensions(root, files)
	t.stageMetadata(root)
	for _, file := range files {
		t.resolvablePaths(file)
		if t.LayerOf(file) != file {
			t.alignment(file)
		}
		for _, edge := range t.edges[file] {
			if file.Tree.Archive != nil && file.Outermost() == root && edge.To.Outermost() != root {
				t.report(opens.At(rule.UsdzOutside, file, edge.Ref, edge.Ref.Path+" is found only outside "+root.Path,
					"Pack "+edge.To.Path+" too."), rule.PathUnanchored)
			}
		}
	}
	t.composition(root)
}

func (t *trial) extensions(root *store.File, needed []*store.File) {
	var names []string
	if t.LayerOf(root) != root {
		entries, _ := root.Entries() // they were listed, as it has a root layer
		needed, names = entries.Files, slices.Clone(entries.FolderEntries)
	} else {
		needed = slices.DeleteFunc(slices.Clone(needed), func(file *store.File) bool { return file.Tree.Archive != nil })
	}
	for _, file := range needed {
		if !opens.FitsUsdz(strings.TrimPrefix(path.Ext(file.Name), ".")) {
			names = append(names, file.Name)
		}
	}
	if len(names) == 0 {
		return
	}
	slices.Sort(names)
	t.report(rule.Finding{
		Rule: rule.UsdzExtension, File: root.Path, Target: names[0],
		Message: "has " + words.Count(len(names), "file") + " that a usdz may not hold: " + words.List(names, 3),
		Hint:    "Use only usd, usda, usdc, usdz, png, jpg, jpeg, exr, avif, m4a, mp3 and wav, in lower case.",
	})
	for _, f := range t.usual {
		if f.Rule == rule.UsdzFileType && f.File == root.Path {
			t.reported[causeOf(f.Rule, f)] = true
		}
	}
}

func (t *trial) alignment(archive *store.File) {
	entries, err := archive.Entries()
	if err != nil {
		return
	}
	for _, fault := range entries.Summary() {
		if fault.Kind == store.Misaligned {
			t.report(rule.Finding{
				Rule: rule.UsdzAlignment, File: archive.Path, Target: fault.Name, Message: fault.String(),
				Hint: "Make the archive again with `usdreach collect` or usdzip.",
			}, rule.ArchiveInvalid)
		}
	}
}

func (t *trial) stageMetadata(root *store.File) {
	file := t.LayerOf(root)
	layer := t.Reread(file, asset.Options{Details: true})
	if layer == nil {
		return
	}
	for _, f := range t.usual {
		if f.Rule == rule.DefaultPrim && f.File == file.Path {
			f.Rule = rule.UsdzStageMetadata
			t.report(f, rule.DefaultPrim)
			layer.Details.Keys["defaultPrim"] = true
		}
	}
	for _, entry := range [...][2]string{{"defaultPrim", "none"}, {"upAxis", `"Y"`}, {"metersPerUnit", "0.01"}} {
		if key, usual := entry[0], entry[1]; !layer.Details.Keys[key] {
			t.report(rule.Finding{
				Rule: rule.UsdzStageMetadata, File: file.Path, Target: key, Message: "has no " + key,
				Hint: "State it in this layer's own metadata; a sublayer's does not count. Without it, OpenUSD takes " + usual + ".",
			})
		}
	}
}

// resolvablePaths reports the paths that the usual rules leave to the renderer.
func (t *trial) resolvablePaths(file *store.File) {
	if !resolve.IsLayer(file.Name) {
		return
	}
	for _, fault := range t.faults[file] {
		if fault.Kind == resolve.Runtime {
			t.report(opens.At(rule.UsdzUnresolved, file, fault.Ref, fault.Ref.Path+" is left to the renderer, but a usdz must hold all that it names",
				"Use UsdPreviewSurface for this material."), rule.RuntimeModule)
		}
	}
	targets := t.targets(file)
	for _, edge := range t.edges[file] {
		if tiles, first := targets[edge.Ref.Path]; first && edge.Ref.Kind == asset.Asset {
			if why := unknownTiles(edge.Ref.Path, tiles); why != "" {
				t.report(opens.At(rule.UsdzUnresolved, file, edge.Ref, edge.Ref.Path+" cannot be found: "+why,
					"Number the tiles from 1001, and write <UDIM>."), rule.PathToken)
			}
		}
		delete(targets, edge.Ref.Path)
	}
}

// composition fails the arcs to absent prims that the root's stage composes, of which the usual rule only warns.
func (t *trial) composition(root *store.File) {
	selection := t.Scene.Select([]*store.File{t.LayerOf(root)}, nil)
	for _, f := range t.usual {
		if f.Rule == rule.ArcTargetMissing && f.Mild && selection.Composes(f.File, f.Site) {
			f.Rule, f.Mild = rule.UsdzComposition, false
			t.report(f, rule.ArcTargetMissing)
		}
	}
}
