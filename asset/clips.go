package asset

// ClipSet is one entry of a prim's clips, as one layer authors it. A stage composes a set field by field over the
// layer stack, so any field may be absent here.
type ClipSet struct {
	// Site is the prim's path, as in Ref. Name is the set's key in the prim's clips.
	Site, Name string
	// Line and Column point at the set's dictionary. Both are 0 in a crate.
	Line, Column int
	// Has holds the fields that are given with the type that OpenUSD demands. Mistyped holds those given with
	// another, which OpenUSD does not use, though they hide a weaker layer's.
	Has, Mistyped ClipField

	// AssetPaths, Manifest and Template are the set's runs of Layer.Refs. An empty path has no Ref.
	// Template is also set for a template that is a token, and so Mistyped.
	AssetPaths, Manifest, Template Span
	// Count is the length of assetPaths, with the empty paths.
	Count int

	Start, End, Stride, Offset float64
	PrimPath                   string
	// Active pairs a stage time with an index into assetPaths, and Times with a time in the clip. Sets may share
	// these lists. Once a layer's lists take 64 MiB, further ones are nil though Has names them.
	Active, Times [][2]float64
}

// ClipField is a set of the fields of a ClipSet.
type ClipField uint16

// The fields, with their keys and types in a layer.
const (
	ClipAssetPaths   ClipField = 1 << iota // asset[] assetPaths
	ClipManifest                           // asset manifestAssetPath
	ClipTemplatePath                       // string templateAssetPath
	ClipStart                              // double templateStartTime
	ClipEnd                                // double templateEndTime
	ClipStride                             // double templateStride
	ClipOffset                             // double templateActiveOffset
	ClipPrimPath                           // string primPath
	ClipActive                             // double2[] active
	ClipTimes                              // double2[] times
)

// Span stands for Layer.Refs[From:To]. An empty one is the zero value.
type Span struct{ From, To int }

// Holds reports whether the Ref with this index lies in s.
func (s Span) Holds(index int) bool { return s.From <= index && index < s.To }
