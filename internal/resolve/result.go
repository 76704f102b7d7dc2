package resolve

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store"
)

// Walk is all that some roots lead to.
type Walk struct {
	// Edges is in the order of a breadth-first walk.
	Edges []Edge
	// Faults holds those of the needed files. One file reached by several routes may have a fault twice.
	Faults []*Fault
	// Layers holds the needed layers that were read to their end, and Clips their clip sets.
	Layers []Layer
	Clips  []*Clips
	// Archives holds the trees of the needed usdz files.
	Archives []*store.Tree
	// Links holds the symbolic links that needed paths run through.
	Links map[*store.Link]bool
	// Mentions holds the strings in needed layers that may name a file or folder. Their To is nil.
	Mentions []Edge
	// Blind holds the files whose dependencies could not be seen, so that no file may be called unreachable.
	Blind []*store.File
	// Uses holds the paths of the needed and doubted files, where Options.KeepUses asks for them.
	Uses []Use

	marks       perFile[mark]
	searches    []*search
	rootFolders map[string]bool
	segments    *segments
}

type mark struct {
	needed bool
	// doubt is the index, plus one, of the first edge that says that the file might be needed.
	doubt int32
}

// Needs reports whether a file is a root, or is certainly needed by one.
func (w *Walk) Needs(file *store.File) bool { return w.marks.get(file).needed }

// Doubts returns the first edge that says that a file which is not certainly needed might be.
func (w *Walk) Doubts(file *store.File) (Edge, bool) {
	if m := w.marks.get(file); !m.needed && m.doubt > 0 {
		return w.Edges[m.doubt-1], true
	}
	return Edge{}, false
}

// Layer is a USD layer, without its Refs.
type Layer struct {
	File *store.File
	*asset.Layer
}

// Edge says that one file names another.
type Edge struct {
	From, To *store.File
	Ref      *asset.Ref
	Doubt    Doubt
	// Maybe is set when the edge is doubtful, or From is.
	Maybe bool
}

// Doubt is why a file might be needed.
type Doubt uint8

// The doubts.
const (
	Certain      Doubt = iota
	OtherValues        // an expression would name it under other values
	OtherFrames        // a clip template would name it with another range or spelling
	InFolder           // a path names its folder
	NameInBytes        // its name occurs in a file that has no reader
	UnknownToken       // a file name is all token
	entryMissing       // not a doubt of any file: a usdz lacks the entry that a path names
)
