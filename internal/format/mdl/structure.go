package mdl

import "strings"

// bracket is an open (, [ or {.
type bracket struct {
	opener byte
	offset int
	// label is the parameter, variable or named argument that is being given a value inside it.
	label        string
	inAnnotation bool
	// takesPath is set on the arguments of a resource constructor or a thumbnail.
	takesPath, isThumbnail bool
	// declaresResources is set while a statement such as "texture_2d a(...), b(...);" runs directly inside it.
	declaresResources bool
}

// declaration is the module-level declaration being read.
type declaration struct {
	name           string
	started, named bool
	needsSemicolon bool // only a function's body ends without one
}

func (r *reader) innermost() *bracket { return &r.brackets[len(r.brackets)-1] }

func (r *reader) atModuleLevel() bool { return len(r.brackets) == 1 }

func (r *reader) declarations() error {
	r.brackets = []bracket{{}}
	for {
		var err error
		t := r.tokens.next()
		switch {
		case t.kind == endOfFile:
			return r.checkEnd(t)
		case t.kind == malformed:
			return r.fault(t.offset, "%s", t.text)
		case t.text == "import", t.text == "using":
			err = r.importStatement(t)
		case t.kind == punctuation:
			err = r.punctuation(t)
		default:
			err = r.word(t)
		}
		if err != nil {
			return err
		}
		r.recent = [...]token{t, r.recent[0], r.recent[1]}
	}
}

func (r *reader) checkEnd(end token) error {
	switch {
	case !r.atModuleLevel():
		return r.fault(r.innermost().offset, "the file ends before this %c is closed", r.innermost().opener)
	case r.declaration.started:
		return r.fault(end.offset, "the file ends in the middle of a declaration")
	}
	return nil
}

func (r *reader) word(t token) error {
	if d := &r.declaration; r.atModuleLevel() {
		d.started = true
		d.needsSemicolon = d.needsSemicolon || t.text == "struct" || t.text == "enum"
		if !d.named && t.kind == identifier {
			d.name = t.text
		}
	}
	if t.kind == identifier && r.isResourceType(r.recent[0].text) {
		r.innermost().declaresResources = true
		if r.recent[1].text == "typedef" || r.recent[2].text == "typedef" {
			r.typedefs[t.text] = true
			return r.charge(t.offset, len(t.text))
		}
	}
	return nil
}

func (r *reader) punctuation(t token) error {
	c, inner := t.text[0], r.innermost()
	if d := &r.declaration; r.atModuleLevel() {
		d.started = true
		d.named = d.named || c == '(' || c == '{' || c == '='
		d.needsSemicolon = d.needsSemicolon || c == '='
	}
	switch t.text {
	case "(", "[", "{":
		return r.open(t)
	case ")", "]", "}":
		return r.close(t)
	case ";":
		if inner.label, inner.declaresResources = "", false; r.atModuleLevel() {
			r.declaration = declaration{}
		}
	case ",":
		if inner.label = ""; r.atModuleLevel() {
			r.declaration.named = false // the next of several constants
		}
	case "=":
		if r.recent[0].kind == identifier && inner.label == "" && !r.atModuleLevel() {
			inner.label = r.recent[0].text
		}
		return r.noteConstant(t)
	case ":":
		return r.namedArgument()
	}
	return nil
}

func (r *reader) open(t token) error {
	if len(r.brackets) > MaxDepth {
		return r.pastLimit(t.offset, "nested more than %d deep", MaxDepth)
	}
	opened := bracket{
		opener: t.text[0], offset: t.offset,
		inAnnotation: r.innermost().inAnnotation || t.text == "[" && r.recent[0].text == "[",
		takesPath:    t.text == "(" && r.opensPathArguments(),
	}
	opened.isThumbnail = opened.takesPath && opened.inAnnotation && r.recent[0].text == "thumbnail"
	if r.brackets = append(r.brackets, opened); opened.takesPath {
		return r.pathArgument()
	}
	return nil
}

func (r *reader) close(t token) error {
	if r.atModuleLevel() {
		return r.fault(t.offset, "%s closes nothing", t.text)
	}
	inner := r.innermost()
	if inner.opener != "([{"[strings.Index(")]}", t.text)] {
		line, _ := r.locator.At(inner.offset)
		return r.fault(t.offset, "%s does not close the %c of line %d", t.text, inner.opener, line)
	}
	r.brackets = r.brackets[:len(r.brackets)-1]
	if t.text == "}" {
		if r.innermost().declaresResources = false; r.atModuleLevel() && !r.declaration.needsSemicolon {
			r.declaration = declaration{}
		}
	}
	return nil
}
