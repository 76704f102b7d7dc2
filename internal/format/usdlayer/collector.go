// Package usdlayer holds what the text and crate readers must do alike: gather a layer's paths within fixed limits,
// and know the few dictionaries whose keys have a meaning.
package usdlayer

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// Limits on what one layer yields. The packages usda and usdc export them with their reasons.
const (
	MaxRefs      = 1 << 20
	MaxKeptBytes = 256 << 20
	MaxMentions  = 1 << 16
)

// TooManyRefs is the message for MaxRefs.
const TooManyRefs = "the layer holds more than 1,048,576 asset paths"

// Collector builds a Layer. A small file can spell out a huge result, so it counts what it keeps.
type Collector struct {
	Layer        *asset.Layer
	keptBytes    int
	mentionBytes int
	clipPairs    int64
	text         strings.Builder
}

// NewCollector returns a Collector with an empty Layer.
func NewCollector() Collector { return Collector{Layer: &asset.Layer{}} }

// String returns text as a string. Those of one layer share a few large allocations.
func (c *Collector) String(text []byte) string {
	const leastBytes, mostBytes = 256, 64 << 10
	if size := c.text.Cap(); len(text) > size-c.text.Len() {
		c.text.Reset()
		c.text.Grow(max(len(text), leastBytes, min(2*size, mostBytes)))
	}
	start := c.text.Len()
	c.text.Write(text)
	return c.text.String()[start:]
}

// Add keeps a dependency. It returns a message when that goes past a limit, and otherwise "".
func (c *Collector) Add(ref asset.Ref) (exceeded string) {
	if len(c.Layer.Refs) == MaxRefs {
		return TooManyRefs
	}
	c.Layer.Refs = append(Grow(c.Layer.Refs, 1), ref)
	return c.Charge(len(ref.Path) + len(ref.Site))
}

// Charge counts size bytes as kept, and answers as Add does.
func (c *Collector) Charge(size int) (exceeded string) {
	if c.keptBytes += size; c.keptBytes > MaxKeptBytes {
		return fmt.Sprintf("the layer's asset paths, their prim paths and its variables take more than %d MiB",
			MaxKeptBytes>>20)
	}
	return ""
}

// RoomForMention reports whether another mention can be kept. If not, it notes on the Layer that one was lost.
func (c *Collector) RoomForMention() bool {
	room := len(c.Layer.Mentions) < MaxMentions && c.mentionBytes < MaxKeptBytes/8
	c.Layer.MentionsCut = c.Layer.MentionsCut || !room
	return room
}

// Mention keeps a string that looks like a file name.
func (c *Collector) Mention(ref asset.Ref) {
	c.mentionBytes += len(ref.Path) + len(ref.Site)
	c.Layer.Mentions = append(c.Layer.Mentions, ref)
}

// Withdraw takes back Refs[from:to], which a later statement has replaced.
func (c *Collector) Withdraw(from, to int) { clear(c.Layer.Refs[from:to]) }

// Finish returns the Layer without the withdrawn dependencies and clip sets.
func (c *Collector) Finish() *asset.Layer {
	layer := c.Layer
	if len(layer.Clips) > 0 {
		layer.Clips = slices.DeleteFunc(layer.Clips, func(set asset.ClipSet) bool { return set.Site == "" })
		var withdrawn []int
		for i := range layer.Refs {
			if layer.Refs[i].Path == "" {
				withdrawn = append(withdrawn, i)
			}
		}
		for i := range layer.Clips {
			MoveSpans(&layer.Clips[i], func(index int) int { return index - sort.SearchInts(withdrawn, index) })
		}
	}
	layer.Refs = slices.DeleteFunc(layer.Refs, func(ref asset.Ref) bool { return ref.Path == "" })
	return layer
}

// SetVariable records one of the layer's expression variables.
func (c *Collector) SetVariable(name string, value any) (exceeded string) {
	if c.Layer.Variables == nil {
		c.Layer.Variables = map[string]any{}
	}
	c.Layer.Variables[name] = value
	return c.Charge(len(name) + MapEntryBytes)
}

// MapEntryBytes is generous, so that the limit also bounds the time spent growing a map.
const MapEntryBytes = 256

// AskDetails gives the Layer its Details, if opts ask for them.
func (c *Collector) AskDetails(opts asset.Options) {
	if opts.Details {
		c.Layer.Details = &asset.Details{Keys: map[string]bool{}, Types: map[string]string{}}
	}
}

// Grow makes room in list for n more items. It at least doubles, which copies far less than append does once a list
// is long, and takes larger steps while the room that may go unused is small.
func Grow[T any](list []T, n int) []T {
	if len(list)+n <= cap(list) {
		return list
	}
	factor := 2
	if 1<<10 <= cap(list) && cap(list) < 1<<16 {
		factor = 4
	}
	return append(make([]T, 0, max(4, factor*cap(list), len(list)+n)), list...)
}
