package asset

// Details is what catalogues and viewers ask of a layer, beyond its paths.
type Details struct {
	// Keys holds the names of the layer's own metadata, such as upAxis.
	Keys map[string]bool
	// CustomData is customLayerData. Values are string, bool, int64, float64, [3]float64 for a vector or array of
	// three numbers, and map[string]any for a dictionary at the top. Any other is Unsupported.
	CustomData map[string]any
	// Types holds the type of each root prim that has one.
	Types map[string]string
}

// Identifier is the kind of a prim's assetInfo.identifier. It is no dependency, and only Options.Details lists it.
const Identifier Kind = "identifier"
