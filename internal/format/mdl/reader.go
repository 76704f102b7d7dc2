package mdl

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

type reader struct {
	module  *Module
	tokens  tokenizer
	locator *textenc.Locator

	recent      [3]token // the tokens before the current one, nearest first
	brackets    []bracket
	declaration declaration

	aliases        map[string]modulePath
	constants      map[string]string // module-level string constants
	typedefs       map[string]bool   // other names for resource types
	plainThumbnail bool              // anno::thumbnail needs no qualifier
	thumbnails     map[int]bool      // the indexes in module.Refs of thumbnails

	offsets []int // where each of module.Refs starts

	importTokens, names, nameBytes int
}

func (r *reader) version() error {
	keyword, version, end := r.tokens.next(), r.tokens.next(), r.tokens.next()
	major, minor, _ := strings.Cut(version.text, ".")
	majorNumber, majorErr := strconv.Atoi(major)
	minorNumber, minorErr := strconv.Atoi(minor)
	switch {
	case keyword.kind == malformed:
		return r.fault(keyword.offset, "%s", keyword.text)
	case keyword.text != "mdl" || majorErr != nil || minorErr != nil || end.text != ";":
		return r.fault(keyword.offset, `a module must start with its version, as in "mdl 1.7;"`)
	}
	r.module.Major, r.module.Minor = majorNumber, minorNumber
	return nil
}

// charge counts one more name of size bytes against the limits.
func (r *reader) charge(offset, size int) error {
	r.names++
	return r.spend(offset, size)
}

func (r *reader) spend(offset, size int) error {
	if r.nameBytes += size; r.names > MaxNames || r.nameBytes > MaxNameBytes {
		return r.pastLimit(offset, "more than %d names, or %d MiB of them", MaxNames, MaxNameBytes>>20)
	}
	return nil
}

func (r *reader) add(refs *[]asset.Ref, offset int, ref asset.Ref) error {
	if err := r.charge(offset, len(ref.Path)+len(ref.Target)+len(ref.Site)); err != nil {
		return err
	}
	// Copies let the module's text be freed.
	ref.Path, ref.Site = strings.Clone(ref.Path), strings.Clone(ref.Site)
	ref.Line, ref.Column = r.locator.At(offset)
	if *refs = append(*refs, ref); refs == &r.module.Refs {
		r.offsets = append(r.offsets, offset)
	}
	return nil
}

func (r *reader) fault(offset int, format string, args ...any) *asset.Error {
	line, column := r.locator.At(offset)
	return &asset.Error{Line: line, Column: column, Message: fmt.Sprintf(format, args...)}
}

func (r *reader) pastLimit(offset int, format string, args ...any) error {
	err := r.fault(offset, format, args...)
	err.Limit = true
	return err
}
