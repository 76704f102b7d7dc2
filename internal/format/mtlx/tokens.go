package mtlx

import (
	"slices"
	"strings"
)

// maxTokenHops bounds a chain of tokens that pass on each other's values, which a recursive graph makes endless.
const maxTokenHops = 16

// substitutions returns each text that a filename can become. The tokens of one instance or variant apply
// together, so that two instances do not give the names that mix them.
func (c *collector) substitutions(e *element) []string {
	if len(c.index.tokens) == 0 || !strings.Contains(e.value.text, "[") {
		return []string{e.value.text}
	}
	var texts []string
	seen := map[string]bool{}
	for _, overrides := range c.scenarios(e) {
		for _, text := range c.substitute(e, overrides) {
			if !seen[text] {
				seen[text], texts = true, append(texts, text)
			}
		}
	}
	return texts
}

// scenarios lists the sets of elements whose tokens can override the defaults at e, the strongest first.
func (c *collector) scenarios(e *element) [][]*element {
	all := [][]*element{nil}
	for _, instance := range c.instancesAround(e) {
		all = append(all, []*element{instance})
	}
	for _, variants := range c.index.variantSets {
		without := all
		for _, variant := range variants {
			if !c.setsTokenOf(variant, e) {
				continue
			}
			for _, overrides := range without {
				if !c.spend(lookUpCost * (2 + len(overrides))) {
					return nil
				}
				all = append(all, append([]*element{variant}, overrides...))
			}
		}
	}
	return all
}

// instancesAround returns the nodes with tokens of their own that use the definition which e belongs to.
func (c *collector) instancesAround(e *element) []*element {
	var found []*element
	for holder := e.parent; holder != nil && c.spend(lookUpCost+len(holder.name)); holder = holder.parent {
		if holder.tag != "nodegraph" && holder.tag != "nodedef" {
			continue
		}
		for _, nodedef := range c.index.nodedefsOf(holder) {
			for _, instance := range c.index.instances[nodedef.node] {
				if !c.spend(lookUpCost + len(nodedef.name)) {
					return nil
				}
				if instance.nodedef == "" || instance.nodedef == nodedef.name {
					found = append(found, instance)
				}
			}
		}
	}
	return found
}

func (c *collector) setsTokenOf(holder, e *element) bool {
	for piece, isToken := range pieces(e.value.text) {
		if !c.spend(lookUpCost + len(piece)) {
			return false
		}
		if isToken && c.token(holder, piece) != nil {
			return true
		}
	}
	return false
}

func (c *collector) substitute(e *element, overrides []*element) []string {
	texts := []string{""}
	for piece, isToken := range pieces(e.value.text) {
		values := []string{piece}
		if isToken {
			values = c.tokenValues(e, piece, overrides, 0)
			if len(values) == 0 {
				values = []string{"[" + piece + "]"}
			}
		}
		var longer []string
		for _, text := range texts {
			for _, value := range values {
				if !c.spend(lookUpCost + len(text) + len(value)) {
					return nil
				}
				longer = append(longer, text+value)
			}
		}
		texts = longer
	}
	return texts
}

// tokenValues returns what name stands for at e, and nothing if the document does not say.
func (c *collector) tokenValues(e *element, name string, overrides []*element, hops int) []string {
	token := c.nearestToken(e, name)
	// An instance sets only what its definition offers, not a token that a node inside fixes for itself.
	isOffered := token == nil || token.parent.tag == "nodedef"
	for _, holder := range overrides {
		if override := c.token(holder, name); override != nil && (isOffered || holder.tag == "variant") {
			token = override
			break
		}
	}
	if token == nil {
		return nil
	}
	if token.interfaceName != "" && hops < maxTokenHops {
		if values := c.passedValues(token, overrides, hops+1); len(values) > 0 {
			return values
		}
	}
	if !token.value.isSet() {
		return nil
	}
	return []string{token.value.text}
}

// passedValues returns the values of the graph's token that token takes its own from.
func (c *collector) passedValues(token *element, overrides []*element, hops int) []string {
	node := token.parent
	if !slices.Contains(overrides, node) {
		return c.tokenValues(node, token.interfaceName, overrides, hops)
	}
	// The token is an instance's, so its values come from the graph around that instance.
	values := c.tokenValues(node, token.interfaceName, nil, hops)
	for _, outer := range c.instancesAround(node) {
		values = append(values, c.tokenValues(node, token.interfaceName, []*element{outer}, hops)...)
	}
	return values
}

func (c *collector) nearestToken(e *element, name string) *element {
	for holder := e.parent; holder != nil && c.spend(len(holder.name)+len(holder.tag)+len(holder.nodedef)); holder = holder.parent {
		if token := c.token(holder, name); token != nil {
			return token
		}
		for _, nodedef := range c.index.nodedefsOf(holder) {
			if token := c.token(nodedef, name); token != nil || c.spent > MaxExpansion {
				return token
			}
		}
	}
	return nil
}

func (c *collector) token(holder *element, name string) *element {
	if !c.spend(lookUpCost + len(name)) {
		return nil
	}
	return c.index.tokens[tokenKey{holder, name}]
}
