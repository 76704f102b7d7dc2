package store

import "github.com/usdreach/usdreach/internal/base/words"

// Fault is something wrong with a container.
type Fault struct {
	Kind FaultKind
	// Name is the entry or folder at fault, as written; it is empty for the container as a whole.
	Name string
	// Err gives the cause, for the kinds that have one.
	Err error
	// more counts the further faults of this kind that a Summary stands for.
	more int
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
	Deflate64                    // a zip's entry is compressed by Deflate64, which is read, but which not every unpacker knows
	Unclean                      // a usdz entry is stored as ./a or a//b, which OpenUSD compares letter by letter
	CodePage                     // a zip's names are in a code page that it does not state; Err names the one that was taken
)

// Summary returns the first fault of each kind that an archive has, with the others counted. Deflate64 is left out,
// as only some kinds of package forbid it.
func (t *Tree) Summary() (firsts []Fault) {
	index := map[FaultKind]int{}
	for _, fault := range t.Faults {
		if i, seen := index[fault.Kind]; seen {
			firsts[i].more++
		} else if fault.Kind != Deflate64 && fault.Kind != Unlistable {
			index[fault.Kind], firsts = len(firsts), append(firsts, fault)
		}
	}
	return firsts
}

func (f Fault) String() string {
	if f.more > 0 {
		return f.describe() + " (and " + words.Number(int64(f.more)) + " more)"
	}
	return f.describe()
}

func (f Fault) describe() string {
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
	case Unclean:
		return "the entry " + f.Name + " is stored under a name that OpenUSD cannot look up"
	case Deflate64:
		return "the entry " + f.Name + " is compressed by Deflate64, not DEFLATE"
	case CodePage:
		return "names such as " + f.Name + " are not in UTF-8 but in a code page, taken to be " + f.Err.Error() + "; other systems will unpack them garbled"
	default:
		return f.Err.Error()
	}
}
