package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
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

const (
	flagEncrypted = 1
	maxLinkLength = 4096
)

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
	t.closer = r
	for _, entry := range directory {
		t.addZipEntry(r, entry)
	}
	return t.finish(), nil
}

func readDirectory(r io.ReaderAt, size int64) ([]*zip.File, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, &asset.Error{Message: "it is no zip archive, or its end is cut off"}
	}
	allowed := expansionBudget(size)
	for _, entry := range archive.File {
		if err := allowed.spend(entry.UncompressedSize64); err != nil {
			return nil, err
		}
	}
	return archive.File, nil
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

func (t *Tree) addZipEntry(archive io.ReaderAt, entry *zip.File) {
	name, ok := t.admit(entry.Name)
	if !ok {
		return
	}
	if entry.Flags&flagEncrypted != 0 || entry.Method != zip.Store && entry.Method != zip.Deflate {
		t.Faults = append(t.Faults, Fault{Kind: OddMethod, Name: name, Err: unsupported(entry.Method, entry.Flags)})
	}
	f := &File{
		Name: name, Size: int64(entry.UncompressedSize64), Mode: entry.Mode().Perm(),
		source: &zipEntry{archive: archive, entry: entry},
	}
	if entry.Mode()&fs.ModeSymlink != 0 {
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

func unsupported(method, flags uint16) error {
	if flags&flagEncrypted != 0 {
		return errors.New("it is encrypted")
	}
	return fmt.Errorf("it is compressed by method %d, which is neither stored nor DEFLATE", method)
}

type zipEntry struct {
	archive io.ReaderAt
	entry   *zip.File
}

func (z *zipEntry) open(*File) (io.ReadCloser, error) {
	if z.entry.Flags&flagEncrypted != 0 {
		return nil, unsupported(z.entry.Method, z.entry.Flags)
	}
	r, err := z.entry.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		err = unsupported(z.entry.Method, z.entry.Flags)
	}
	return r, err
}

func (z *zipEntry) openAt(f *File) (ReaderAtCloser, error) {
	size := int64(z.entry.UncompressedSize64)
	if z.entry.Method != zip.Store || z.entry.Flags&flagEncrypted != 0 {
		return f.seekableCopy()
	}
	offset, err := z.entry.DataOffset()
	return section{io.NewSectionReader(z.archive, offset, size), nil}, err
}

// section is part of a file, which it closes if it owns it.
type section struct {
	*io.SectionReader
	owned io.Closer
}

func (s section) Close() error {
	if s.owned == nil {
		return nil
	}
	return s.owned.Close()
}
