package usda

import (
	"slices"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

var oldestVersion, newestVersion = []uint64{1, 0, 0}, []uint64{1, 4, 0}

// header reads the first line.
func (s *scanner) header() {
	if s.atEnd() {
		s.failf("the file is empty")
		return
	}
	s.beforeHeader()
	const magic = "#usda "
	if s.fill(len(magic)); string(s.token(len(magic))) != magic {
		s.failf(`a text layer must start with a line such as "#usda 1.0"`)
		return
	}
	s.skip(len(magic))
	for s.accept(' ') || s.accept('\t') {
	}
	s.version()
	// The rest of the line may hold any bytes.
	for c := s.peek(); c != '\n' && c != '\r' && !s.atEnd(); c = s.peek() {
		s.pos++
	}
	sawReturn := false
	for s.peek() == '\r' && s.at(1) != '\n' {
		sawReturn = s.lineEnd()
		for s.accept(' ') || s.accept('\t') {
		}
	}
	if c := s.peek(); sawReturn && c != '\r' && c != '\n' && !s.atEnd() {
		s.returnEndsLine = true
		s.savedAs(textenc.BareReturns)
	}
}

func (s *scanner) beforeHeader() {
	form := ""
	for {
		if s.lineEnd() {
			form = textenc.BlankFirstLine
		} else if !s.accept(' ') && !s.accept('\t') {
			break
		} else if form == "" {
			form = textenc.IndentedHeader
		}
	}
	s.savedAs(form)
}

func (s *scanner) version() {
	const longest = 256
	size := 0
	for size < longest && s.fill(size+1) && strings.IndexByte(" \t\r\n", s.at(size)) < 0 {
		size++
	}
	text := s.token(size)
	version := make([]uint64, 0, 3)
	for part := range strings.SplitSeq(string(text), ".") {
		number, err := strconv.ParseUint(part, 10, 8)
		if err != nil {
			version = nil
			break
		}
		version = append(version, number)
	}
	if len(version) == 2 {
		version = append(version, 0)
	}
	switch {
	case len(version) != 3, slices.Compare(version, oldestVersion) < 0:
		s.failf(`%s is no usda version: the first line should read "#usda 1.0"`, usdlayer.Quote(text))
	case slices.Compare(version, newestVersion) > 0:
		s.failf("usda version %s is newer than 1.4, the newest that this reader knows", text)
	}
	s.skip(size)
}
