package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"testing"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// FuzzRead holds the scanner to encoding/json's idea of valid JSON.
func FuzzRead(f *testing.F) {
	stool := sample(f)
	f.Add([]byte(stool))
	f.Add(glb(stool, "bin!"))
	f.Add([]byte(`{"images":[{"uri":"\ud83e\ude91\ud83e.png"}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Read(bytes.NewReader(data), int64(len(data)))
		var fault *asset.Error
		if err != nil && !errors.As(err, &fault) {
			t.Fatalf("error of type %T", err)
		}
		for _, ref := range doc.Refs {
			if ref.Path == "" || (ref.Line == 0) != isGLB(data) {
				t.Fatalf("bad ref %+v", ref)
			}
		}
		if isGLB(data) || textenc.Sniff(data) != textenc.Plain || fault != nil && fault.Limit {
			return
		}
		valid := json.Valid(data) && bytes.HasPrefix(bytes.TrimSpace(data), []byte("{"))
		if err == nil && !valid || err != nil && valid && !bytes.Contains([]byte(fault.Message), []byte("as the uri")) {
			t.Fatalf("valid JSON: %v, but our error: %v", valid, err)
		}
	})
}
