package usdc

import (
	"encoding/binary"
	"fmt"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// search holds what has been found in values and field sets, apart from the specs that use them.
type search struct {
	refs        []item
	mentions    [][]byte
	holders     []holder
	primHolders int // how many of them are prims

	known       map[visit]holding // values that have been searched, or are being
	knownPairs  map[value][][2]float64
	setHoldings []holding // the first is empty
	setKnown    []int32   // for each field set: an index into setHoldings, and in two bits its owner
	verdicts    []byte    // for each token: what Options.Mention said

	at         int64 // offset of the value being searched, for errors
	depth      int
	spent      int64 // bytes searched
	assetTyped bool  // the field set being searched is that of an asset attribute
}

// item is a dependency without a site, or else a clip set, whose name is then the text.
type item struct {
	kind asset.Kind
	text []byte
	set  *asset.ClipSet
}

// holder is a spec that holds something: its node in the tree of paths, and an index into search.setHoldings.
type holder struct{ node, holding int32 }

// holding is a run of search.refs and one of search.mentions.
type holding struct{ refsFrom, refsTo, mentionsFrom, mentionsTo int32 }

var beingSearched = holding{refsFrom: -1}

func (h holding) isEmpty() bool { return h.refsFrom == h.refsTo && h.mentionsFrom == h.mentionsTo }

func (s *search) begin() holding {
	return holding{refsFrom: int32(len(s.refs)), mentionsFrom: int32(len(s.mentions))}
}

func (s *search) end(h holding) holding {
	h.refsTo, h.mentionsTo = int32(len(s.refs)), int32(len(s.mentions))
	return h
}

// owner is the sort of spec that has a field, which decides what some fields mean.
type owner int32

const (
	layerOwner owner = iota + 1
	primOwner
	otherOwner
)

func (c *crate) startSearch() {
	if c.known == nil {
		c.known = map[visit]holding{}
	}
	clear(c.known)
	c.refs, c.mentions, c.setHoldings = c.refs[:0], c.mentions[:0], append(c.setHoldings[:0], holding{})
	c.setKnown = resize(c, c.setKnown, uint64(len(c.fieldSets)))
	c.verdicts = resize(c, c.verdicts, uint64(len(c.tokenStarts)))
	clear(c.setKnown)
	clear(c.verdicts)
	c.holders, c.primHolders, c.spent = c.holders[:0], 0, 0
}

// spend counts bytes against MaxPasses, and reports whether to go on.
func (c *crate) spend(size int64) bool {
	if c.spent += size; c.spent > MaxPasses*(c.size+c.tableBytes) && c.err == nil {
		c.exceed(c.at, fmt.Sprintf("the crate's values overlap, so that reading them takes more than %d passes", MaxPasses))
	}
	return c.err == nil
}

// searchFieldSet returns an index into setHoldings.
func (c *crate) searchFieldSet(set int32, of owner) int32 {
	if set < 0 || int(set) >= len(c.fieldSets) || set > 0 && c.fieldSets[set-1] != endOfFieldSet {
		c.damaged(c.specsStart, "a spec has no fields")
		return 0
	}
	if known := c.setKnown[set]; owner(known&3) == of {
		return known >> 2
	}
	held, stepBytes := c.begin(), int64(1)
	if c.setKnown[set] != 0 {
		stepBytes = 32 // specs of two sorts share this set, which no sound crate does often
	}
	c.assetTyped = false
	// Time samples come last, as the attribute's type says how far to look into them.
	for _, samples := range [...]bool{false, true} {
		for i := set; c.fieldSets[i] != endOfFieldSet && c.spend(stepBytes); i++ {
			field := int(c.fieldSets[i])
			v := value(binary.LittleEndian.Uint64(c.fieldValues[8*field:]))
			if v.kind().mayHoldText() && (v.kind() == kindTimeSamples) == samples {
				c.searchField(c.token(uint32(c.fieldNames[field])), v, of)
			}
		}
	}
	c.setKnown[set] = int32(of)
	if held = c.end(held); !held.isEmpty() {
		c.setKnown[set] |= int32(len(c.setHoldings)) << 2
		c.setHoldings = append(usdlayer.Grow(c.setHoldings, 1), held)
	}
	return c.setKnown[set] >> 2
}

func (c *crate) searchField(name []byte, v value, of owner) {
	c.at = c.specsStart
	in := visit{value: v}
	switch {
	case string(name) == "typeName" && v.kind() == kindToken && v.isScalar():
		typeName := c.token(v.inline())
		c.assetTyped = string(typeName) == "asset" || string(typeName) == "asset[]"
		return
	case string(name) == "symmetryFunction" && v.kind() == kindToken:
		return
	case of == layerOwner && string(name) == "subLayers":
		in.sublayers = true
	case of == layerOwner && string(name) == "expressionVariables":
		in.role = usdlayer.Variables
	case of == primOwner && string(name) == "assetInfo":
		in.role = usdlayer.AssetInfo
	case of == primOwner && string(name) == "clips":
		in.role = usdlayer.Clips
	}
	c.searchValue(in)
}

func (c *crate) depend(kind asset.Kind, path []byte) {
	if len(path) > 0 {
		c.keep(item{kind: kind, text: path})
	}
}

func (c *crate) keep(items ...item) {
	if len(c.refs)+len(items) > MaxRefs {
		c.exceed(c.at, usdlayer.TooManyRefs)
	}
	if c.err == nil {
		c.refs = append(usdlayer.Grow(c.refs, len(items)), items...)
	}
}

// Verdicts of Options.Mention.
const (
	notAsked = iota
	accepted
	declined
)

// offerToken asks Options.Mention about a token, once.
func (c *crate) offerToken(index uint32) {
	text := c.token(index)
	if c.mention == nil || len(text) == 0 {
		return
	}
	if c.verdicts[index] == notAsked {
		c.verdicts[index] = declined
		if c.mention(text) {
			c.verdicts[index] = accepted
		}
	}
	if c.verdicts[index] == accepted {
		c.keepMentions(text)
	}
}

func (c *crate) keepMentions(texts ...[]byte) {
	if room := MaxMentions - len(c.mentions); len(texts) > room {
		texts, c.found.Layer.MentionsCut = texts[:room], true
	}
	c.mentions = append(c.mentions, texts...)
}
