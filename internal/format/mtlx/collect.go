package mtlx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// lookUpCost is what one step of a search counts towards MaxExpansion, in bytes.
const lookUpCost = 32

// collector turns elements into Refs.
type collector struct {
	source
	doc   *Document
	index tokenIndex
	spent int
	// holders has the element of each Ref, if it is not nil at the start.
	holders []*element
}

// spend reports whether there is work left after cost.
func (c *collector) spend(cost int) bool {
	c.spent += cost
	return c.spent <= MaxExpansion
}

func (c *collector) collect(elements []*element) error {
	c.index = indexTokens(elements)
	if len(c.index.tokens) > 0 {
		c.doc.Tokens = map[string]bool{}
	}
	for key := range c.index.tokens {
		c.doc.Tokens[strings.Clone(key.name)] = true
	}
	for _, e := range elements {
		switch {
		case e.location.text != "" && e.tag == implementationTag:
			c.add(asset.MaterialXSource, e, e.location, e.location.text)
		case e.location.text != "" && e.parent == elements[0]:
			c.add(asset.MaterialXInclude, e, e.location, e.location.text)
		case e.isFilename && e.value.text != "" && !c.index.isFragment(e):
			for _, value := range c.substitutions(e) {
				if c.spend(len(e.prefix)) {
					c.add(asset.MaterialXFile, e, e.value, withPrefix(e.prefix, value))
				}
			}
		}
		if c.spent > MaxExpansion {
			return c.pastLimit(max(e.value.offset, e.location.offset),
				"more than %d file names, or %d MiB of work to make them", MaxRefs, MaxExpansion>>20)
		}
	}
	return nil
}

// withPrefix leaves an absolute value alone, as the library does when it flattens a document for a renderer.
func withPrefix(prefix, value string) string {
	if value == "" || isAbsolute(value) {
		return value
	}
	return prefix + value
}

func isAbsolute(value string) bool {
	return strings.HasPrefix(value, "/") || strings.HasPrefix(value, `\`) || len(value) > 1 && value[1] == ':'
}

func (c *collector) add(kind asset.Kind, e *element, at attribute, target string) {
	if len(c.doc.Refs) >= MaxRefs {
		c.spend(MaxExpansion + 1)
	}
	if target == "" || !c.spend(len(at.text)+len(target)) {
		return
	}
	// Copies let the document's text be freed.
	ref := asset.Ref{Kind: kind, Path: strings.Clone(at.text), Site: strings.Clone(c.site(e))}
	if target = strings.ReplaceAll(target, `\`, "/"); target != ref.Path {
		ref.Target = strings.Clone(target)
	}
	ref.Line, ref.Column = c.locator.At(at.offset)
	if c.doc.Refs = append(c.doc.Refs, ref); c.holders != nil {
		c.holders = append(c.holders, e)
	}
}

func (c *collector) site(e *element) string {
	var names []string
	for ; e.parent != nil || len(names) == 0; e = cmp.Or(e.parent, e) {
		name := cmp.Or(e.name, e.tag)
		names = append(names, name)
		c.spend(lookUpCost + len(name))
	}
	slices.Reverse(names)
	return strings.Join(names, "/")
}
