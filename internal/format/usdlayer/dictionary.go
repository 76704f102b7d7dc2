package usdlayer

// Role says what the keys of a dictionary mean.
type Role uint8

// The dictionaries that a reader must tell apart.
const (
	Plain      Role = iota
	AssetInfo       // on a prim: its identifier is a label, not a dependency
	Clips           // on a prim: each entry is a ClipSet
	ClipSet         // its entries are ClipKeys
	Variables       // on the layer: expression variables
	CustomData      // on the layer, where its entries are asked for
	Selections      // on a prim: the chosen variants
)

// IdentifierKey is the entry of AssetInfo that is no dependency.
const IdentifierKey = "identifier"
