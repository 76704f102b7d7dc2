package mdl

import (
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// labelReach is how many brackets a Site looks out through for a label, and pathParentheses how many may
// enclose a path. Both keep the scan linear.
const (
	labelReach      = 8
	pathParentheses = 8
)

func (r *reader) isResourceType(name string) bool {
	switch name {
	case "texture_2d", "texture_3d", "texture_cube", "texture_ptex", "light_profile", "bsdf_measurement":
		return true
	}
	return len(r.typedefs) > 0 && r.typedefs[name]
}

// opensPathArguments reports whether a parenthesis here starts arguments whose first is a path.
func (r *reader) opensPathArguments() bool {
	callee, before, outer := r.recent[0], r.recent[1].text, r.innermost()
	switch {
	case callee.kind != identifier:
		return false
	case r.isResourceType(callee.text), r.isResourceType(before):
		return true
	case before == "," && outer.declaresResources && outer.opener != '(':
		return true
	case callee.text != "thumbnail" || !outer.inAnnotation:
		return false
	case before == "::":
		qualifier := r.recent[2].text
		return qualifier == "anno" || r.aliases[qualifier].isAnnotations()
	}
	return r.plainThumbnail
}

// namedArgument handles a colon, which may also belong to ?: or case.
func (r *reader) namedArgument() error {
	name, before, inner := r.recent[0], r.recent[1].text, r.innermost()
	if name.kind != identifier || before != "(" && before != "," {
		return nil
	}
	if !inner.takesPath {
		inner.label = name.text
	} else if name.text == "name" {
		return r.pathArgument()
	}
	return nil
}

// pathArgument looks ahead at an argument, and records it if it is a path. Anything else is another resource.
func (r *reader) pathArgument() error {
	ahead := r.tokens
	for i := 0; i < pathParentheses && ahead.accept("("); {
		i++
	}
	start := ahead.peek().offset
	path, after := r.constantText(ahead)
	switch {
	case len(path) > MaxNameBytes:
		return r.charge(start, len(path))
	case after.text == "+":
		return r.fault(start, "the path of a resource must be a string literal")
	case path == "", after.text != "," && after.text != ")":
		return r.spend(start, len(path))
	}
	if r.innermost().isThumbnail {
		r.thumbnails[len(r.module.Refs)] = true
	}
	return r.add(&r.module.Refs, start, asset.Ref{Kind: asset.MDLResource, Path: path, Site: r.site()})
}

// onlyThumbnails returns the paths of the thumbnails that are no texture as well.
func (r *reader) onlyThumbnails() map[string]bool {
	if len(r.thumbnails) == 0 {
		return nil
	}
	paths := map[string]bool{}
	for i, ref := range r.module.Refs {
		if r.thumbnails[i] {
			paths[ref.Path] = true
		}
	}
	for i, ref := range r.module.Refs {
		if !r.thumbnails[i] {
			delete(paths, ref.Path)
		}
	}
	return paths
}

// constantText joins string literals and constants, adjacent or added, and returns the first token that is
// no part of them.
func (r *reader) constantText(ahead tokenizer) (text string, after token) {
	var joined strings.Builder
	for joined.Len() <= MaxNameBytes {
		t := ahead.next()
		if t.kind == stringLiteral {
			joined.WriteString(unquote(t.text))
		} else if value, isConstant := r.constants[t.text]; isConstant {
			joined.WriteString(value)
		} else if after.text == "+" {
			break
		} else {
			return joined.String(), t
		}
		if after = ahead.peek(); after.text == "+" {
			ahead.next()
		}
	}
	return joined.String(), after
}

// noteConstant handles an equals sign. The compiler folds constants in a thumbnail's path.
func (r *reader) noteConstant(t token) error {
	if !r.atModuleLevel() || r.recent[0].kind != identifier || r.recent[1].text != "string" || r.recent[2].text != "const" {
		return nil
	}
	text, after := r.constantText(r.tokens)
	if after.text == ";" || after.text == "," || after.text == "[" {
		r.constants[r.recent[0].text] = text
	}
	return r.charge(t.offset, len(text))
}

// site names the declaration, and the nearest label in it, as in "Oak.diffuse_texture".
func (r *reader) site() string {
	for i := len(r.brackets) - 1; i > max(0, len(r.brackets)-1-labelReach); i-- {
		if label := r.brackets[i].label; label != "" {
			return r.declaration.name + "." + label
		}
	}
	return r.declaration.name
}
