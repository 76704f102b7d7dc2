package usdc

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// Rewrite returns the patch that replaces a crate's asset paths. It is empty if none changes.
//
// No stored value is touched, as a path may share one with something that must stay. A value that changes is copied,
// and the copies and new tables take the old tables' place. The version stays, and the text of a path that nothing
// uses any more is blanked. Errors are as those of Read; a path that no layer can hold is an *asset.Error too.
func Rewrite(r io.ReaderAt, size int64, replace asset.Replace) (asset.Patch, error) {
	w := &rewriter{crate: new(crate), replace: replace}
	w.open(r, size)
	starts := w.contents()
	if w.readTables(starts); w.err != nil {
		return nil, w.err
	}
	sections := w.sections()
	w.base = slices.MinFunc(sections, func(a, b section) int { return cmp.Compare(a.start, b.start) }).start
	if w.base < headerBytes {
		w.damaged(w.base, "a table lies in its header")
	}
	w.rewriteSpecs()
	if w.strayValue && len(w.addedTokens) > 0 {
		// OpenUSD puts all values before the tables. This writer did not, so the whole file stays.
		w.readTables(starts)
		w.base = w.size
		w.rewriteSpecs()
	}
	if w.err != nil || len(w.addedTokens) == 0 {
		return nil, w.err
	}
	patch := w.patch(sections)
	if w.err != nil {
		return nil, w.err
	}
	return patch, nil
}

// rewriter holds the state of one Rewrite. Like crate's, its methods keep their first error in err.
type rewriter struct {
	*crate
	replace asset.Replace
	// base is where the new bytes start, and copies the values that stand there.
	base int64
	edits
}

type edits struct {
	copies []byte
	done   map[visit]value
	// used marks the old tokens that something still holds, and replaced those that something has given up.
	used, replaced []bool
	addedTokens    []string
	tokenOf        map[string]uint32
	stringOf       map[uint32]uint32 // by token
	strayValue     bool              // a value lies at or after base
	regrouped      bool              // field sets were added
}

// owned is a field or a field set, as one sort of spec has it.
type owned struct {
	index int32
	by    owner
}

// rewriteSpecs gives each field its new value. Specs of two sorts may share a field that changes for only one of
// them, such as an assetInfo; the second then gets a field and a set of its own.
func (w *rewriter) rewriteSpecs() {
	w.spent, w.edits = 0, edits{
		done: map[visit]value{}, tokenOf: map[string]uint32{}, stringOf: map[uint32]uint32{},
		used: make([]bool, len(w.tokenStarts)), replaced: make([]bool, len(w.tokenStarts)),
	}
	for _, name := range slices.Concat(w.fieldNames, w.nodeNames) {
		w.used[max(name, -name)] = true
	}
	original, setCount := slices.Clone(w.fieldValues), int32(len(w.fieldSets))
	settled := make([]bool, len(w.fieldNames))
	seen, moved := make([]uint8, setCount), map[owned]int32{}
	for i := 0; i < len(w.specTypes) && w.err == nil; i++ {
		set := owned{w.specFieldSets[i], w.ownerOf(w.specTypes[i])}
		if set.index < 0 || set.index >= setCount || set.index > 0 && w.fieldSets[set.index-1] != endOfFieldSet {
			w.damaged(w.specsStart, "a spec has no fields")
			return
		}
		if seen[set.index]&(1<<set.by) == 0 {
			seen[set.index] |= 1 << set.by
			if index := w.rewriteSet(set, original, settled); index != set.index {
				moved[set], w.regrouped = index, true
			}
		}
		if index, ok := moved[set]; ok {
			w.specFieldSets[i] = index
		}
	}
}

func (w *rewriter) rewriteSet(set owned, original []byte, settled []bool) int32 {
	old := w.fieldSets[set.index:]
	old = old[:slices.Index(old, endOfFieldSet)+1]
	var own []int32
	for i, field := range old[:len(old)-1] {
		if !w.spend(1) {
			break
		}
		w.at = w.specsStart
		name, slot := w.fieldNames[field], w.fieldValues[8*int(field):]
		v := uint64(w.value(fieldVisit(w.token(uint32(name)), value(le.Uint64(original[8*int(field):])), set.by)))
		if !settled[field] {
			settled[field] = true
			le.PutUint64(slot, v)
		} else if le.Uint64(slot) != v {
			if own == nil {
				own = slices.Clone(old)
			}
			own[i] = int32(len(w.fieldNames))
			w.fieldNames, w.fieldValues = append(w.fieldNames, name), le.AppendUint64(w.fieldValues, v)
		}
	}
	if own == nil {
		return set.index
	}
	w.fieldSets = append(w.fieldSets, own...)
	return int32(len(w.fieldSets) - len(own))
}

func fieldVisit(name []byte, v value, of owner) visit {
	in := visit{value: v, sublayers: of == layerOwner && string(name) == "subLayers"}
	switch {
	case of == primOwner && string(name) == "assetInfo":
		in.role = usdlayer.AssetInfo
	case of == primOwner && string(name) == "clips":
		in.role = usdlayer.Clips
	}
	return in
}

var le = binary.LittleEndian

// stays is the kind of text that is no path.
const stays asset.Kind = ""

// newToken returns the token that is to stand for an old one.
func (w *rewriter) newToken(index uint32, kind asset.Kind) uint32 {
	text := w.token(index)
	if kind == stays || len(text) == 0 {
		return w.changeToken(index, "", "")
	}
	old := string(text)
	return w.changeToken(index, old, w.newPath(kind, old))
}

func (w *rewriter) newPath(kind asset.Kind, old string) string {
	path := w.replace(kind, old)
	if path != old {
		if fault := usdlayer.CheckNewPath(path); fault != "" {
			w.fail(0, "%s", fault)
		}
	}
	return path
}

func (w *rewriter) changeToken(index uint32, old, text string) uint32 {
	switch {
	case w.err != nil:
		return index
	case text == old:
		w.used[index] = true
		return index
	}
	w.replaced[index] = true
	if _, known := w.tokenOf[text]; !known && w.reserve(uint64(len(text)), 1) {
		w.tokenOf[text] = uint32(len(w.tokenStarts) - 1 + len(w.addedTokens))
		w.addedTokens = append(w.addedTokens, text)
	}
	return w.tokenOf[text]
}

// newString returns the string that is to stand for an old one.
func (w *rewriter) newString(index uint32, kind asset.Kind) uint32 {
	return w.stringFor(index, w.newToken(w.stringToken(index), kind))
}

func (w *rewriter) stringFor(old, token uint32) uint32 {
	if w.stringToken(old) == token || w.err != nil {
		return old
	}
	if _, known := w.stringOf[token]; !known {
		w.stringOf[token] = uint32(len(w.stringTokens))
		w.stringTokens = append(w.stringTokens, token)
	}
	return w.stringOf[token]
}
