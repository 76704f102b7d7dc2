// Package jsondoc holds a JSON document as written: members in order, keys in their exact case, repeats and
// number spellings kept, and every value with its position. Manifests are judged and rewritten through it.
package jsondoc

import (
	"strconv"
)

// Type is a JSON type, worded for messages.
type Type uint8

// The JSON types. Absent is the type of a nil *Value.
const (
	Absent Type = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

func (t Type) String() string {
	return [...]string{"absent", "null", "a boolean", "a number", "a string", "an array", "an object"}[t]
}

// Value is one JSON value. Its methods accept a nil receiver, so look-ups chain.
type Value struct {
	// text is a string's content, or the spelling of a number, boolean or null.
	text string
	// Key is set on the members of an object.
	Key          string
	children     []*Value
	escaped      *spellings // nil for nearly all of a BOM's many values
	line, column int32
	kind         Type
}

// spellings holds the quoted forms of a key and a string, only where they have escapes, so that a rewrite
// changes nothing.
type spellings struct{ key, text string }

func (v *Value) spelled() spellings {
	if v.escaped == nil {
		return spellings{}
	}
	return *v.escaped
}

func (v *Value) spell(key, text string) {
	if v.escaped = nil; key != "" || text != "" {
		v.escaped = &spellings{key, text}
	}
}

// Type returns the value's type.
func (v *Value) Type() Type {
	if v == nil {
		return Absent
	}
	return v.kind
}

// Position returns where the value starts, or zeros for one that was not parsed.
func (v *Value) Position() (line, column int) {
	if v == nil {
		return 0, 0
	}
	return int(v.line), int(v.column)
}

// Text returns a string's content, or "" for any other type.
func (v *Value) Text() string {
	if v.Type() != String {
		return ""
	}
	return v.text
}

// Literal returns a number, boolean or null as written, or "" for any other type.
func (v *Value) Literal() string {
	if t := v.Type(); t != Null && t != Bool && t != Number {
		return ""
	}
	return v.text
}

// Int returns a number that is written as an integer and fits 64 bits.
func (v *Value) Int() (int64, bool) {
	n, err := strconv.ParseInt(v.Literal(), 10, 64)
	return n, err == nil
}

// Items returns an array's elements, or nil for any other type.
func (v *Value) Items() []*Value {
	if v.Type() != Array {
		return nil
	}
	return v.children
}

// Members returns an object's values in order, each with its Key, or nil for any other type.
func (v *Value) Members() []*Value {
	if v.Type() != Object {
		return nil
	}
	return v.children
}

// Get returns the member with exactly this key, or nil. Of repeats it takes the last, as most parsers do.
func (v *Value) Get(key string) *Value {
	members := v.Members()
	for i := len(members) - 1; i >= 0; i-- {
		if members[i].Key == key {
			return members[i]
		}
	}
	return nil
}
