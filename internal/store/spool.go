package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
)

// spoolMemory is how many inflated bytes a tree keeps in memory before it turns to a temporary file.
const spoolMemory, pageMemory = 8 << 20, 1 << 30

// spool keeps inflated entries, since crates and usdz archives are read by seeking and DEFLATE cannot seek.
type spool struct {
	mu               sync.Mutex
	inMemory, onDisk int64
	file             *os.File
	held             []io.Closer
	unlinked         bool
}

// seekableCopy gives random access to a file that can only be streamed.
func (f *File) seekableCopy() (ReaderAtCloser, error) {
	r, err := f.onDemand().copy()
	return newSection(r, 0, f.Size, nil), err
}

func (f *File) copyToSpool() (*io.SectionReader, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer CloseReader(r)
	return f.Tree.spool.keep(r, f.Size)
}

func (s *spool) keep(r io.Reader, size int64) (*io.SectionReader, error) {
	file, offset, err := s.reserve(size)
	if err != nil {
		return nil, err
	}
	if file == nil {
		buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		err := copyExactly(buffer, r, size)
		return io.NewSectionReader(bytes.NewReader(buffer.Bytes()), 0, size), err
	}
	return io.NewSectionReader(file, offset, size), copyExactly(io.NewOffsetWriter(file, offset), r, size)
}

// copyExactly also reads to the end, where a zip entry's checksum is verified.
func copyExactly(w io.Writer, r io.Reader, size int64) error {
	if _, err := io.CopyN(w, r, size); err != nil {
		return err
	}
	extra, err := io.CopyN(io.Discard, r, 1)
	if extra > 0 {
		return errors.New("it inflates to more than its stated size")
	}
	if err == io.EOF {
		return nil
	}
	return err
}

// reserve returns a nil file where there is room in memory.
func (s *spool) reserve(size int64) (*os.File, int64, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.inMemory+size <= spoolMemory {
		s.inMemory += size
		return nil, 0, nil
	}
	if runtime.GOOS == "js" { // a page has no temporary file
		if s.inMemory += size; s.inMemory > pageMemory {
			s.inMemory -= size
			return nil, 0, errors.New("a browser cannot hold more than 1 GiB of a zip's compressed layers; unpack the zip, and give the folder")
		}
		return nil, 0, nil
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "usdreach-")
		if err != nil {
			return nil, 0, fmt.Errorf("no temporary file to inflate it into: %v", errors.Unwrap(err)) //nolint:errorlint // the cause must outlive rule.Cause
		}
		// Unlinked at once where the system allows, so that no kill leaves it behind.
		s.file, s.unlinked = file, os.Remove(file.Name()) == nil
	}
	s.onDisk += size
	return s.file, s.onDisk - size, nil
}

// hold keeps a file open until the tree is closed, if it can. Windows could then not replace it.
func (s *spool) hold(file io.Closer) bool {
	const mostHeld = 16
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.held) == mostHeld || runtime.GOOS == "windows" {
		return false
	}
	s.held = append(s.held, file)
	return true
}

func (s *spool) close() error {
	for _, file := range s.held {
		CloseReader(file)
	}
	s.held = nil
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if !s.unlinked {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}
