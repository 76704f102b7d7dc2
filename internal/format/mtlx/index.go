package mtlx

import (
	"iter"
	"strings"
)

// tokenIndex holds the links along which a [token] finds its values.
type tokenIndex struct {
	tokens       map[tokenKey]*element
	nodedefs     map[string]*element   // by name
	nodedefsFor  map[string][]*element // by the node that they define
	graphNodedef map[string]string     // by graph, where an implementation links the two
	instances    map[string][]*element // by tag
	variantSets  [][]*element          // the variants that have tokens
	used         map[string]bool       // for each token of type filename, whether some filename has it in brackets
}

type tokenKey struct {
	holder *element
	name   string
}

func indexTokens(elements []*element) tokenIndex {
	x := tokenIndex{tokens: map[tokenKey]*element{}, used: map[string]bool{}}
	for _, e := range elements {
		if e.tag == "token" || e.tag == "bindtoken" {
			x.tokens[tokenKey{e.parent, e.name}], e.parent.hasTokens = e, true
			if e.isFilename {
				x.used[e.name] = false
			}
		}
	}
	if len(x.tokens) == 0 {
		return x
	}
	x.nodedefs, x.nodedefsFor = map[string]*element{}, map[string][]*element{}
	x.graphNodedef, x.instances = map[string]string{}, map[string][]*element{}
	for _, e := range elements {
		x.note(e)
	}
	return x
}

func (x *tokenIndex) note(e *element) {
	switch {
	case e.tag == "nodedef":
		x.nodedefs[e.name], x.nodedefsFor[e.node] = e, append(x.nodedefsFor[e.node], e)
	case e.tag == implementationTag && e.nodegraph != "":
		x.graphNodedef[e.nodegraph] = e.nodedef
	case e.tag == "variant" && e.hasTokens:
		if last := len(x.variantSets) - 1; last >= 0 && x.variantSets[last][0].parent == e.parent {
			x.variantSets[last] = append(x.variantSets[last], e)
		} else {
			x.variantSets = append(x.variantSets, []*element{e})
		}
	case e.tag == "shaderref" && e.hasTokens: // the instance of MaterialX 1.37
		x.instances[e.node] = append(x.instances[e.node], e)
	case e.hasTokens:
		x.instances[e.tag] = append(x.instances[e.tag], e)
	case e.isFilename && len(x.used) > 0:
		for piece, isToken := range pieces(e.value.text) {
			if _, isFilenameToken := x.used[piece]; isToken && isFilenameToken {
				x.used[piece] = true
			}
		}
	}
}

// isFragment reports whether e is a token that a filename takes in, and so no file by itself.
func (x *tokenIndex) isFragment(e *element) bool {
	return x.tokens[tokenKey{e.parent, e.name}] == e && x.used[e.name]
}

// nodedefsOf returns the definitions that a node or graph may take its tokens from.
func (x *tokenIndex) nodedefsOf(e *element) []*element {
	name := e.nodedef
	if name == "" && e.tag == "nodegraph" {
		name = x.graphNodedef[e.name]
	}
	switch nodedef := x.nodedefs[name]; {
	case e.tag == "nodedef":
		return []*element{e}
	case name != "" && nodedef != nil:
		return []*element{nodedef}
	}
	return x.nodedefsFor[e.tag]
}

// pieces splits a filename into literal text and the names in brackets.
func pieces(text string) iter.Seq2[string, bool] {
	return func(yield func(piece string, isToken bool) bool) {
		for {
			before, after, closed := strings.Cut(text, "]")
			open := strings.LastIndexByte(before, '[')
			switch {
			case !closed:
				yield(text, false)
				return
			case open < 0:
				if !yield(text[:len(before)+1], false) {
					return
				}
			case !yield(before[:open], false) || !yield(before[open+1:], true):
				return
			}
			text = after
		}
	}
}
