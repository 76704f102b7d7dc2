// Package content tells from a file's first and last bytes whether it is the file that its name promises, or a
// stand-in that a failed download or checkout left. Bytes that it does not know are no fault.
package content

import (
	"path"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// headBytes makes one read of a small file, and costs a larger one no more than a page.
	headBytes = 4 << 10
	tailBytes = 512
	// pointerBytes is above the size of any pointer.
	pointerBytes = 1024
)

var buffers = sync.Pool{New: func() any { return new([headBytes + tailBytes]byte) }}

// Inspect returns what is wrong with a needed file that has no strict reader of its own, if anything.
// The rule image-format leaves the file's bytes sound; after any other, what a file with bytes names is not known.
func Inspect(file *store.File) (fault rule.Finding, found bool) {
	extension := strings.ToLower(strings.TrimPrefix(path.Ext(file.Name), "."))
	promised := promiseOf(extension)
	switch {
	case file.Size == 0 && promised != anyText:
		return wrong(file, "is empty", "A copy or an export failed. Restore the file, or export it again."), true
	case file.Size == 0, promised < data && file.Size >= pointerBytes:
		return fault, false
	}
	buffer := buffers.Get().(*[headBytes + tailBytes]byte)
	defer buffers.Put(buffer)
	var room []byte
	if promised == png || promised == jpeg {
		room = buffer[headBytes:]
	}
	head, tail, err := file.Ends(buffer[:headBytes], room)
	if err != nil {
		return rule.Unreadable(file.Path, err), true
	}
	actual := pictureIn(head)
	if actual == unknown {
		return standIn(file, head, promised)
	}
	if fault, found = cutOff(file, actual, tail); !found && promised > data && actual != promised {
		return rule.Finding{
			Rule: rule.ImageFormat, File: file.Path, Message: "is " + actual.named() + " picture, but is named ." + extension,
			Hint: "Programs that go by the name cannot read it. Save it as " + promised.named() + " picture, or rename it, and the paths to it, to ." + actual.extension() + ".",
		}, true
	}
	return fault, found
}

func wrong(file *store.File, message, hint string) rule.Finding {
	return rule.Finding{Rule: rule.FileContent, File: file.Path, Message: message, Hint: hint}
}
