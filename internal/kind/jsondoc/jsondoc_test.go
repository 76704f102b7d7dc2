package jsondoc

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/usdreach/usdreach/asset"
)

func TestParseKeepsWhatWasWritten(t *testing.T) {
	doc, err := Parse([]byte("{\"é\": 1, \"big\": 123456789012345678901234567890.0,\r\n \"k\": \"a\", \"k\": \"\\u0062\", \"K\": [null]}"))
	if err != nil {
		t.Fatal(err)
	}
	line, column := doc.Root.Get("big").Position()
	if got := doc.Root.Get("big").Literal(); got != "123456789012345678901234567890.0" || line != 1 || column != 17 {
		t.Errorf("big is %s at %d:%d", got, line, column)
	}
	if doc.Root.Get("k").Text() != "b" || len(doc.Repeats) != 1 || doc.Root.Get("K").Items()[0].Type() != Null {
		t.Errorf("k is %q, with %d repeats", doc.Root.Get("k").Text(), len(doc.Repeats))
	}
	if got := doc.Root.Get("none").Get("deeper").Type(); got != Absent {
		t.Errorf("an absent member is %s", got)
	}
}

func TestParseErrors(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		line  int
		limit bool
	}{
		"empty":          {"", 1, false},
		"trailing comma": {"{\n\"a\": 1,}", 2, false},
		"comment":        {"{\n\n// a\n}", 3, false},
		"cut off":        {"{\n\"a\": [", 2, false},
		"two documents":  {"{}\n{}", 2, false},
		"too deep":       {strings.Repeat("[", MaxDepth+1), 1, true},
		"too many":       {"[" + strings.Repeat("1,", MaxValues) + "1]", 0, true},
	} {
		var fault *asset.Error
		if _, err := Parse([]byte(c.text)); !errors.As(err, &fault) || fault.Line != c.line || fault.Limit != c.limit {
			t.Errorf("%s: got %#v", name, err)
		}
	}
}

// FuzzParse holds the parser against the standard library, and wants a rewrite to be stable.
func FuzzParse(f *testing.F) {
	f.Add(`{"a": [1, -2.5e3, true, null, "\ud800\n"], "a": {}, "\u00e9": ""}`)
	f.Add("\xff\xfe{\x00}\x00")
	f.Fuzz(func(t *testing.T, text string) {
		doc, err := Parse([]byte(text))
		var fault *asset.Error
		if err != nil && !errors.As(err, &fault) {
			t.Fatalf("the error %v has no position", err)
		}
		if err != nil {
			if !fault.Limit && utf8.ValidString(text) && json.Valid([]byte(text)) {
				t.Fatalf("valid JSON is refused: %v", err)
			}
			return
		}
		if doc.Encoding == "" && !json.Valid([]byte(text)) {
			t.Fatal("invalid JSON is read")
		}
		written := doc.Root.Bytes()
		again, err := Parse(written)
		if err != nil || string(again.Root.Bytes()) != string(written) {
			t.Fatalf("the rewrite %q is not stable: %v", written, err)
		}
	})
}
