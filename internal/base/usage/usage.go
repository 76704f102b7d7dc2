// Package usage holds the error for a wrong argument, which any stage may find and the command line exits 2 for.
package usage

import (
	"errors"
	"fmt"
)

// Error says that an argument is wrong, or that a path given does not exist.
type Error struct{ Message string }

func (e *Error) Error() string { return e.Message }

// Errorf returns an *Error.
func Errorf(format string, args ...any) error { return &Error{fmt.Sprintf(format, args...)} }

// Is reports whether err is an *Error.
func Is(err error) bool {
	_, is := errors.AsType[*Error](err)
	return is
}
