// Package asset holds what every file reader yields: the paths that a file names, as authored and unresolved.
package asset

// Kind says how a file names another.
type Kind string

// Kinds found in USD layers.
const (
	Sublayer     Kind = "sublayer"
	Reference    Kind = "reference"
	Payload      Kind = "payload"
	Asset        Kind = "asset"         // any asset-typed value, clip paths included
	ClipTemplate Kind = "clip-template" // the string templateAssetPath of a clip set
)

// Kinds found in material and mesh files.
const (
	MDLImport        Kind = "mdl-import"
	MDLResource      Kind = "mdl-resource"
	MaterialXFile    Kind = "mtlx-file"
	MaterialXInclude Kind = "mtlx-include"
	MaterialXSource  Kind = "mtlx-source"
	GLTFURI          Kind = "gltf-uri"
	OBJLibrary       Kind = "obj-mtllib"
	MTLTexture       Kind = "mtl-texture"
)

// String is the kind of a mention: a plain string or token that looks like a file name but is no dependency.
const String Kind = "string"

// Ref is one path as a file spells it, and where it stands.
type Ref struct {
	Kind Kind `json:"kind"`
	// Path is the path as authored, less its delimiters and their escapes. It is never empty.
	Path string `json:"path"`
	// Target is the file path that Path stands for where the format spells it differently: an MDL module name,
	// a percent-encoded URI, a MaterialX file prefix. It is empty when Path is the file path.
	Target string `json:"target,omitempty"`
	// Site names the holder. In USD it is the prim or property path with its variant selections, such as
	// /A{lod=high}B.inputs:file, or "/" for layer metadata.
	Site string `json:"site"`
	// Line and Column count from 1, Column in characters, and point at the opening delimiter.
	// Both are 0 in binary files.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Clip is set on a ClipTemplate whose clip set also gives the start, end and stride.
	Clip *ClipRange `json:"clip,omitempty"`
}

// File returns the file path that r stands for.
func (r Ref) File() string {
	if r.Target != "" {
		return r.Target
	}
	return r.Path
}

// ClipRange is the span of times that a clip template covers.
type ClipRange struct {
	Start  float64 `json:"start"`
	End    float64 `json:"end"`
	Stride float64 `json:"stride"`
}

// Layer is what a USD reader found in one layer.
type Layer struct {
	// Refs lists every dependency, in file order.
	Refs []Ref
	// Mentions lists the strings and tokens that Options.Mention accepted.
	Mentions []Ref
	// Variables holds the layer's expressionVariables. Values are string, bool, int64, []string, []bool or
	// []int64; a variable of any other type is present with the value Unsupported.
	Variables map[string]any
	// Encoding names the way a text layer was saved that OpenUSD refuses, as in "UTF-16". It is empty when the
	// layer is plain UTF-8. The layer was read all the same.
	Encoding string
	// CrateVersion is the minor part of a crate's version, such as 8 for 0.8. It is 0 for text.
	CrateVersion int
	// Clips lists the clip sets that have any of the fields in ClipField, in file order.
	Clips []ClipSet
	// MentionsCut is set when Options.Mention accepted more than Mentions has room for.
	MentionsCut bool
	// Outline is set if Options.Prims asks for it. It is nil after an error, and where it would take over 256 MiB.
	Outline *Outline
	// Details is set if Options.Details asks for it.
	Details *Details
}

// Unsupported stands for an expression variable whose type expressions cannot use.
type Unsupported struct{}

// Options adjusts a USD reader. The zero value reads dependencies only.
type Options struct {
	// Mention, if set, is asked about string and token values and the keys of dictionaries, and those it accepts
	// go to Layer.Mentions. It must not keep its argument.
	Mention func(text []byte) bool
	// Prims, if above 0, asks for Layer.Outline, with at most this many prims beyond those that it always holds.
	Prims int
	// Details asks for Layer.Details, and for Refs of the kind Identifier.
	Details bool
}
