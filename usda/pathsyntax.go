package usda

// pathEnd says what the last element of a scene path names.
type pathEnd uint8

const (
	endsEmpty pathEnd = iota
	endsAtRoot
	endsAtPrim
	endsAtVariant
	endsAtProperty
	endsAtMapper
	endsElsewhere // at a target, a mapper's argument or an expression
)

// scenePath describes a path between angle brackets, such as /A{lod=high}B.rel[/C].attribute or ../D.
type scenePath struct {
	end        pathEnd
	absolute   bool
	hasVariant bool
	ups        int  // how many ".." lead it
	named      bool // a prim's name follows them
}

// pathParser consumes a scene path from the front of rest.
type pathParser struct {
	rest  []byte
	bad   bool
	depth int
}

func parseScenePath(text []byte) (path scenePath, ok bool) {
	if len(text) == 0 {
		return scenePath{}, true
	}
	if end, plain := plainScenePath(text); plain {
		return scenePath{end: end, absolute: true, named: true}, true
	}
	p := pathParser{rest: text}
	path = p.path()
	return path, !p.bad && len(p.rest) == 0
}

// plainScenePath settles nearly all paths in one pass: absolute ones to a prim or property, in ASCII.
func plainScenePath(text []byte) (end pathEnd, plain bool) {
	if text[0] != '/' {
		return end, false
	}
	end = endsAtPrim
	for i := 1; i < len(text) && !isDigit(text[i]); i++ {
		start := i
		for i < len(text) && isWordByte[text[i]] {
			i++
		}
		switch {
		case i == start || i == len(text):
			return end, i > start
		case end == endsAtPrim && text[i] == '/', end == endsAtProperty && text[i] == ':':
		case end == endsAtPrim && text[i] == '.':
			end = endsAtProperty
		default:
			return end, false
		}
	}
	return end, false
}

func (p *pathParser) accept(c byte) bool {
	if len(p.rest) == 0 || p.rest[0] != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *pathParser) acceptAll(text string) bool {
	if len(p.rest) < len(text) || string(p.rest[:len(text)]) != text {
		return false
	}
	p.rest = p.rest[len(text):]
	return true
}

func (p *pathParser) require(ok bool) { p.bad = p.bad || !ok }

func (p *pathParser) name() bool {
	size := nameSize(p.rest)
	p.rest = p.rest[size:]
	return size > 0
}

func (p *pathParser) blanks() {
	for p.accept(' ') || p.accept('\t') {
	}
}

func (p *pathParser) path() (path scenePath) {
	if path.absolute = p.accept('/'); path.absolute && (len(p.rest) == 0 || p.rest[0] == ']') {
		return scenePath{end: endsAtRoot, absolute: true}
	}
	for !path.absolute && p.acceptAll("..") {
		path.ups++
		if !p.accept('/') {
			path.end = endsAtPrim
			return path
		}
	}
	if path.named = p.name(); path.named {
		p.prims(&path)
	}
	if (path.named || !path.absolute) && p.accept('.') {
		path.end = p.property()
	}
	p.require(path.end != endsEmpty)
	return path
}

// prims reads what follows the first prim's name.
func (p *pathParser) prims(path *scenePath) {
	for path.end = endsAtPrim; !p.bad; {
		switch {
		case path.end == endsAtPrim && p.accept('/'):
			p.require(p.name())
		case len(p.rest) > 0 && p.rest[0] != '.' && p.selection():
			path.end, path.hasVariant = endsAtVariant, true
		case path.end == endsAtVariant && p.name():
			path.end = endsAtPrim
		default:
			return
		}
	}
}

func (p *pathParser) selection() bool {
	before := p.rest
	if p.blanks(); !p.accept('{') {
		p.rest = before
		return false
	}
	p.blanks()
	p.require(p.name())
	p.rest = p.rest[nameTailSize(p.rest, '-', 0):]
	p.blanks()
	p.require(p.accept('='))
	p.blanks()
	p.rest = p.rest[variantNameSize(p.rest):]
	p.blanks()
	p.require(p.accept('}'))
	p.blanks()
	return true
}

// property reads what follows the dot before a property's name.
func (p *pathParser) property() pathEnd {
	for relational := false; ; relational = true {
		for more := true; more; more = p.accept(':') {
			p.require(p.name())
		}
		switch {
		case p.acceptAll(".expression"):
			return endsElsewhere
		case p.acceptAll(".mapper["):
			if p.target(); !p.accept('.') {
				return endsAtMapper
			}
			p.require(p.name())
			return endsElsewhere
		case !p.accept('['):
			return endsAtProperty
		}
		if p.target(); relational || !p.accept('.') {
			return endsElsewhere
		}
	}
}

// target reads what follows a [.
func (p *pathParser) target() {
	if p.depth++; p.depth > MaxDepth {
		p.bad, p.rest = true, nil
		return
	}
	p.path()
	p.require(p.accept(']'))
	p.depth--
}
