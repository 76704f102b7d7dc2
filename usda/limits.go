package usda

import "github.com/usdreach/usdreach/internal/format/usdlayer"

// Past a limit, Read returns an *asset.Error whose Limit is true.
const (
	// MaxDepth bounds the nesting of prims, variants, dictionaries, lists and tuples together, and so the stack.
	// Real scenes stay below a hundred; a long chain of joints may reach a few hundred.
	MaxDepth = 4096
	// MaxTokenBytes bounds one string, path, name or number, and so the window. The longest real ones are images
	// and scripts of a few megabytes, embedded as strings. Arrays and comments may have any length.
	MaxTokenBytes = 64 << 20
	// MaxRefs bounds the dependencies of one layer. A large set with a reference on every prop has a tenth of that.
	MaxRefs = usdlayer.MaxRefs
	// MaxKeptBytes bounds the text of all dependencies, their sites and the layer's variables. Each dependency
	// repeats its site, so long names could otherwise make the result far larger than the file.
	MaxKeptBytes = usdlayer.MaxKeptBytes
)

// MaxMentions is how many mentions Read keeps. Further ones are no error, but set Layer.MentionsCut.
const MaxMentions = usdlayer.MaxMentions
