// Package manifest reads a JSON file of a package and collects the faults of its fields, each with its position
// and JSON path.
package manifest

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Manifest is one JSON file.
type Manifest struct {
	Path string
	// Data is the file as stored. It is nil if the file could not be read.
	Data []byte
	// Root is nil unless the file holds a JSON object.
	Root *jsondoc.Value
	// Encoding is the textenc form that it was saved in. Whether that is a fault is the caller's to say.
	Encoding string
	Findings []rule.Finding
	// rule is the one that a fault of its form breaks.
	rule *rule.Rule
	// unwritten is set for a file that is only planned, whose lines nobody can look at.
	unwritten bool
}

// Read reads and parses a file. What goes wrong is in Findings.
func Read(file *store.File, path string, broken *rule.Rule) *Manifest {
	data, err := file.ReadAll(jsondoc.MaxBytes)
	switch {
	case err != nil:
		return &Manifest{Path: path, rule: broken, Findings: []rule.Finding{rule.Unreadable(path, err)}}
	case store.IsPointer(data):
		return &Manifest{Path: path, rule: broken, Findings: []rule.Finding{rule.Pointer(path)}}
	}
	return Parse(data, path, broken)
}

// Parse parses a file's data. What goes wrong is in Findings.
func Parse(data []byte, path string, broken *rule.Rule) *Manifest {
	return parse(&Manifest{Path: path, Data: data, rule: broken})
}

// Planned is Parse for a file that is not written yet. The findings of its fields have no position.
func Planned(data []byte, path string, broken *rule.Rule) *Manifest {
	return parse(&Manifest{Path: path, Data: data, rule: broken, unwritten: true})
}

// isBlank reports whether a file holds only white space, or the zeros that a crash leaves.
func isBlank(data []byte) bool {
	text, _ := textenc.Decode(data)
	return len(bytes.Trim(text, " \t\r\n\x00")) == 0
}

func parse(m *Manifest) *Manifest {
	data, path, broken := m.Data, m.Path, m.rule
	doc, err := jsondoc.Parse(data)
	var malformed *asset.Error
	switch {
	case err != nil && isBlank(data):
		m.Findings = append(m.Findings, rule.Finding{
			Rule: broken, File: path, Message: "is empty, but must hold a JSON object",
			Hint: "Restore it from a good copy. A failed download or a full disk leaves such a file.",
		})
	case errors.As(err, &malformed) && !malformed.Limit:
		m.Findings = append(m.Findings, rule.Finding{
			Rule: broken, File: path, Line: malformed.Line, Column: malformed.Column,
			Message: "is not valid JSON: " + malformed.Message, Hint: "Correct it. JSON allows no comments and no trailing commas.",
		})
	case err != nil:
		m.Findings = append(m.Findings, rule.Unreadable(path, err))
	case doc.Root.Type() != jsondoc.Object:
		Field{Value: doc.Root, in: m}.Invalid("must be an object, not "+doc.Root.Type().String(), "Correct it.")
	default:
		m.Root, m.Encoding = doc.Root, doc.Encoding
		for _, repeat := range doc.Repeats {
			Field{Value: repeat, in: m}.Report(broken, fmt.Sprintf("the key %q stands twice in one object", repeat.Key),
				"Remove one: parsers differ in which they take.")
		}
	}
	return m
}

// Top returns the top-level object. If there is none, nothing asked of it is a further fault.
func (m *Manifest) Top() Field { return Field{Value: m.Root, in: m} }

// Field is a value, which may be absent, and where it stands.
type Field struct {
	*jsondoc.Value
	in *Manifest
	// The JSON path is spelled only when a fault needs it.
	parent *Field
	key    string
	index  int
}

// Present reports whether the field has a value.
func (f Field) Present() bool { return f.Value != nil }

// Site returns the JSON path, such as $.items[2].size.
func (f Field) Site() string {
	switch {
	case f.parent == nil:
		return "$"
	case f.parent.Type() == jsondoc.Array:
		return f.parent.Site() + "[" + strconv.Itoa(f.index) + "]"
	case f.key == "" || strings.ContainsAny(f.key, `. "[]`):
		return f.parent.Site() + "[" + strconv.Quote(f.key) + "]"
	}
	return f.parent.Site() + "." + f.key
}

// Name returns the JSON path as a message's subject.
func (f Field) Name() string {
	if f.parent == nil {
		return "the document"
	}
	return strings.TrimPrefix(f.Site()[1:], ".")
}

// Member returns an object's member, of any type or absent.
func (f Field) Member(key string) Field {
	return Field{Value: f.Get(key), in: f.in, parent: &f, key: key}
}

// Children returns an array's items or an object's members.
func (f Field) Children() []Field {
	values := f.Items()
	if values == nil {
		values = f.Members()
	}
	children := make([]Field, len(values))
	for i, value := range values {
		children[i] = Field{Value: value, in: f.in, parent: &f, key: value.Key, index: i}
	}
	return children
}

// As returns the field, or reports it and returns it absent if it has another type.
func (f Field) As(want jsondoc.Type) Field {
	if f.Present() && f.Type() != want {
		f.Invalid(fmt.Sprintf("must be %s, not %s", want, f.Type()), "Correct it.")
		f.Value = nil
	}
	return f
}

// Optional returns a member that must have the given type if it is there.
func (f Field) Optional(key string, want jsondoc.Type) Field { return f.Member(key).As(want) }

// Required is like Optional, but also reports a member that its object lacks.
func (f Field) Required(key string, want jsondoc.Type) Field { return f.Demand(key).As(want) }

// Demand returns a member of any type, and reports it if its object lacks it.
func (f Field) Demand(key string) Field {
	member := f.Member(key)
	if member.Present() || f.Type() != jsondoc.Object {
		return member
	}
	hint := "Add it."
	for _, other := range f.Members() {
		if strings.EqualFold(strings.TrimSpace(other.Key), key) {
			hint = fmt.Sprintf("Keys match exactly: rename %q.", other.Key)
		}
	}
	member.Invalid("is required", hint)
	return member
}

// Invalid reports a fault of the manifest's own rule. The complaint follows the field's name.
func (f Field) Invalid(complaint, hint string) { f.Report(f.in.rule, f.Name()+" "+complaint, hint) }

// Warn is Invalid for a fault that is only a warning.
func (f Field) Warn(complaint, hint string) { f.report(f.in.rule, f.Name()+" "+complaint, hint, true) }

// Report adds a finding at the field or, if it is absent, at its object.
func (f Field) Report(broken *rule.Rule, message, hint string) {
	f.report(broken, message, hint, false)
}

func (f Field) report(broken *rule.Rule, message, hint string, mild bool) {
	var line, column int
	switch {
	case f.in.unwritten:
	case !f.Present() && f.parent != nil:
		line, column = f.parent.Position()
	default:
		line, column = f.Position()
	}
	f.in.Findings = append(f.in.Findings, rule.Finding{
		Rule: broken, File: f.in.Path, Line: line, Column: column, Site: f.Site(), Target: f.Text(), Message: message, Hint: hint, Mild: mild,
	})
}

// Faults counts the findings of the field's manifest so far.
func (f Field) Faults() int { return len(f.in.Findings) }
