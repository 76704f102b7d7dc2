package usda

import "github.com/usdreach/usdreach/internal/format/usdlayer"

// pathUse is a place where a scene path stands. Each has its own demands.
type pathUse uint8

const (
	anyPath pathUse = iota
	arcPath
	classPath
	targetPath
	connectionPath
	relocationSource
	relocationTarget
)

// path reads a scene path in angle brackets, and returns the key of its text.
func (p *parser) path(use pathUse) key {
	if p.pathText = nil; p.peek() != '<' {
		p.expected("a path in angle brackets, such as </World/Chair>")
		return 0
	}
	if p.acceptOwnPath() {
		return 0
	}
	text := plainInside(p.ahead(), '>')
	size := len(text) + len("<>")
	if text == nil {
		text, size = p.delimited('>', 1, "path")
	}
	if path, ok := parseScenePath(text); !ok {
		p.failf("%s is no valid path to a prim or property", usdlayer.Quote(text))
	} else if demand := use.unmetDemand(path, p.primDepth); demand != "" {
		p.failf("the path %s must %s", usdlayer.Quote(text), demand)
	} else if use == targetPath && !path.absolute && path.ups == 0 && p.primInVariant {
		p.failf("the path %s must start with /, as its prim stands in a variant", usdlayer.Quote(text))
	}
	identity := keyOf(text)
	p.pathText = text
	p.skip(size)
	return identity
}

// acceptOwnPath consumes the path ".", which OpenUSD takes only with a line end before the >.
func (p *parser) acceptOwnPath() bool {
	if p.at(1) != '.' {
		return false
	}
	for _, spelling := range []string{"<.\n>", "<.\r\n>"} {
		if p.fill(len(spelling)) && string(p.token(len(spelling))) == spelling {
			p.skip(len(spelling))
			return true
		}
	}
	return false
}

// unmetDemand says what a path lacks for this use, in a prim at the given depth. It is "" if nothing.
func (use pathUse) unmetDemand(path scenePath, primDepth int) string {
	isPrim := path.end == endsAtPrim
	switch {
	case use == anyPath, path.end == endsEmpty && (use == arcPath || use == relocationTarget):
		return ""
	case path.hasVariant:
		return "not select a variant"
	case use == arcPath && !path.absolute:
		return "start with /"
	case path.ups > primDepth, path.ups == primDepth && isPrim && !path.named:
		return "not climb above the layer's root prims"
	case use == targetPath || use == connectionPath:
		if !isPrim && path.end != endsAtProperty && (use != targetPath || path.end != endsAtMapper) {
			return "name a prim or a property"
		}
	case !isPrim:
		return "name a prim"
	}
	return ""
}
