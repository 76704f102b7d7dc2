package usda

import "testing"

// The first two prims teach the forecast a declaration, which the third only starts like.
func TestAForeseenDeclarationMustEndThere(t *testing.T) {
	const taught = "\nint n = 1\nasset a = @x@\n"
	layer := func(last string) string {
		return header + "def 'A' {" + taught + "}\ndef 'B' {" + taught + "}\ndef 'C' {\n" + last + "\n}\n"
	}
	for last, site := range map[string]string{
		"asset ab = @y@": "/C.ab", "asset a:b = @y@": "/C.a:b", "asset aé = @y@": "/C.aé", "asset a.timeSamples = {1: @y@}": "/C.a",
	} {
		if refs := mustRead(t, layer("int n = 1\n"+last)).Refs; len(refs) != 3 || refs[2].Site != site {
			t.Errorf("%s: got %s", last, list(refs))
		}
	}
	if _, fault := read(t, layer("rel a\nint n = 1\nasset a = @y@")); fault == nil || fault.Line != 13 || fault.Column != 7 {
		t.Errorf("a second declaration that differs gives %v, want a fault at 13:7", fault)
	}
}
