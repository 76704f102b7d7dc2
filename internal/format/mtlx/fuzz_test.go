package mtlx

import (
	"errors"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample(f, "stool.mtlx")), "")
	f.Add([]byte(sample(f, "planks.mtlx")), "up/")
	f.Add([]byte(document(variantSets+file("[wood]&#x5f;[size].png"))), "")
	f.Add([]byte(`<?xml version="1.0" encoding="Shift_JIS"?>`+document("<![CDATA[<]]>"+file("\x96\xd8.png"))), "")
	f.Fuzz(func(t *testing.T, data []byte, prefix string) {
		doc, err := Read(data, prefix)
		var fault *asset.Error
		if err != nil && (!errors.As(err, &fault) || fault.Line < 1) {
			t.Fatalf("an error without a place: %#v", err)
		}
		for _, ref := range doc.Refs {
			if ref.Path == "" || ref.Site == "" || ref.Line < 1 || strings.Contains(ref.File(), `\`) {
				t.Fatalf("bad ref %+v", ref)
			}
		}
	})
}
