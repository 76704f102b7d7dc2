package main

import (
	"bytes"
	"io"
	"math"
	"os"
)

// spillAt is how much of a held output stays in memory.
const spillAt = 8 << 20

// spill holds output back: its start in a temporary file, if there is much and one can be made, and its end in memory.
type spill struct {
	file *os.File
	end  bytes.Buffer
}

func (s *spill) add(p []byte) (err error) {
	if s.end.Write(p); s.end.Len() < spillAt {
		return nil
	}
	if s.file == nil {
		s.file, _ = os.CreateTemp("", "usdreach-output-") // without one, all stays in memory
	}
	if s.file != nil {
		_, err = s.end.WriteTo(s.file)
	}
	return err
}

func (s *spill) writeTo(w io.Writer) error {
	var all io.Reader = &s.end
	if s.file != nil {
		all = io.MultiReader(io.NewSectionReader(s.file, 0, math.MaxInt64), all)
	}
	_, err := io.Copy(w, all)
	return err
}

func (s *spill) discard() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name()) // nothing in it is wanted any more
	}
}
