package jsondoc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const (
	// MaxBytes bounds a manifest. It holds the BOM of about 900,000 files.
	MaxBytes = 256 << 20
	// MaxValues bounds the memory that a parsed document takes. A BOM needs about six for each file.
	MaxValues = 6 << 20
	// MaxDepth bounds the nesting of arrays and objects.
	MaxDepth = 500
)

// Document is a parsed file.
type Document struct {
	Root *Value
	// Encoding is the textenc form that the file was saved in.
	Encoding string
	// Repeats lists each member whose key its object already had.
	Repeats []*Value
}

// Parse reads a JSON file in any encoding. Its errors are of type *asset.Error.
func Parse(data []byte) (*Document, error) {
	if len(data) > MaxBytes {
		return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("larger than %d MiB", MaxBytes>>20)}
	}
	text, form := textenc.Decode(data)
	doc, err := parse(text, form)
	if err != nil && form == textenc.Legacy {
		if again, err := parse(withoutTrailBackslashes(text), form); err == nil {
			return again, nil
		}
	}
	return doc, err
}

// withoutTrailBackslashes mends text from Shift JIS, GBK or Big5, where a character's second byte may be that
// of a backslash and so seem to start an escape.
func withoutTrailBackslashes(text []byte) []byte {
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' && text[i-1] >= utf8.RuneSelf {
			text[i] = '?'
		}
	}
	return text
}

func parse(text []byte, form string) (*Document, error) {
	if countsTooManyValues(text) {
		return nil, &asset.Error{Limit: true, Message: fmt.Sprintf("more than %d values", MaxValues)}
	}
	p := parser{
		text: text, locator: textenc.NewLocator(text), doc: &Document{Encoding: form}, keys: map[string]string{},
		// Lone surrogate escapes are legal JSON, and Python writes them.
		decoder: jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)),
	}
	root, err := p.value(0)
	if err != nil {
		return nil, p.explain(err)
	}
	if end := p.nextOffset(" \t\r\n"); end < len(text) {
		return nil, p.errorAt(end, "text after the end of the JSON document")
	}
	p.doc.Root = root
	return p.doc, nil
}

// countsTooManyValues refuses before anything is built: outside strings, each value but the first
// follows a comma or an opening bracket.
func countsTooManyValues(text []byte) bool {
	if len(text) < MaxValues {
		return false
	}
	count, inString := 0, false
	for i := 0; i < len(text) && count <= MaxValues; i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case !inString && (c == ',' || c == '[' || c == '{'):
			count++
		}
	}
	return count > MaxValues
}

type parser struct {
	text    []byte
	decoder *jsontext.Decoder
	locator *textenc.Locator
	doc     *Document
	keys    map[string]string // a BOM repeats a handful of keys many thousand times
}

func (p *parser) nextOffset(skip string) int {
	offset := int(p.decoder.InputOffset())
	for offset < len(p.text) && strings.IndexByte(skip, p.text[offset]) >= 0 {
		offset++
	}
	return offset
}

func (p *parser) value(depth int) (*Value, error) {
	start := p.nextOffset(" \t\r\n,:")
	line, column := p.locator.At(start)
	v := &Value{line: int32(line), column: int32(column)}
	kind := p.decoder.PeekKind()
	if kind == '{' || kind == '[' {
		if depth >= MaxDepth {
			return nil, &asset.Error{Line: line, Column: column, Limit: true, Message: fmt.Sprintf("nested more than %d deep", MaxDepth)}
		}
		return v, p.container(v, kind == '{', depth)
	}
	raw, err := p.decoder.ReadValue()
	if err != nil {
		return nil, err
	}
	switch kind {
	case '"':
		content, spelling := unquote(raw)
		v.spell("", spelling)
		v.kind, v.text = String, string(content)
	case '0':
		v.kind, v.text = Number, string(raw)
	case 'n':
		v.kind, v.text = Null, "null"
	default:
		v.kind, v.text = Bool, string(raw)
	}
	return v, nil
}

func unquote(raw []byte) (content []byte, spelling string) {
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1], ""
	}
	// The decoder has checked the syntax; what is left is a lone surrogate, which becomes U+FFFD.
	content, _ = jsontext.AppendUnquote(nil, raw)
	return content, string(raw)
}

func (p *parser) container(v *Value, isObject bool, depth int) error {
	v.kind = Array
	if isObject {
		v.kind = Object
	}
	if _, err := p.decoder.ReadToken(); err != nil {
		return err
	}
	for kind := p.decoder.PeekKind(); kind != '}' && kind != ']'; kind = p.decoder.PeekKind() {
		var key, spelling string
		if isObject {
			raw, err := p.decoder.ReadValue()
			if err != nil {
				return err
			}
			key, spelling = p.key(raw)
		}
		child, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		child.Key = key
		child.spell(spelling, child.spelled().text)
		v.children = append(v.children, child)
	}
	p.noteRepeats(v.Members())
	_, err := p.decoder.ReadToken()
	return err
}

func (p *parser) key(raw []byte) (key, spelling string) {
	content, spelling := unquote(raw)
	key, known := p.keys[string(content)]
	if !known {
		key = string(content)
		if len(p.keys) < 256 {
			p.keys[key] = key
		}
	}
	return key, spelling
}

func (p *parser) noteRepeats(members []*Value) {
	if len(members) < 2 {
		return
	}
	seen := map[string]bool{}
	for _, member := range members {
		if seen[member.Key] {
			p.doc.Repeats = append(p.doc.Repeats, member)
		}
		seen[member.Key] = true
	}
}

func (p *parser) explain(err error) error {
	var known *asset.Error
	var syntax *jsontext.SyntacticError
	switch {
	case errors.As(err, &known):
		return known
	case errors.Is(err, io.EOF):
		return p.errorAt(0, "the file is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return p.errorAt(len(p.text), "the JSON ends too soon")
	case errors.As(err, &syntax):
		return p.errorAt(int(syntax.ByteOffset), syntax.Err.Error())
	}
	return p.errorAt(int(p.decoder.InputOffset()), err.Error())
}

func (p *parser) errorAt(offset int, message string) error {
	line, column := p.locator.At(offset)
	return &asset.Error{Line: line, Column: column, Message: message}
}
