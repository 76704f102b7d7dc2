package report

import (
	"bytes"
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/usdreach/usdreach/reach"
)

const schemaFile = "../../docs/report.schema.json"

type schemaNode struct {
	Ref        string                 `json:"$ref"`
	Defs       map[string]*schemaNode `json:"$defs"`
	Properties map[string]*schemaNode `json:"properties"`
	Required   []string               `json:"required"`
	Items      *schemaNode            `json:"items"`
}

// The schema lets unknown fields pass, since reports grow, so only this comparison notices a new one.
func TestSchemaHasTheFieldsOfTheReport(t *testing.T) {
	text, err := os.ReadFile(schemaFile)
	if err != nil {
		t.Fatal(err)
	}
	var top schemaNode
	if err := json.Unmarshal(text, &top); err != nil {
		t.Fatal(err)
	}
	compareFields(t, reflect.TypeFor[reach.Report](), &top, top.Defs)
}

func compareFields(t *testing.T, goType reflect.Type, node *schemaNode, defs map[string]*schemaNode) {
	t.Helper()
	if node.Items != nil {
		node = node.Items
	}
	if node.Ref != "" {
		node = defs[strings.TrimPrefix(node.Ref, "#/$defs/")]
	}
	for goType.Kind() == reflect.Slice || goType.Kind() == reflect.Pointer {
		goType = goType.Elem()
	}
	if goType.Kind() != reflect.Struct {
		return
	}
	isRequired, described := map[string]bool{}, map[string]bool{}
	for field := range goType.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "-" || !field.IsExported() {
			continue
		}
		isRequired[name] = options == ""
		if property := node.Properties[name]; property != nil {
			compareFields(t, field.Type, property, defs)
		}
	}
	for name := range node.Properties {
		described[name] = slices.Contains(node.Required, name)
	}
	if diff := cmp.Diff(isRequired, described); diff != "" {
		t.Errorf("the fields of %v, and whether they are required (-Go +schema):\n%s", goType, diff)
	}
}

// The command line asks for neither edges nor excerpts; tests/reports validates what it prints.
func TestSchemaAcceptsEdgesAndExcerpts(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(schemaFile)
	if err != nil {
		t.Fatal(err)
	}
	result, err := reach.Audit(t.Context(), reach.Options{Edges: true, Quote: true}, "../../examples/stool-draft")
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := JSON(&out, result); err != nil {
		t.Fatal(err)
	}
	for _, key := range []string{`"edges"`, `"missing"`, `"excerpt"`} {
		if !strings.Contains(out.String(), key) {
			t.Errorf("the report has no %s to validate", key)
		}
	}
	document, err := jsonschema.UnmarshalJSON(&out)
	if err != nil {
		t.Fatal(err)
	}
	if err := schema.Validate(document); err != nil {
		t.Error(err)
	}
}
