package asset

import (
	"errors"
	"fmt"
)

// Error says why a file could not be read, and where. Text formats set Line and Column, binary ones Offset.
type Error struct {
	Line, Column int
	Offset       int64
	Message      string
	// Limit is true when the file went past a stated limit, and false when it is malformed.
	Limit bool
}

func (e *Error) Error() string {
	switch {
	case e.Line > 0:
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
	case e.Offset > 0:
		return fmt.Sprintf("offset %d: %s", e.Offset, e.Message)
	}
	return e.Message
}

// IsLimit reports whether err says that a file went past a limit. A reader then returns no paths: they could be a
// million, and following them would cost the time and memory that the limit is there to bound.
func IsLimit(err error) bool {
	fault, ok := errors.AsType[*Error](err)
	return ok && fault.Limit
}
