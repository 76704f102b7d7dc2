package usdc

import "github.com/usdreach/usdreach/internal/format/usdlayer"

// Past a limit, Read returns an *asset.Error whose Limit is true.
const (
	// MaxTableBytes bounds the memory of a crate's unpacked tables, which compression can make thousands of times
	// larger than the file. It has room for about ten million prims and properties.
	MaxTableBytes = 512 << 20
	// MaxDepth bounds the nesting of values, and so the stack. Real dictionaries nest less than ten deep.
	MaxDepth = 4096
	// MaxPasses bounds the bytes searched for paths, as a multiple of the file and its tables. A sound crate needs
	// less than one pass; more means that its values overlap.
	MaxPasses = 4
	// MaxRefs bounds the dependencies of one layer. A large set with a reference on every prop has a tenth of that.
	MaxRefs = usdlayer.MaxRefs
	// MaxKeptBytes bounds the text of all dependencies, their sites and the layer's variables. Specs share values
	// and names, so the result could otherwise be far larger than the file.
	MaxKeptBytes = usdlayer.MaxKeptBytes
)

// MaxMentions is how many mentions Read keeps. Further ones are no error, but set Layer.MentionsCut.
const MaxMentions = usdlayer.MaxMentions
