package engine

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/web/internal/filelist"
)

func do(t *testing.T, request Request, files testpack.Files, w io.Writer) (any, error) {
	t.Helper()
	var listed []filelist.File
	for name, text := range files {
		fetch := func(p []byte, offset int64) error {
			copy(p, text[offset:])
			return nil
		}
		listed = append(listed, filelist.File{Name: name, Size: int64(len(text)), Content: filelist.Sliced{Size: int64(len(text)), Fetch: fetch}})
	}
	job, err := NewJob(listed, request)
	testpack.Must(t, err)
	return job.Do(t.Context(), w)
}

func TestHintsPointAtThePagesControls(t *testing.T) {
	for hint, want := range map[string]string{
		"Remove it, or keep it with --keep 'v1.2 old'.":   "Remove it, or keep it with the Keep button.",
		"Keep it with --keep if it is wanted. Else, not.": "Keep it with the Keep button if it is wanted. Else, not.",
		"Keep it with --keep, or remove it.":              "Keep it with the Keep button, or remove it.",
		"Name each true root with --root.":                "Name each true root under “Main files”.",
	} {
		if got := forThePage(hint); got != want {
			t.Errorf("%q becomes %q", hint, got)
		}
	}
}

func TestAFileWithACautionStaysInTheZip(t *testing.T) {
	var out bytes.Buffer
	files := testpack.Files{"p/a.usda": "#usda 1.0\ndef \"A\" {\n asset a = @./lost.bin@\n}\n", "p/t/lost.bin": "1", "p/other.txt": "2"}
	_, err := do(t, Request{Save: "zip", Zip: Zip{Prune: true}}, files, &out)
	if testpack.Must(t, err); !strings.Contains(out.String(), "t/lost.bin") || strings.Contains(out.String(), "other.txt") {
		t.Errorf("the zip is %q", out.String())
	}
}

func TestNothingIsLeftOutWhileALayerCannotBeRead(t *testing.T) {
	var out bytes.Buffer
	answer, err := do(t, Request{Save: "zip", Zip: Zip{Prune: true}}, testpack.Files{"p/a.usda": "#usda 1.0\ndef {", "p/b.png": "1"}, &out)
	if testpack.Must(t, err); answer.(*Saved).Name != "" || answer.(*Saved).Why == "" || out.Len() > 0 {
		t.Errorf("the answer is %+v, with %d bytes", answer, out.Len())
	}
}

func TestAZipThatACopyWouldLoseEntriesOfIsRefused(t *testing.T) {
	files := testpack.Files{"p.zip": testpack.Zip(testpack.Files{"a.usda": "#usda 1.0\n", "../b.png": "1"})}
	if _, err := do(t, Request{Save: "zip"}, files, io.Discard); err == nil || !strings.Contains(err.Error(), "unpack it") {
		t.Errorf("the error is %v", err)
	}
}
