package usdc

import (
	"cmp"
	"io"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// crate holds the state of one Read. Its methods return no errors: the first is kept in err, after which every read
// gives zeros and every count is 0.
type crate struct {
	file
	tables
	search
	minor   byte // of the version; the major part is always 0
	found   usdlayer.Collector
	mention func([]byte) bool
	site    siteBuilder
	outline outliner
}

// A package may hold thousands of small crates, which then share one set of buffers.
var crates = sync.Pool{New: func() any { return new(crate) }}

// Read searches a crate of the given size. The Layer is never nil: after an error it holds what was found before the
// fault, or nothing if that is a limit. A malformed crate gives an *asset.Error, and an error from r is wrapped.
func Read(r io.ReaderAt, size int64, opts asset.Options) (*asset.Layer, error) {
	c := crates.Get().(*crate)
	defer c.release()
	c.found, c.mention = usdlayer.NewCollector(), opts.Mention
	c.found.AskDetails(opts)
	c.open(r, size)
	c.readTables(c.contents())
	c.found.Layer.CrateVersion = int(c.minor)
	c.searchSpecs()
	c.readDetails()
	c.readOutline(opts.Prims)
	if asset.IsLimit(c.err) {
		return &asset.Layer{}, c.err
	}
	return c.found.Layer, c.err
}

// release returns c to the pool, unless this crate made its buffers large.
func (c *crate) release() {
	const mostBytes, mostItems = 1 << 20, 1 << 10
	if c.tableBytes > mostBytes || len(c.known)+len(c.refs)+len(c.mentions)+len(c.holders) > mostItems {
		return
	}
	c.src, c.err, c.mention, c.found = nil, nil, nil, usdlayer.Collector{}
	c.knownPairs, c.outline.Outline = nil, nil
	crates.Put(c)
}

// Types of spec.
const (
	specPrim    = 6
	specLayer   = 7
	specVariant = 10
	specLast    = 11
)

// searchSpecs searches first and reports after, so that the list of Refs is allocated once.
func (c *crate) searchSpecs() {
	c.startSearch()
	refCount := 0
	for i := 0; i < len(c.specTypes) && c.err == nil; i++ {
		path := uint32(c.specPaths[i])
		if path >= uint32(len(c.pathNodes)) || c.pathNodes[path] == 0 {
			c.damaged(c.specsStart, "a spec has no path")
			break
		}
		if index := c.searchFieldSet(c.specFieldSets[i], c.ownerOf(c.specTypes[i])); index != 0 {
			held := c.setHoldings[index]
			if refCount += int(held.refsTo - held.refsFrom); refCount > MaxRefs {
				c.exceed(0, usdlayer.TooManyRefs)
				break
			}
			if c.specTypes[i] == specPrim && held.refsTo > held.refsFrom {
				c.primHolders++
			}
			c.holders = append(usdlayer.Grow(c.holders, 1), holder{node: c.pathNodes[path] - 1, holding: index})
		}
	}
	if asset.IsLimit(c.err) {
		return
	}
	if refCount > 0 {
		c.found.Layer.Refs = make([]asset.Ref, 0, refCount)
	}
	// What was found before a fault is reported too.
	searchErr := c.err
	c.err = nil
	for i := 0; i < len(c.holders) && c.err == nil; i++ {
		c.report(c.setHoldings[c.holders[i].holding], c.holders[i].node)
	}
	c.err = cmp.Or(searchErr, c.err)
}

func (c *crate) ownerOf(specType int32) owner {
	switch {
	case specType == specPrim, specType == specVariant:
		return primOwner
	case specType == specLayer:
		return layerOwner
	case specType < 1, specType > specLast:
		c.damaged(c.specsStart, "a spec has the unknown type %d", specType)
	}
	return otherOwner
}

// report adds what a spec holds to the layer. Only now is its path spelled out.
func (c *crate) report(held holding, node int32) {
	refs, mentions := c.refs[held.refsFrom:held.refsTo], c.mentions[held.mentionsFrom:held.mentionsTo]
	if len(refs) == 0 && !c.found.RoomForMention() {
		return
	}
	site := c.siteOf(node)
	for _, item := range refs {
		if item.set != nil && c.err == nil {
			c.reportClipSet(item, site)
			continue
		}
		// OpenUSD checks the characters of asset paths, but keeps these two kinds as plain strings.
		if item.kind != asset.Sublayer && item.kind != asset.ClipTemplate {
			if _, fault := usdlayer.CheckAssetPath(item.text); fault != "" {
				c.fail(0, "%s, at %s", fault, usdlayer.Quote([]byte(site)))
			}
		}
		if c.err != nil {
			return
		}
		c.exceed(0, c.found.Add(asset.Ref{Kind: item.kind, Path: c.found.String(item.text), Site: site}))
	}
	for _, text := range mentions {
		if !c.found.RoomForMention() {
			return
		}
		c.found.Mention(asset.Ref{Kind: asset.String, Path: c.found.String(text), Site: site})
	}
}
