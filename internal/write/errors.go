package write

import (
	"errors"
	"fmt"
	"os"

	"github.com/usdreach/usdreach/internal/rule"
)

// Causes of a WriteError.
var (
	ErrBusy      = errors.New("another run of usdreach is writing it")
	ErrExists    = errors.New("it was made meanwhile, perhaps by another run of usdreach")
	ErrOvertaken = errors.New("it has changed since it was read; run the command again")
)

// WriteError is a failed write.
type WriteError struct {
	Name string
	Err  error
}

func (e *WriteError) Error() string {
	cause := e.Err
	var twoNames *os.LinkError
	if errors.As(cause, &twoNames) { // one of them is a temporary name, which would tell the user nothing
		cause = twoNames.Err
	}
	return fmt.Sprintf("cannot write %s: %s", e.Name, rule.Cause(cause))
}

func (e *WriteError) Unwrap() error { return e.Err }

// ReadError is a file of the package that could not be read while it was being copied.
type ReadError struct {
	Name string
	Err  error
}

func (e *ReadError) Error() string {
	return fmt.Sprintf("cannot read %s: %s", e.Name, rule.Cause(e.Err))
}

func (e *ReadError) Unwrap() error { return e.Err }

// writeError blames the write to name, unless it was the reading that failed.
func writeError(name string, err error) error {
	var reading *ReadError
	if errors.As(err, &reading) {
		return reading
	}
	return &WriteError{name, err}
}
