// Package terminal knows whether output is watched by a person, and draws the progress bar.
package terminal

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Is reports whether w is a terminal.
func Is(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// TakesEscapes reports whether w is a terminal that understands colours and cursor movement.
func TakesEscapes(w io.Writer) bool {
	return Is(w) && os.Getenv("TERM") != "dumb" && enableEscapes(w.(*os.File))
}

func columns(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return 80
}
