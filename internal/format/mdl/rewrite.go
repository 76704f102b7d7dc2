package mdl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// Rewrite returns the patch that replaces a module's imports and resources. Where an import changes its name, the
// names that it qualifies follow. An import that the module's version cannot spell stays as it is.
func Rewrite(data []byte, replace asset.Replace) (asset.Patch, error) {
	mark, err := textenc.MarkLength(textenc.Sniff(data))
	if len(data) > MaxBytes || err != nil {
		return nil, cmp.Or(err, tooLarge())
	}
	// Stray bytes stand only in strings and comments, so the text is read as it is, and offsets are the file's.
	w := rewriter{text: string(data[mark:]), mark: mark, renamed: map[string]string{}, aliases: map[string]string{}}
	offsets, err := w.module.read(data[mark:])
	if err != nil {
		return nil, err
	}
	for i, ref := range w.module.Refs {
		old := string(textenc.Repair([]byte(ref.File())))
		switch path := replace(ref.Kind, old); {
		case path == old:
		case ref.Kind == asset.MDLImport:
			w.respellImport(offsets[i], ref.Site == "import", path)
		default:
			w.put(w.tokensUpTo(offsets[i], ",", ")"), quote(path, `"`))
		}
	}
	if w.renameUses(); w.declarations != "" {
		version := tokenizer{text: w.text}
		version.next()
		version.next()
		w.put([]token{version.next()}, ";"+w.declarations)
	}
	slices.SortFunc(w.patch, func(a, b asset.Splice) int { return cmp.Compare(a.From, b.From) })
	return w.patch, nil
}

type rewriter struct {
	module Module
	text   string
	mark   int64
	patch  asset.Patch
	// renamed maps the qualifiers of imported names, such as "lib::noise", to their new ones.
	renamed map[string]string
	// aliases holds those that are added, by what they stand for.
	aliases      map[string]string
	declarations string
}

func (w *rewriter) tokensUpTo(offset int, ends ...string) (tokens []token) {
	for t := (tokenizer{w.text, offset}); ; {
		next := t.next()
		if next.kind == endOfFile || next.kind == malformed || slices.Contains(ends, next.text) {
			return tokens
		}
		tokens = append(tokens, next)
	}
}

func (w *rewriter) put(tokens []token, text string) {
	last := tokens[len(tokens)-1]
	w.patch = append(w.patch, asset.Splice{From: w.mark + int64(tokens[0].offset), To: w.mark + int64(last.offset+len(last.text)), Text: []byte(text)})
}

func (w *rewriter) respellImport(offset int, namesDeclaration bool, path string) {
	tokens := w.tokensUpTo(offset, ",", ";", "import")
	if namesDeclaration {
		tokens = tokens[:max(0, len(tokens)-2)]
	}
	if anchor, qualifier, ok := w.qualifiedName(path); ok && len(tokens) > 0 {
		w.put(tokens, anchor+qualifier)
		if old := qualifierOf(tokens); old != qualifier {
			w.renamed[old] = qualifier
		}
	}
}

// qualifiedName spells a module's file path.
func (w *rewriter) qualifiedName(path string) (anchor, qualifier string, ok bool) {
	path, ok = strings.CutSuffix(path, ".mdl")
	parts := strings.Split(path, "/")
	for len(parts) > 1 && strings.Trim(parts[0], ".") == "" {
		anchor, parts = anchor+parts[0]+"::", parts[1:]
	}
	for i, part := range parts {
		switch first := (tokenizer{text: part}).peek(); {
		case first.kind == identifier && first.text == part && part[0] != '_' && !isReserved(part):
		case !ok, part == "", w.module.Major == 1 && w.module.Minor < 6:
			return "", "", false
		case w.module.Major == 1 && w.module.Minor < 8:
			parts[i] = w.alias(part)
		default:
			parts[i] = quote(part, "'")
		}
	}
	return anchor, strings.Join(parts, "::"), ok
}

// alias declares a name for a folder or module whose own is no identifier, as versions 1.6 and 1.7 require.
func (w *rewriter) alias(name string) string {
	for n := 1; w.aliases[name] == ""; n++ {
		if alias := fmt.Sprint("folder_", len(w.aliases)+n); !strings.Contains(w.text+w.declarations, alias) {
			w.aliases[name] = alias
			w.declarations += " using " + alias + " = " + quote(name, `"`) + ";"
		}
	}
	return w.aliases[name]
}

// isReserved knows the reserved words that a folder may well be called.
func isReserved(word string) bool {
	return slices.Contains(strings.Fields(`annotation auto bool break bsdf case cast class color const continue default do
		double edf else enum export extern external false float for foreach graph half if import in inline int lambda
		long material mdl module namespace native new operator out package phenomenon private protected public return
		sampler shader short signed static string struct switch technique template texture_2d texture_3d texture_cube
		this true typedef uniform union using varying vdf virtual void while`), word)
}

func isName(t token) bool { return t.kind == identifier || t.kind == quotedName }

func qualifierOf(tokens []token) string {
	var names []string
	for _, t := range tokens {
		if isName(t) {
			names = append(names, t.text)
		}
	}
	return strings.Join(names, "::")
}

// renameUses changes lib::noise::perlin outside the imports, where lib::noise is now imported under another name.
func (w *rewriter) renameUses() {
	inImport := false
	for t := (tokenizer{text: w.text}); len(w.renamed) > 0; {
		name := []token{t.next()}
		if name[0].kind == endOfFile || name[0].kind == malformed {
			return
		}
		if text := name[0].text; inImport || text == "import" || text == "using" {
			inImport = text != ";"
			continue
		}
		if t.peek().text == "::" && isReserved(name[0].text) { // as in "return ::a::b()"
			continue
		}
		for last := name[0]; isName(last) && t.peek().text == "::" || last.text == "::" && isName(t.peek()); name = append(name, last) {
			last = t.next()
		}
		if len(name) > 2 {
			if qualifier, changes := w.renamed[qualifierOf(name[:len(name)-2])]; changes {
				w.put(name[:len(name)-2], qualifier)
			}
		}
	}
}

func quote(text, mark string) string {
	return mark + strings.NewReplacer(`\`, `\\`, mark, `\`+mark, "\n", `\n`, "\r", `\r`).Replace(text) + mark
}
