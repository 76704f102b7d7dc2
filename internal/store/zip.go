package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"

	"github.com/usdreach/usdreach/asset"
)

// An archive may expand to MaxExpansion times its size, or to FreeExpansion bytes if that is more.
// Text layers shrink about tenfold; DEFLATE's ceiling is a thousandfold.
const (
	MaxExpansion  = 200
	FreeExpansion = 1 << 30
)

const maxLinkLength = 4096

// OpenZip lists f as a zip, whose tree is a package's own. A malformed one is an *asset.Error.
func (f *File) OpenZip() (*Tree, error) {
	r, err := f.OpenAt()
	if err != nil {
		return nil, err
	}
	directory, err := readDirectory(r, f.Size)
	if err != nil {
		CloseReader(r)
		return nil, err
	}
	t := newTree()
	t.closer, t.Remote = r, f.Tree.Remote
	entries := make([]*entry, len(directory))
	for i, listed := range directory {
		entries[i] = entryFrom(listed)
		entries[i].held, entries[i].listed = r, listed
	}
	if page, first := spellNames(entries); page != "" {
		t.Faults = append(t.Faults, Fault{Kind: CodePage, Name: first, Err: errors.New(page)})
	}
	for _, e := range entries {
		t.addZipEntry(e)
	}
	return t.finish(), nil
}

func readDirectory(r io.ReaderAt, size int64) ([]*zip.File, error) {
	watched := &watchedReader{ReaderAt: r}
	archive, err := zip.NewReader(watched, size)
	if failure := watched.failure.Load(); failure != nil {
		return nil, *failure
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, &asset.Error{Message: "it is no zip archive, or its end is cut off"}
	}
	allowed := expansionBudget(size)
	for _, listed := range archive.File {
		if err := allowed.spend(listed.UncompressedSize64); err != nil {
			return nil, err
		}
	}
	return archive.File, nil
}

// watchedReader keeps a failure of the disk or network apart from a fault in the bytes.
type watchedReader struct {
	io.ReaderAt
	failure atomic.Pointer[error]
}

func (w *watchedReader) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, io.EOF
	}
	n, err := w.ReaderAt.ReadAt(p, offset)
	if err != nil && err != io.EOF {
		failure := err
		w.failure.CompareAndSwap(nil, &failure)
	}
	return n, err
}

type budget uint64

func expansionBudget(size int64) budget { return budget(max(FreeExpansion, size*MaxExpansion)) }

func (b *budget) spend(bytes uint64) error {
	if bytes > uint64(*b) {
		return &asset.Error{Limit: true, Message: fmt.Sprintf("it expands to more than 1 GiB and more than %d times its size", MaxExpansion)}
	}
	*b -= budget(bytes)
	return nil
}

func (t *Tree) addZipEntry(e *entry) {
	name, ok := t.admit(e.name)
	if !ok {
		return
	}
	if err := e.unsupported(); err != nil {
		t.Faults = append(t.Faults, Fault{Kind: OddMethod, Name: name, Err: err})
	} else if e.method == methodDeflate64 {
		t.Faults = append(t.Faults, Fault{Kind: Deflate64, Name: name})
	}
	f := &File{Name: name, Size: e.size, Mode: e.listed.Mode().Perm(), source: e}
	if e.listed.Mode()&fs.ModeSymlink != 0 {
		if target, err := f.ReadAll(maxLinkLength); err == nil {
			t.addLink(&Link{Name: name, Target: string(target)})
			return
		}
	}
	t.addFile(f)
}

// admit returns the name that an archive's entry has in the tree, or false for one that is no file of it.
func (t *Tree) admit(written string) (string, bool) {
	if !utf8.ValidString(written) {
		// Code page 437 is the zip format's own default, and maps every byte.
		written, _ = charmap.CodePage437.NewDecoder().String(written)
	}
	slashed := strings.ReplaceAll(written, `\`, "/")
	if slashed != written {
		t.Faults = append(t.Faults, Fault{Kind: Backslashes, Name: written})
	}
	name := path.Clean(slashed)
	git := strings.Index("/"+name+"/", "/"+GitFolder+"/")
	switch {
	case Escapes(name):
		t.Faults = append(t.Faults, Fault{Kind: Climbs, Name: written})
	case git >= 0:
		if name = name[:git+len(GitFolder)]; !t.taken[name] {
			put(&t.taken, name)
			t.GitFolders = append(t.GitFolders, name)
		}
	case strings.HasSuffix(slashed, "/") || name == ".":
		t.addFolder(name)
	case t.taken[name]:
		t.Faults = append(t.Faults, Fault{Kind: Repeated, Name: name})
	default:
		put(&t.taken, name)
		return name, true
	}
	return "", false
}

// Escapes reports whether a clean, slash-separated name is absolute or climbs above its top.
func Escapes(name string) bool {
	return name == ".." || strings.HasPrefix(name, "../") || isRooted(name)
}
