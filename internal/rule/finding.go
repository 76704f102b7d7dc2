package rule

import (
	"errors"
	"io/fs"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// Finding is one fault.
type Finding struct {
	Rule *Rule
	// File is relative to the package, or empty when the fault is the package's as a whole.
	File         string
	Line, Column int
	// Site is the prim, property or JSON path that holds the fault.
	Site string
	// Target is the path or value at fault, as written.
	Target string
	// Message says what is wrong, in lower case and without a full stop. Hint says what to do, in sentences.
	Message, Hint string
	// Count is how often the fault stands in File, where that is more than once.
	Count int
	// Mild makes a warning of a rule that is otherwise an error.
	Mild bool
	// Fix is set where a faulty path can be mended by writing another.
	Fix Fix
}

// Fix is what to write in place of a faulty path.
type Fix struct {
	Path string
	// Sure is false for a guess.
	Sure bool
}

// Unreadable reports an error met while reading file, as limit-exceeded or unreadable-file.
func Unreadable(file string, err error) Finding {
	f := Finding{
		Rule: UnreadableFile, File: file, Message: "cannot be read: " + Cause(err),
		Hint: "Check that the file is there and that you may read it.",
	}
	var malformed *asset.Error
	if !errors.As(err, &malformed) {
		return f
	}
	f.Line, f.Column = malformed.Line, malformed.Column
	f.Hint = "Mend it, export it again, or restore it from a good copy."
	if malformed.Line > 0 {
		f.Message = "cannot be read: " + malformed.Message
	}
	if malformed.Limit {
		f.Rule, f.Hint = LimitExceeded, "The limits lie far above real use, so the file is most likely damaged. If it is not, split it."
	}
	return f
}

// Cause words an error without the system call and the machine's path, so that reports are the same everywhere.
func Cause(err error) string {
	var inPath *fs.PathError
	if errors.As(err, &inPath) {
		return inPath.Err.Error()
	}
	return err.Error()
}

// Pointer reports a Git LFS pointer that stands in for file.
func Pointer(file string) Finding {
	return Finding{
		Rule: LFSPointer, File: file, Message: "is a Git LFS pointer, not the file itself",
		Hint: "Run `git lfs pull`, then try again.",
	}
}

// Misencoded reports a file that is saved in form where plain UTF-8 is required.
func Misencoded(file, form, consequence string) Finding {
	hint := "Save it as UTF-8 without a byte-order mark."
	switch form {
	case textenc.BareReturns:
		hint = "Save it with LF (Unix) or CRLF (Windows) line ends."
	case textenc.BlankFirstLine, textenc.IndentedHeader:
		hint = "Remove all that stands before #usda."
	}
	return Finding{Rule: Encoding, File: file, Message: "is saved as " + form + ", " + consequence, Hint: hint}
}

// MissingRootHint says what to do about a missing root. likely is the file that it may mean, or "".
func MissingRootHint(likely string) string {
	if likely == "" {
		return "Restore the file, or correct the path, which counts from the package's top."
	}
	return "Did you mean " + likely + "?"
}
