package usda

import (
	"fmt"
	"io"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// parser holds the state of one Read. Its methods are named for the grammar. They return no errors: the first fault
// is kept and ends the input, which unwinds every loop.
type parser struct {
	scanner
	found   usdlayer.Collector
	outline outliner
	mention func([]byte) bool
	onPath  func(asset.Kind, []byte) // set by Rewrite

	site          []byte // path of the prim or property being read; empty in the layer's own metadata
	siteText      string // the last site handed out, so that neighbours share it
	primDepth     int    // variants count too, as they do for ".." in a path
	primInVariant bool
	depth         int
	clipsFrom     int // the clip sets before the metadata being read
	scopes        scopeStack

	pathText      []byte         // the inside of the last scene path, until the scanner next looks ahead
	customEntries map[string]any // of the custom data being read
	muted         bool           // asset paths here are no dependencies
	capturing     bool           // values are wanted in captured
	captured      []any          // string, bool, int64 or float64
	numbers       []float64      // if not nil, takes the numbers instead
	assetCount    int            // asset paths passed, empty ones too
	shape         []int          // length of the lists at each depth of the current value
	leafDepth     int            // list depth at which the current value has its items
	forecast      *forecast      // outlasts the layer, as the next is likely to be alike
	bulk          *[1 + bulkBlocks]classes
}

var parsers = sync.Pool{New: func() any {
	return &parser{scanner: scanner{home: make([]byte, windowBytes)}, bulk: new([1 + bulkBlocks]classes), forecast: new(forecast)}
}}

// Read scans a text layer. The Layer is never nil: after an error it holds what was found before the fault,
// or nothing if that is a limit. A malformed layer gives an *asset.Error, and an error from r is wrapped.
//
// Text in a form that OpenUSD refuses, such as UTF-16, is read all the same and named in Layer.Encoding.
func Read(r io.Reader, opts asset.Options) (*asset.Layer, error) {
	text, form, err := textenc.NewReader(r)
	if err != nil {
		return &asset.Layer{}, fmt.Errorf("reading the layer: %w", err)
	}
	p := parsers.Get().(*parser)
	defer p.release()
	p.start(text, form)
	p.found, p.mention = usdlayer.NewCollector(), opts.Mention
	p.found.AskDetails(opts)
	p.outline.Outliner = usdlayer.NewOutliner(opts.Prims)

	p.layer()

	layer := p.found.Finish()
	layer.Encoding = p.encoding
	switch {
	case p.readErr != nil:
		return layer, fmt.Errorf("reading the layer: %w", p.readErr)
	case p.fault != nil && p.fault.Limit:
		return &asset.Layer{}, p.fault
	case p.fault != nil:
		return layer, p.fault
	}
	layer.Outline = p.outline.Outline
	return layer, nil
}

// release returns p to the pool, less anything that an unusual layer made large.
func (p *parser) release() {
	*p = parser{scanner: scanner{home: p.home}, scopes: p.scopes.recycled(), bulk: p.bulk, forecast: p.forecast}
	parsers.Put(p)
}

// enter counts one level of nesting, and reports whether to go on. Each call that returns true needs a leave.
func (p *parser) enter() bool {
	if p.depth == MaxDepth {
		p.exceed(fmt.Sprintf("prims, variants or values are nested more than %d deep", MaxDepth))
		return false
	}
	p.depth++
	return true
}

func (p *parser) leave() { p.depth-- }

// here returns a Ref for the token that the scanner stands on.
func (p *parser) here(kind asset.Kind, path []byte) asset.Ref {
	site := "/"
	if len(p.site) > 0 {
		if p.siteText != string(p.site) {
			p.siteText = p.found.String(p.site)
		}
		site = p.siteText
	}
	line, column := p.position()
	return asset.Ref{Kind: kind, Path: p.found.String(path), Site: site, Line: line, Column: column}
}

// depend records the token that the scanner stands on as a dependency.
func (p *parser) depend(kind asset.Kind, path []byte) {
	if p.onPath != nil {
		p.onPath(kind, path)
	}
	if len(path) > 0 && !p.muted && p.ok() {
		p.exceed(p.found.Add(p.here(kind, path)))
	}
}

// offer shows the string that the scanner stands on to Options.Mention.
func (p *parser) offer(text []byte) {
	if p.mention != nil && len(text) > 0 && !p.muted && p.ok() && p.mention(text) && p.found.RoomForMention() {
		p.found.Mention(p.here(asset.String, text))
	}
}

func (p *parser) refCount() int { return len(p.found.Layer.Refs) }
