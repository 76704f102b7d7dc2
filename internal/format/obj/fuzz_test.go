package obj

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/usdreach/usdreach/asset"
)

// FuzzRead gives each input to both readers, whose answers must not depend on how the bytes arrive.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"stool.obj", "stool.mtl"} {
		f.Add([]byte(sample(f, name)))
		f.Add([]byte(strings.ReplaceAll(sample(f, name), "\n", "\r\n")))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, read := range []func(io.Reader) (*File, error){ReadOBJ, ReadMTL} {
			whole, err := read(bytes.NewReader(data))
			var fault *asset.Error
			if err != nil && (!errors.As(err, &fault) || !fault.Limit) {
				t.Fatalf("an error that is no limit: %v", err)
			}
			if trickled, _ := read(iotest.OneByteReader(bytes.NewReader(data))); !slices.Equal(whole.Refs, trickled.Refs) {
				t.Fatalf("whole %+v, byte by byte %+v", whole.Refs, trickled.Refs)
			}
			for _, ref := range whole.Refs {
				if ref.Path == "" || ref.Line < 1 || strings.ContainsAny(ref.Path, "\r\n") || slices.Contains(SplitLibraries(ref.Path), "") {
					t.Fatalf("bad ref %+v", ref)
				}
			}
		}
	})
}
