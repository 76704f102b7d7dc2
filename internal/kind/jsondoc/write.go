package jsondoc

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// NewObject returns an empty object.
func NewObject() *Value { return &Value{kind: Object} }

// NewArray returns an array of items.
func NewArray(items ...*Value) *Value { return &Value{kind: Array, children: items} }

// NewString returns a string.
func NewString(text string) *Value { return &Value{kind: String, text: text} }

// NewInt returns an integer.
func NewInt(n int64) *Value { return &Value{kind: Number, text: strconv.FormatInt(n, 10)} }

// Set replaces the member key of an object where it stands, or appends it, and returns the object.
func (v *Value) Set(key string, member *Value) *Value {
	member.Key = key
	old := v.Get(key)
	switch {
	case old == nil:
		v.children = append(v.children, member)
	case old.kind != String || member.kind != String || old.text != member.text:
		member.spell(old.spelled().key, member.spelled().text)
		*old = *member
	}
	return v
}

// Bytes returns the value as UTF-8 JSON, indented by two spaces and ending in a line feed.
func (v *Value) Bytes() []byte { return append(v.appendTo(nil, 0), '\n') }

func (v *Value) appendTo(out []byte, depth int) []byte {
	switch v.kind {
	case String:
		return appendString(out, v.text, v.spelled().text)
	case Array:
		return append(v.appendChildren(append(out, '['), depth), ']')
	case Object:
		return append(v.appendChildren(append(out, '{'), depth), '}')
	default:
		return append(out, v.text...)
	}
}

func (v *Value) appendChildren(out []byte, depth int) []byte {
	for i, child := range v.children {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendIndent(out, depth+1)
		if v.kind == Object {
			out = append(appendString(out, child.Key, child.spelled().key), ": "...)
		}
		out = child.appendTo(out, depth+1)
	}
	if len(v.children) > 0 {
		out = appendIndent(out, depth)
	}
	return out
}

func appendIndent(out []byte, depth int) []byte {
	out = append(out, '\n')
	for range depth {
		out = append(out, "  "...)
	}
	return out
}

func appendString(out []byte, text, spelling string) []byte {
	if spelling != "" {
		return append(out, spelling...)
	}
	// The only error is invalid UTF-8, which is written as U+FFFD.
	out, _ = jsontext.AppendQuote(out, text)
	return out
}
