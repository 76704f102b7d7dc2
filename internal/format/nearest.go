package format

import (
	"path"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/store"
)

// The search stays cheap however many layers are sought: the first few are compared with the first files.
const layersSought, layersCompared = 100, 2000

// NearestLayer returns the USD file that a missing name most likely means, or "". earlier counts those sought before.
func NearestLayer(tree *store.Tree, name string, earlier int) string {
	if earlier >= layersSought {
		return ""
	}
	var layers []string
	for _, file := range tree.Files[:min(len(tree.Files), layersCompared)] {
		if Of(file.Name) == USD {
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
	return likely
}
