package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/asset"
)

// MaxArchiveDepth bounds usdz inside usdz. Real assets nest two or three deep.
const MaxArchiveDepth = 32

const (
	// From manyEntries on, opening the archive for each would cost more than reading them.
	manyEntries     = 32
	usdzAlignment   = 64
	localHeaderSize = 30
	// LocalHeaderMagic starts every entry of a zip, and so the file.
	LocalHeaderMagic = "PK\x03\x04"
	flagSizeFollows  = 8
)

// Entries lists f as a usdz, once. It fails only if nothing in it can be read; lesser faults are in the tree.
func (f *File) Entries() (*Tree, error) { return f.onDemand().entries() }

func (f *File) listUsdz() (*Tree, error) {
	depth := 0
	for outer := f; outer != nil; outer = outer.Tree.Archive {
		if depth++; depth > MaxArchiveDepth {
			return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("archives are nested more than %d deep", MaxArchiveDepth)}
		}
	}
	r, err := f.OpenAt()
	if err != nil {
		return nil, err
	}
	var held io.ReaderAt
	defer func() {
		if held == nil {
			CloseReader(r)
		}
	}()
	if f.Tree.Remote {
		fetchHeaders(r, f.Size)
	}
	entries, damage, err := locateEntries(r, f.Size)
	if err != nil {
		return nil, err
	}
	if len(entries) >= manyEntries && f.Tree.spool.hold(r) {
		held = r
	}
	t := f.Tree.derived()
	t.Archive = f
	if damage != nil {
		t.Faults = append(t.Faults, Fault{Kind: Damaged, Err: damage})
	}
	allowed := expansionBudget(f.Outermost().Size)
	for i, entry := range entries {
		if err := allowed.spend(uint64(entry.size)); err != nil {
			return nil, err
		}
		name, ok := t.admit(entry.name)
		if i == 0 {
			if t.First = name; !ok {
				t.First = entry.name
			}
		}
		switch slashed := strings.ReplaceAll(entry.name, `\`, "/"); {
		case strings.HasSuffix(slashed, "/"):
			t.FolderEntries = append(t.FolderEntries, entry.name)
		case ok && i > 0 && slashed != path.Clean(slashed): // the first is opened by its place
			t.Faults = append(t.Faults, Fault{Kind: Unclean, Name: entry.name})
		}
		if ok {
			entry.held = held
			t.addUsdzEntry(name, entry)
		}
	}
	return t.finish(), nil
}

// Outermost returns the file of the package that holds f, which is f itself outside a usdz.
func (f *File) Outermost() *File {
	for f.Tree.Archive != nil {
		f = f.Tree.Archive
	}
	return f
}

func (t *Tree) addUsdzEntry(name string, entry *entry) {
	switch {
	case entry.method != zip.Store || entry.flags&flagEncrypted != 0:
		t.Faults = append(t.Faults, Fault{Kind: Compressed, Name: name})
	case entry.offset%usdzAlignment != 0:
		t.Faults = append(t.Faults, Fault{Kind: Misaligned, Name: name})
	}
	entry.usdz = t.Archive
	t.Order = append(t.Order, name)
	t.addFile(&File{Name: name, Size: entry.size, source: entry})
}

// locateEntries reads both accounts of the archive. OpenUSD goes by the local headers and other tools by the
// directory at the end, so they must agree; where they do not, the sounder one is used.
func locateEntries(r io.ReaderAt, size int64) (entries []*entry, damage, err error) {
	local, err := scanLocalHeaders(r, size)
	if err != nil {
		return nil, nil, err
	}
	directory, err := readDirectory(r, size)
	var malformed *asset.Error
	switch {
	case errors.As(err, &malformed) && !malformed.Limit && len(local) > 0:
		return local, errors.New("its directory is damaged or cut off"), nil
	case err != nil:
		return nil, nil, err
	case agree(local, directory):
		if len(local) == 0 {
			return nil, nil, &asset.Error{Message: "the archive is empty"}
		}
		return local, nil, nil
	}
	damage = errors.New("its directory and its entries' own headers disagree")
	if len(local) > 0 && local[len(local)-1].flags&flagSizeFollows != 0 {
		damage = errors.New("it was written as a stream, without sizes in its entries' headers")
	} else if len(local) >= len(directory) && !local[len(local)-1].cutOff {
		return local, damage, nil
	}
	for _, listed := range directory {
		e := entryFrom(listed)
		e.offset, err = listed.DataOffset()
		e.cutOff = err != nil || e.offset > size || listed.CompressedSize64 > uint64(size-e.offset)
		entries = append(entries, e)
	}
	return entries, damage, nil
}

func agree(local []*entry, directory []*zip.File) bool {
	if len(local) != len(directory) {
		return false
	}
	listed := make(map[string]uint64, len(directory))
	for i := len(directory) - 1; i >= 0; i-- {
		listed[directory[i].Name] = directory[i].CompressedSize64
	}
	for i, entry := range local {
		inPlace := directory[i].Name == entry.name && directory[i].CompressedSize64 == uint64(entry.stored)
		if stored, ok := listed[entry.name]; entry.cutOff || !inPlace && (!ok || stored != uint64(entry.stored)) {
			return false
		}
	}
	return true
}

func scanLocalHeaders(r io.ReaderAt, size int64) (entries []*entry, err error) {
	buffer := make([]byte, localHeaderSize+256)
	for at := int64(0); at+localHeaderSize <= size; {
		n, err := r.ReadAt(buffer, at)
		if err != nil && err != io.EOF {
			return nil, err
		}
		if n < localHeaderSize || string(buffer[:4]) != LocalHeaderMagic {
			break
		}
		u16 := func(offset int) uint16 { return binary.LittleEndian.Uint16(buffer[offset:]) }
		u32 := func(offset int) int64 { return int64(binary.LittleEndian.Uint32(buffer[offset:])) }
		nameEnd := localHeaderSize + int(u16(26))
		if nameEnd > len(buffer) {
			buffer = make([]byte, nameEnd)
			continue
		}
		if nameEnd > n {
			break
		}
		entry := &entry{
			crc: uint32(u32(14)), name: string(buffer[localHeaderSize:nameEnd]), flags: u16(6), method: u16(8),
			stored: u32(18), size: u32(22), offset: at + int64(nameEnd) + int64(u16(28)),
		}
		at = entry.offset + entry.stored
		entry.cutOff = at > size
		entries = append(entries, entry)
	}
	return entries, nil
}
