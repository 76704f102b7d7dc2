package simready

import (
	"path"

	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/words"
)

// Locate finds the content file that a clean name is meant to be, whatever its case. A match without a file
// is a broken link.
func Locate(tree *store.Tree, name string) (store.Match, bool) {
	m, ok := tree.Find(name)
	if !ok {
		if folded := tree.FindFolded(name); len(folded) > 0 {
			m, ok = folded[0], true
		}
	}
	return m, ok && m.Folder == "" && IsContent(m.Name)
}

// The hints stay cheap however many roots are missing: the first few are compared with the first files.
const rootsHinted, rootsCompared = 100, 2000

// MissingRootHint suggests the layer that a missing root most likely means, given how many faults came before.
func MissingRootHint(tree *store.Tree, name string, earlier int) string {
	compared := tree.Files[:min(len(tree.Files), rootsCompared)]
	if earlier >= rootsHinted {
		compared = nil
	}
	var layers []string
	for _, file := range compared {
		if formats.Of(file.Name) == formats.USD {
			layers = append(layers, file.Name)
		}
	}
	stem := func(name string) string { return path.Base(name[:len(name)-len(path.Ext(name))]) }
	likely := words.Closest(name, layers)
	for _, layer := range layers {
		if likely == "" && stem(layer) == stem(name) {
			likely = layer
		}
	}
	if likely == "" {
		return "Restore the file, or correct the path, which counts from the package's top."
	}
	return "Did you mean " + likely + "?"
}
