package mdl

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample(f)))
	f.Add([]byte(header + `using p = ::"a" "b"; import p::'c\u00e9'::*, ..::..::d::e;`))
	f.Add([]byte(header + `typedef texture_2d t; const string S = "\x41\101"; int f() [[ anno::thumbnail(S + "a") ]] = t(("b"));`))
	f.Fuzz(func(t *testing.T, data []byte) {
		module, err := Read(data)
		var fault *asset.Error
		if err != nil && (!errors.As(err, &fault) || fault.Line < 1) {
			t.Fatalf("an error without a place: %#v", err)
		}
		for _, ref := range slices.Concat(module.Refs, module.Optional) {
			if ref.Path == "" || ref.Line < 1 || (ref.Kind == asset.MDLImport) != strings.HasSuffix(ref.Target, ".mdl") {
				t.Fatalf("bad ref %+v", ref)
			}
		}
	})
}
