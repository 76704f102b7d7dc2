package asset

// Outline is what composition needs of a layer: the names of its prims, and the statements that tie them to others.
type Outline struct {
	// DefaultPrim is as authored: a name, a path, or empty. Line and Column point at it in a text layer.
	DefaultPrim  string
	Line, Column int
	// Prims lists prims and variants, each after its parent. It holds every root prim and variant, and all that have
	// an Arc.
	Prims []Prim
	// Whole is set when Prims holds all the others too.
	Whole bool
	// Arcs holds the statements of each prim together, and those of one list in their order.
	Arcs []Arc
}

// Prim is a prim, whether def, over or class, or one of a prim's variants.
type Prim struct {
	// Parent is an index into Outline.Prims, or NoPrim.
	Parent int
	// Name is spelled {set=variant} for a variant.
	Name string
}

// NoPrim stands for the layer itself, as the parent of a root prim and the holder of sublayers and relocates.
const NoPrim = -1

// Kinds that only an Arc has, beside Sublayer, Reference and Payload.
const (
	Inherit    Kind = "inherit"
	Specialize Kind = "specialize"
	VariantSet Kind = "variant-set" // Path is the name of a set that the prim has
	Selection  Kind = "selection"   // Path is the name of a set, and Target the variant chosen
	Instance   Kind = "instance"    // the prim is instanceable
	Relocate   Kind = "relocate"    // Path is the prim that moves, and Target where to
)

// Arc is one item of a statement that composition acts on.
type Arc struct {
	// Prim is an index into Outline.Prims, or NoPrim.
	Prim int
	Kind Kind
	Edit Edit
	// Path is the asset path as authored, and empty for an arc within the layer stack.
	// Target is the path of a prim, and empty for the default prim.
	Path, Target string
	// Offset and Scale retime a reference or payload. Both are 0 for other kinds.
	Offset, Scale float64
	// Line and Column point at the item. Both are 0 in a crate.
	Line, Column int
}

// Edit is how an item changes the list that weaker layers give.
type Edit uint8

// The edits.
const (
	Explicit Edit = iota // the item is part of a list that replaces it
	Add
	Prepend
	Append
	Delete
	Reorder
	Clear // there is no item: an empty list replaces it
)
