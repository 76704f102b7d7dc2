package gate

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// nestedKey holds further fields, as a dictionary or as JSON in a string.
	nestedKey       = "SimReady_Metadata"
	maxSidecarBytes = 16 << 20
)

// field is one that SR.004 demands. Values have the types of asset.Details.
type field struct {
	name, wanted string
	fits         func(value any) bool
}

func provenanceFields(mayWeighNothing bool) (fields []field) {
	for _, name := range []string{"author", "asset_name", "asset_type", "asset_license", "category", "source_file", "usd_date_generated"} {
		fields = append(fields, field{name, "a string that is not empty", func(value any) bool {
			text, _ := value.(string)
			return strings.TrimSpace(text) != ""
		}})
	}
	return append(fields,
		field{"qcode", `a Wikidata code, such as "Q42177"`, func(value any) bool {
			text, _ := value.(string)
			digits, ok := strings.CutPrefix(strings.TrimSuffix(text, "\n"), "Q")
			return ok && digits != "" && strings.Trim(digits, "0123456789") == ""
		}},
		field{"rigid_body_count", "a whole number, 0 or more", func(value any) bool {
			count, ok := value.(int64)
			return ok && count >= 0
		}},
		field{"asset_extents", "three sizes in metres, none below 0", func(value any) bool {
			sizes, ok := value.([3]float64)
			return ok && !(slices.Min(sizes[:]) < 0)
		}},
		field{"mass", "a number of kilograms above 0", func(value any) bool {
			mass, ok := number(value)
			return ok && !(mass < 0) && (mass != 0 || mayWeighNothing)
		}})
}

func number(value any) (float64, bool) {
	if whole, ok := value.(int64); ok {
		return float64(whole), true
	}
	real, ok := value.(float64)
	return real, ok
}

// provenance holds a root's customLayerData, together with the JSON file beside it, to SR.004.
func (t *trial) provenance(root *store.File) {
	layer := t.Reread(t.LayerOf(root), asset.Options{Details: true, Prims: 1})
	if layer == nil || layer.Outline == nil {
		return
	}
	sidecar := strings.TrimSuffix(root.Name, path.Ext(root.Name)) + ".json"
	fail := func(file, target, message, hint string) {
		t.report(rule.Finding{Rule: rule.SimReadyProvenance, File: file, Target: target, Message: message, Hint: hint})
	}
	beside, err := readSidecar(find(root.Tree, sidecar))
	if err != nil {
		fail(sidecar, "", "cannot give "+root.Path+" its provenance: "+rule.Cause(err), "Save it as one JSON object, in UTF-8 without a byte-order mark.")
		return
	}
	given := flattened(layer.Details.CustomData)
	var twice, absent []string
	for name, value := range beside {
		if _, both := given[name]; both {
			twice = append(twice, name)
		} else {
			given[name] = value
		}
	}
	if slices.Sort(twice); twice != nil {
		fail(root.Path, twice[0], "has "+words.List(twice, 11)+" both in its customLayerData and in "+sidecar, "Keep each field in one of the two.")
	}
	// A material has no mass. Where this layer gives the default prim no type, another may.
	defaultType := layer.Details.Types[strings.TrimPrefix(layer.Outline.DefaultPrim, "/")]
	for _, f := range provenanceFields(layer.Outline.DefaultPrim != "" && (defaultType == "" || defaultType == "Material")) {
		if value, ok := given[f.name]; !ok {
			absent = append(absent, f.name)
		} else if !f.fits(value) && !slices.Contains(twice, f.name) {
			fail(root.Path, f.name, "has a provenance field "+f.name+" that is not "+f.wanted, "Correct it, in customLayerData or in "+sidecar+".")
		}
	}
	if absent != nil {
		fail(root.Path, absent[0], "lacks "+words.Count(len(absent), "provenance field")+": "+words.List(absent, len(absent)),
			"Add them to the layer's customLayerData, or to "+sidecar+".")
	}
}

func readSidecar(file *store.File) (map[string]any, error) {
	if file == nil {
		return map[string]any{}, nil
	}
	data, err := file.ReadAll(maxSidecarBytes)
	if err != nil {
		return nil, err
	}
	fields, err := decodeObject(data)
	return flattened(fields), err
}

// decodeObject reads JSON as the gate does: strictly, but with the last of two equal keys.
func decodeObject(data []byte) (map[string]any, error) {
	if !utf8.Valid(data) || !json.Valid(data) {
		return nil, errors.New("it is not valid JSON")
	}
	var document any
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(&document)
	object, ok := asDetail(document).(map[string]any)
	if err != nil || !ok {
		return nil, errors.New("it is not a JSON object")
	}
	return object, nil
}

func asDetail(value any) any {
	switch value := value.(type) {
	case json.Number:
		if whole, err := value.Int64(); err == nil {
			return whole
		}
		real, _ := strconv.ParseFloat(string(value), 64)
		return real
	case map[string]any:
		for key, entry := range value {
			value[key] = asDetail(entry)
		}
	case []any:
		var numbers []float64
		for _, item := range value {
			if n, ok := number(asDetail(item)); ok {
				numbers = append(numbers, n)
			}
		}
		if len(value) == 3 && len(numbers) == 3 {
			return [3]float64(numbers)
		}
	}
	return value
}

func flattened(fields map[string]any) map[string]any {
	flat := map[string]any{}
	maps.Copy(flat, fields)
	delete(flat, nestedKey)
	nested, _ := fields[nestedKey].(map[string]any)
	if text, ok := fields[nestedKey].(string); ok {
		nested, _ = decodeObject([]byte(text)) // the gate passes over what is not an object
	}
	maps.Copy(flat, nested)
	return flat
}
