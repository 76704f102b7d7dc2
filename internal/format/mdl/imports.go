package mdl

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// modulePath is a qualified name as a file path without its extension: "/a/b", "./a", "../a" or "a/b".
type modulePath string

func (p modulePath) isAnnotations() bool { return p == "/anno" || p == "anno" }

func (r *reader) importStatement(keyword token) error {
	if !r.atModuleLevel() || r.declaration.started && r.declaration.name != "export" {
		return r.fault(keyword.offset, "%s inside a declaration", keyword.text)
	}
	r.declaration = declaration{}
	statement, err := r.parseImport(keyword)
	switch {
	case err != nil:
		return err
	case statement.Alias != nil:
		path, err := r.expand(keyword.offset, statement.Alias.Path)
		r.aliases[statement.Alias.Name] = path
		return err
	case statement.Using != nil:
		return r.using(statement.Using)
	}
	for _, name := range statement.Imports {
		if len(name.Names) < 2 {
			return r.fault(name.Pos.Offset, "an import must name a module and then a declaration or *")
		}
		if _, err := r.addImport("import", name, name.Names[:len(name.Names)-1]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) using(statement *usingStatement) error {
	path, err := r.addImport("using", statement.Module, statement.Module.Names)
	if path.isAnnotations() && (slices.Contains(statement.Names, "*") || slices.Contains(statement.Names, "thumbnail")) {
		r.plainThumbnail = true
	}
	return err
}

// addImport records the module that components, which are all or most of name, stand for.
func (r *reader) addImport(site string, name *qualifiedName, components []string) (modulePath, error) {
	offset := name.Pos.Offset
	if slices.Contains(components, "*") {
		return "", r.fault(offset, "* cannot stand for a module")
	}
	words := slices.Clone(name.Anchor)
	for _, component := range components {
		words = append(words, component, "::")
	}
	path, err := r.expand(offset, words[:len(words)-1])
	if err != nil {
		return "", err
	}
	ref := asset.Ref{
		Kind: asset.MDLImport, Site: site, Target: string(path) + ".mdl",
		Path: strings.Join(name.Anchor, "") + strings.Join(name.Names, "::"),
	}
	switch rooted, absolute := strings.CutPrefix(string(path), "/"); {
	case !isStandardModule(rooted):
		return path, r.add(&r.module.Refs, offset, ref)
	case !absolute:
		return path, r.add(&r.module.Optional, offset, ref)
	}
	return path, nil
}

// expand turns the tokens of a qualified name into a path, with aliases replaced.
func (r *reader) expand(offset int, words []string) (modulePath, error) {
	var path strings.Builder
	for _, word := range words {
		switch alias, isAlias := r.aliases[word]; {
		case isAlias:
			word = string(alias)
		case word == "::" && strings.HasSuffix(path.String(), "/"):
			word = "" // after an alias for the root
		case word == "::":
			word = "/"
		case word[0] == '"', word[0] == '\'':
			word = unquote(word)
		}
		if err := r.spend(offset, len(word)); err != nil {
			return "", err
		}
		path.WriteString(word)
	}
	return modulePath(path.String()), nil
}
