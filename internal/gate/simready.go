package gate

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/opens"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// simready asks what NVIDIA's profile Package-Candidate 1.3.0 asks of a root.
func (t *trial) simready(root *store.File) {
	folder := path.Dir(root.Name)
	for _, file := range t.reach(root) {
		if file.Tree.Archive == nil { // the gate takes a usdz as whole
			t.anchoredPaths(file, folder)
		}
	}
	if thumbnail := path.Join(folder, ".thumbs/256x256", path.Base(root.Name)+".png"); find(root.Tree, thumbnail) == nil {
		t.report(rule.Finding{
			Rule: rule.SimReadyThumbnail, File: root.Path, Target: thumbnail,
			Message: "has no thumbnail", Hint: "Save a picture of 256 by 256 pixels as " + thumbnail + ".",
		})
	}
	t.provenance(root)
}

// find returns the file with exactly this name, or nil.
func find(tree *store.Tree, name string) *store.File {
	m, _ := tree.Find(name)
	return m.File
}

// anchoredPaths holds a layer's paths to AA.001. Those that break a usual rule have their error already.
func (t *trial) anchoredPaths(file *store.File, rootFolder string) {
	layer := t.Reread(file, asset.Options{Details: true})
	if layer == nil {
		return
	}
	targets, settled := t.targets(file), map[string]bool{}
	for _, fault := range t.faults[file] {
		if fault.Ref != nil && fault.Kind != resolve.Unanchored && fault.Kind != resolve.Runtime {
			settled[fault.Ref.Path] = true
		}
	}
	for i := range layer.Refs {
		ref := &layer.Refs[i]
		if settled[ref.Path] {
			continue
		}
		if fault, hint := anchorFault(file, ref, targets[ref.Path], rootFolder); fault != "" {
			settled[ref.Path] = true
			t.report(opens.At(rule.SimReadyPath, file, ref, ref.Path+" "+fault, hint), rule.PathUnanchored, rule.PathToken, rule.RuntimeModule)
		}
	}
}

func anchorFault(file *store.File, ref *asset.Ref, targets []*store.File, rootFolder string) (fault, hint string) {
	written := ref.Path
	if ref.Kind == asset.Identifier {
		hint = "NVIDIA's validator takes assetInfo's identifier for a path too. "
	}
	if expression, ok := strings.CutPrefix(written, "`"); ok {
		// Only the start of a plain string is known without its values.
		if written = strings.TrimLeft(expression, `"'`); written == expression || strings.HasPrefix(written, "$") {
			written = "./"
		}
	}
	switch {
	case !strings.Contains(written, "/") && format.Extension(written) == "mdl":
		return "", ""
	case !strings.HasPrefix(written, "./") && !strings.HasPrefix(written, "../"):
		return "does not start with ./ or ../", hint + "Start it so, counted from this layer's folder."
	case strings.Contains(written, ":SDF_FORMAT_ARGS:"):
		return "has format arguments, with which NVIDIA's validator cannot find it", "Name the file alone."
	case ref.Kind == asset.Identifier:
		m, found := file.Tree.Find(path.Join(path.Dir(file.Name), written))
		if !found {
			return "is not in the package", hint + "Correct it, or remove it."
		}
		if m.File != nil {
			targets = []*store.File{m.File}
		}
	}
	if why := unknownTiles(ref.Path, targets); why != "" {
		return "cannot be found by NVIDIA's validator: " + why, "Number the tiles from 1001, and write <UDIM>."
	}
	for _, target := range targets {
		if name := target.Outermost().Name; rootFolder != "." && !strings.HasPrefix(name, rootFolder+"/") {
			return "leads out of the root layer's folder, " + rootFolder, hint + "Move the file into " + rootFolder + ", or the root further up."
		}
	}
	return "", ""
}
