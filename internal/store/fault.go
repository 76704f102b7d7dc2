package store

// Fault is something wrong with a container.
type Fault struct {
	Kind FaultKind
	// Name is the entry or folder at fault, as written; it is empty for the container as a whole.
	Name string
	// Err gives the cause, for the kinds that have one.
	Err error
}

// FaultKind classifies a Fault.
type FaultKind int

// The kinds of Fault.
const (
	Unlistable  FaultKind = iota // a folder cannot be listed
	Backslashes                  // an entry is spelled with backslashes; it is read as if with slashes
	Climbs                       // an entry is absolute or climbs out; it is left out
	Repeated                     // two entries have one name; the first is kept
	OddMethod                    // an entry is encrypted, or neither stored nor DEFLATE
	Compressed                   // a usdz entry is not stored
	Misaligned                   // a usdz entry does not start on a 64-byte boundary
	Damaged                      // a usdz's directory is unreadable, or disagrees with its entries
)

func (f Fault) String() string {
	switch f.Kind {
	case Backslashes:
		return "the entry " + f.Name + " is spelled with backslashes"
	case Climbs:
		return "the entry " + f.Name + " would be unpacked outside its folder"
	case Repeated:
		return "the entry " + f.Name + " stands twice"
	case OddMethod:
		return "the entry " + f.Name + " cannot be unpacked: " + f.Err.Error()
	case Compressed:
		return "the entry " + f.Name + " is compressed or encrypted, which a usdz does not allow"
	case Misaligned:
		return "the entry " + f.Name + " does not start on a 64-byte boundary"
	default:
		return f.Err.Error()
	}
}
