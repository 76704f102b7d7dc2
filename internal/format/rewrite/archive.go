package rewrite

import (
	"errors"
	"hash/crc32"
	"io"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdz"
	"github.com/usdreach/usdreach/internal/store"
)

// Lift turns the patches of files at any depth in usdz archives into patches of the package's own files. An archive
// that cannot be rebuilt has an error in place of a patch.
func Lift(patches map[*store.File]asset.Patch) (lifted map[*store.File]asset.Patch, failed map[*store.File]error) {
	lifted, failed = map[*store.File]asset.Patch{}, map[*store.File]error{}
	holds := map[*store.File]bool{}
	for file := range patches {
		for archive := file.Tree.Archive; archive != nil; archive = archive.Tree.Archive {
			holds[archive] = true
		}
	}
	var patchOf func(file *store.File) (asset.Patch, error)
	patchOf = func(file *store.File) (asset.Patch, error) {
		if holds[file] {
			return rebuild(file, patchOf)
		}
		return patches[file], nil
	}
	for file := range patches {
		if file = file.Outermost(); lifted[file] == nil && failed[file] == nil {
			if patch, err := patchOf(file); err != nil {
				failed[file] = err
			} else {
				lifted[file] = patch
			}
		}
	}
	return lifted, failed
}

var errIrregular = errors.New("the archive is compressed or damaged; unpack it, and mend the folder")

// rebuild keeps a usdz's entries, their order and their dates, and spells all between them anew, so they stay aligned.
func rebuild(archive *store.File, patchOf func(*store.File) (asset.Patch, error)) (asset.Patch, error) {
	tree, err := archive.Entries()
	if err != nil {
		return nil, err
	}
	for _, fault := range tree.Faults {
		if fault.Kind != store.Misaligned {
			return nil, errIrregular
		}
	}
	r, err := archive.OpenAt()
	if err != nil {
		return nil, err
	}
	defer store.CloseReader(r)
	listing, err := zip.NewReader(r, archive.Size)
	if err != nil {
		return nil, errIrregular
	}
	var patch asset.Patch
	var entries []usdz.Entry
	var gaps []int // the index in patch of what goes before each entry
	var end int64
	for _, listed := range listing.File {
		start, err := listed.DataOffset()
		if err != nil || start < end || listed.Method != zip.Store {
			return nil, errIrregular
		}
		//nolint:staticcheck // these are the fields that the archive has
		entry := usdz.Entry{Name: listed.Name, Size: int64(listed.CompressedSize64), CRC: listed.CRC32, Date: listed.ModifiedDate, Time: listed.ModifiedTime}
		gaps, patch = append(gaps, len(patch)), append(patch, asset.Splice{From: end, To: start})
		end = start + entry.Size
		if file := tree.File(store.Meant(listed.Name)); file != nil && !strings.HasSuffix(listed.Name, "/") {
			own, err := patchOf(file)
			if err == nil && own != nil {
				entry.CRC, err = newChecksum(own, io.NewSectionReader(r, start, entry.Size), entry.CRC)
			}
			if err != nil {
				return nil, err
			}
			for _, e := range own {
				patch = append(patch, asset.Splice{From: start + e.From, To: start + e.To, Text: e.Text})
			}
			entry.Size = own.Size(entry.Size)
		}
		entries = append(entries, entry)
	}
	headers, directory, err := usdz.Frame(entries)
	if err != nil {
		return nil, err
	}
	for i, header := range headers {
		patch[gaps[i]].Text = header
	}
	return append(patch, asset.Splice{From: end, To: archive.Size, Text: directory}), nil
}

// newChecksum first checks the old one, which would otherwise be the only sign of damage to go.
func newChecksum(patch asset.Patch, data *io.SectionReader, old uint32) (uint32, error) {
	before, after := crc32.NewIEEE(), crc32.NewIEEE()
	if _, err := io.Copy(before, data); err != nil {
		return 0, err
	}
	if before.Sum32() != old {
		return 0, errIrregular
	}
	_, err := io.Copy(after, patch.Apply(data, data.Size()))
	return after.Sum32(), err
}
