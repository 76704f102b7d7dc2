package format

// Values for asset.Options.Prims.
const (
	// FirstPrims lets the one reading of a small layer answer every question about its prims.
	FirstPrims = 256
	// AllPrims is for the second reading of a large layer, when an arc names a prim below its root prims.
	AllPrims = 1 << 30
)
