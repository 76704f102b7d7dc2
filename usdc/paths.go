package usdc

import (
	"fmt"
	"slices"
)

// A node's jump says what follows it in the tree. A positive one means that its first child comes next, and its next
// sibling that far on; a lower one than these, that it has neither.
const (
	onlySibling = 0
	onlyChild   = -1
)

const noParent = -1

func (c *crate) readPaths(r cursor) {
	pathCount, nodeCount := r.uint64(), r.uint64()
	c.nodePaths = compressedIntegers(c, &r, c.nodePaths, nodeCount)
	// That column has borne the count out. Four more and one of specs follow, which take long to unpack in vain.
	c.expect(nodeCount, 5*4)
	c.nodeNames = compressedIntegers(c, &r, c.nodeNames, nodeCount)
	c.nodeJumps = compressedIntegers(c, &r, c.nodeJumps, nodeCount)
	// Only the empty path is counted without being in the tree, but nothing demands that of a writer.
	if pathCount > nodeCount+uint64(c.size) {
		c.damaged(r.offset, "its %d paths do not fit in the file", pathCount)
	}
	c.pathNodes = resize(c, c.pathNodes, pathCount)
	c.nodeParents = resize(c, c.nodeParents, nodeCount)
	if c.err == nil && !c.linkNodes() {
		c.damaged(r.offset, "its paths do not form a tree")
	}
}

// linkNodes gives each node its parent and each path its node. Every link points forward, so one pass will do.
func (c *crate) linkNodes() bool {
	parents, tokenCount := c.nodeParents, int32(len(c.tokenStarts)-1)
	for i := range parents {
		parents[i] = noParent
	}
	clear(c.pathNodes)
	adopt := func(child int64, parent int32) bool {
		if child >= int64(len(parents)) || parents[child] != noParent {
			return false
		}
		parents[child] = parent
		return true
	}
	for i, jump := range c.nodeJumps {
		path, name := uint32(c.nodePaths[i]), c.nodeNames[i]
		if path >= uint32(len(c.pathNodes)) || name >= tokenCount || name <= -tokenCount ||
			i > 0 && parents[i] == noParent ||
			(jump > 0 || jump == onlyChild) && !adopt(int64(i)+1, int32(i)) ||
			jump >= onlySibling && !adopt(int64(i)+int64(max(jump, 1)), parents[i]) {
			return false
		}
		c.pathNodes[path] = int32(i) + 1
	}
	return true
}

// siteBuilder keeps the buffers in which a path is spelled out.
type siteBuilder struct {
	lineage []int32
	text    []byte
}

// siteOf spells out the path of a node, such as /A{lod=high}B.inputs:file.
func (c *crate) siteOf(node int32) string {
	if node == 0 {
		return "/"
	}
	lineage, text := c.site.lineage[:0], c.site.text[:0]
	for ; node > 0; node = c.nodeParents[node] {
		lineage = append(lineage, c.nodeNames[node])
	}
	// A level costs time even if its name is short.
	const levelBytes = 8
	if c.exceed(0, c.found.Charge(levelBytes*len(lineage))); c.err != nil {
		return ""
	}
	for _, index := range slices.Backward(lineage) {
		name := c.token(uint32(max(index, -index)))
		switch {
		case len(name) == 0:
			c.damaged(c.specsStart, "a prim or property has no name")
			return ""
		case len(text)+len(name) > MaxKeptBytes/4:
			c.exceed(0, fmt.Sprintf("the path of a prim or property is longer than %d MiB", MaxKeptBytes/4>>20))
			return ""
		case index < 0:
			text = append(text, '.')
		case name[0] == '{', name[0] == '[', name[0] == '.': // these bring their own punctuation
		case len(text) == 0 || text[len(text)-1] != '}':
			text = append(text, '/')
		}
		text = append(text, name...)
	}
	if len(text) <= pageBytes {
		c.site = siteBuilder{lineage, text}
	}
	return c.found.String(text)
}
