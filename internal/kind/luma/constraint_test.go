package luma

import (
	"strings"
	"testing"

	"github.com/Masterminds/semver/v3"

	"github.com/usdreach/usdreach/internal/testpack"
)

func TestConstraintAllows(t *testing.T) {
	for _, c := range []struct{ constraint, fit, unfit string }{
		{">=1.2.3", "1.2.3 1.10.0 2.0.0", "1.2.2 0.9.9"},
		{"<=1.2.3", "1.2.3 0.0.0", "1.2.4 1.10.0"},
		{">1.2.3", "1.2.4", "1.2.3"},
		{"<1.2.3", "1.2.2", "1.2.3"},
		{"=1.2.3", "1.2.3", "1.2.2 1.2.4"},
		{"1.2.3", "1.2.3 01.2.03", "1.2.2 1.2.4"},
		{"^1.2.3", "1.2.3 1.99.0", "1.2.2 2.0.0"},
		{"^0.2.3", "0.2.3 0.2.99", "0.2.2 0.3.0 1.2.3"},
		{"^0.0.3", "0.0.3", "0.0.4 0.1.3"},
		{"^0.0.0", "0.0.0", "0.0.1"},
		{"~1.2.3", "1.2.3 1.2.99", "1.2.2 1.3.0 2.2.3"},
		{"~0.0.0", "0.0.0 0.0.9", "0.1.0"},
		{" >=1.0.0 \t\u00a0<2.0.0 ", "1.0.0 1.9.9", "0.9.9 2.0.0"},
	} {
		constraint, err := ParseConstraint(c.constraint)
		testpack.Must(t, err)
		for numbers, want := range map[string]bool{c.fit: true, c.unfit: false} {
			for number := range strings.FieldsSeq(numbers) {
				version, err := ParseVersion(number)
				testpack.Must(t, err)
				if constraint.Allows(version) != want {
					t.Errorf("%q allows %s: got %t", c.constraint, number, !want)
				}
			}
		}
	}
}

var badConstraints = []string{
	"", " ", "*", "1", "1.0", "1.x", "v1.0.0", "1.0.0.0", "1.0.0-beta", "1.0.0+5", ">= 1.0.0", "=>1.0.0", "==1.0.0", "~>1.0.0", ">=", "-1.0.0",
	">=1.0.0<2.0.0", ">=1.0.0, <2.0.0", "1.0.0 || 2.0.0", "1.0.0 - 2.0.0", "99999999999999999999.0.0", "١.٠.٠", strings.Repeat(">1.0.0 ", 100),
}

func TestBadConstraintsAndVersions(t *testing.T) {
	for _, text := range badConstraints {
		if _, err := ParseConstraint(text); err == nil {
			t.Errorf("%q was taken as a constraint", text)
		}
	}
	for _, text := range append(badConstraints, "=1.0.0", " 1.0.0", "1.0.0\n", "+1.0.0", "1_0.0.0", "1..0") {
		if _, err := ParseVersion(text); err == nil {
			t.Errorf("%q was taken as a version", text)
		}
	}
}

// FuzzConstraint holds each comparison against the semver library, which reads them as npm does.
func FuzzConstraint(f *testing.F) {
	for _, text := range append(badConstraints, ">=1.0.0 <2.0.0", "^0.2.3", "^0.0.3", "~1.2.3 =01.2.4", "<=1.2.3 >0.0.0") {
		f.Add(text, uint8(1), uint8(2), uint8(3))
	}
	f.Fuzz(func(t *testing.T, text string, major, minor, patch uint8) {
		constraint, err := ParseConstraint(text)
		if err != nil {
			return
		}
		version, want := &Version{uint64(major), uint64(minor), uint64(patch)}, true
		for _, each := range constraint.Comparisons {
			spelled := each.Operator + each.version.String()
			if spelled == "~0.0.0" { // the library alone takes this for any version
				spelled = "<0.1.0"
			}
			peer, err := semver.NewConstraint(spelled)
			testpack.Must(t, err)
			want = want && peer.Check(semver.MustParse(version.String()))
		}
		for _, spelled := range []string{text, constraint.String(), constraint.canonical()} {
			again, err := ParseConstraint(spelled)
			if err != nil || again.Allows(version) != want {
				t.Fatalf("%q, spelled %q, allows %s: want %t (%v)", text, spelled, version, want, err)
			}
		}
	})
}
