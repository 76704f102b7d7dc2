package resolve

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store"
)

// Fault is something wrong with a file, or with a path that it holds.
type Fault struct {
	Kind FaultKind
	// Evaluated is set when Path is what an expression gave.
	Evaluated bool
	// Count is how often File holds the path.
	Count int32
	File  *store.File
	// Ref is nil for a fault of the file itself.
	Ref *asset.Ref
	// Path is the file path that was tried, without format arguments.
	Path string
	*Detail
	// from is where the path starts: File, but for a clip set's manifest.
	from *node
}

// Detail is what some kinds of Fault say besides.
type Detail struct {
	// Actual is the file that a path leads to, or the form that a file is in.
	Actual string
	// Better is the same path, spelled so that it works everywhere. It is empty where there is none.
	Better  string
	Err     error
	Clip    *asset.ClipRange
	Entries *store.Tree
}

// FaultKind classifies a Fault.
type FaultKind uint8

// The kinds of Fault. Each names the fields of Detail that it sets.
const (
	// Paths that lead to no file.
	Absent      FaultKind = iota
	NoTiles               // it has markers, and they match nothing
	NoClips               // Clip, unless there is no range
	BadTemplate           // its hashes do not stand between dots
	IsFolder
	Escapes
	Absolute
	Remote
	Runtime // the runtime supplies it, so it is no fault
	Unmet   // it is optional, or might have been meant by a broken expression, so it is no fault

	// Paths that lead to a file, but not everywhere: Actual and Better.
	Backslash
	WrongCase
	WrongForm
	Unanchored

	BadExpression // Err
	ExpressionInClip

	// Files.
	Unreadable // Err
	Pointer
	Misencoded // Actual
	Mismatch   // Actual
	NotInspected
	BadArchive  // Entries
	NoRootLayer // Entries
	TooManySets
)

// NamesNothing reports whether the fault is a path that leads to no file of the package.
func (f *Fault) NamesNothing() bool { return f.Kind <= Unmet }

// IsLost reports whether the path should name a file, and names none.
func (f *Fault) IsLost() bool { return f.NamesNothing() && f.Kind != Runtime && f.Kind != Unmet }

// Folder returns the folder that the path counts from.
func (f *Fault) Folder() string { return f.from.folder }

func (n *node) report(kind FaultKind, detail *Detail) {
	n.faults = append(n.faults, &Fault{Kind: kind, File: n.file, Detail: detail, from: n})
}

func (n *node) fail(err error) {
	n.report(Unreadable, &Detail{Err: err})
	n.blind = true
}

func (n *node) failAsPointer() {
	n.report(Pointer, nil)
	n.blind = true
}

func (r *request) report(o *outcome, kind FaultKind, detail *Detail) {
	o.remark().faults = append(o.remark().faults, &Fault{
		Kind: kind, Evaluated: r.evaluated, Count: r.count, File: r.holder.file, Ref: r.ref, Path: r.written, Detail: detail, from: r.from,
	})
}
