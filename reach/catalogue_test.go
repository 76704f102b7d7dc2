package reach_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

func sealedAs(id string) Files { return pack(emptyLayer).Sealed(id, nil, "root.usda") }

// outline gives each package as its path below dir, kind, verdict and rules.
func outline(t *testing.T, opts reach.Options, dir string, paths ...string) (lines []string) {
	t.Helper()
	for i, path := range paths {
		paths[i] = filepath.Join(dir, path)
	}
	report, err := reach.Check(t.Context(), opts, paths...)
	Must(t, err)
	for _, p := range report.Packages {
		line := fmt.Sprintf(".%s %s %s", strings.TrimPrefix(p.Path, filepath.ToSlash(dir)), p.Kind, p.Verdict)
		for _, f := range p.Findings {
			line += " " + f.Rule
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCatalogue(t *testing.T) {
	lost := sealedAs("com.example.lost")
	delete(lost, Definition)
	dir := Dir(t, sealedAs("com.example.a").Under("a").With(
		sealedAs("COM.example.A").Under("b/deep"),
		sealedAs("com.example.c").With(Files{"root.usda": strings.Replace(emptyLayer, "1.0", "1.1", 1)}).Under("c"),
		lost.Under("lost"), sealedAs("com.example.a").Under(".git/a"),
		Files{
			"broken.zip": "junk", "notes.txt": "", "photos.zip": Zip(Files{"a.png": ""}), "loose/a.usda": emptyLayer,
			"flat.zip": Zip(sealedAs("com.example.flat")), "wrapped.zip": Zip(sealedAs("com.example.wrapped").Under("w")),
			"two.zip": Zip(sealedAs("com.example.x").Under("x").With(sealedAs("com.example.y").Under("y"))),
		},
	))
	want := []string{
		"./a simready pass",
		"./b/deep simready fail package-id-duplicate",
		"./broken.zip simready incomplete unreadable-file",
		"./c simready fail bom-hash-mismatch",
		"./flat.zip simready pass",
		"./two.zip/x simready pass",
		"./two.zip/y simready pass",
		"./wrapped.zip simready pass",
		". folder pass definition-missing definition-missing", // loose and lost
	}
	for _, jobs := range []int{1, 16} {
		if diff := cmp.Diff(want, outline(t, reach.Options{Jobs: jobs}, dir, ".")); diff != "" {
			t.Errorf("with %d jobs:\n%s", jobs, diff)
		}
	}
}

func TestOnePackageNamedTwice(t *testing.T) {
	dir := Dir(t, sealedAs(testID).Under("a").With(sealedAs(testID).Under("b"), Files{"loose.usda": emptyLayer}))
	want := []string{"./a simready pass", "./b simready fail package-id-duplicate", ". folder pass definition-missing"}
	if diff := cmp.Diff(want, outline(t, reach.Options{}, dir, "a", "a/"+Definition, ".", ".")); diff != "" {
		t.Error(diff)
	}
}

func TestLinkedPackageIsNotPassedOver(t *testing.T) {
	dir := Dir(t, sealedAs(testID).Under("a"))
	Link(t, dir, "b", Dir(t, sealedAs("com.example.b")))
	if diff := cmp.Diff([]string{"./a simready pass", ". folder pass symlink"}, outline(t, reach.Options{}, dir, ".")); diff != "" {
		t.Error(diff)
	}
}

func TestCheckEachStopsAtAnError(t *testing.T) {
	files := Files{}
	for i := range 40 {
		files = files.With(sealedAs(fmt.Sprint("com.example.", i)).Under(fmt.Sprint(i)))
	}
	enough, calls, progress := errors.New("enough"), 0, &reach.Progress{}
	err := reach.CheckEach(t.Context(), reach.Options{Jobs: 2, Progress: progress}, []string{Dir(t, files)}, func(*reach.Package) error {
		calls++
		return enough
	})
	if done, total := progress.Packages(); !errors.Is(err, enough) || calls != 1 || total != 40 || done == total {
		t.Errorf("got %v after %d calls and %d of %d packages", err, calls, done, total)
	}
}

func TestHalfSealedPackageFailsACatalogue(t *testing.T) {
	half := sealedAs("com.example.b").With(Files{".metadata/.usdreach-tmp-0": "{"})
	delete(half, Definition)
	want := []string{"./a simready pass", "./b simready fail definition-missing metadata-name"}
	if diff := cmp.Diff(want, outline(t, reach.Options{}, Dir(t, sealedAs(testID).Under("a").With(half.Under("b"))), ".")); diff != "" {
		t.Error(diff)
	}
}

func TestAuditOfACatalogueSparesItsManifests(t *testing.T) {
	scenario{
		want: "unreachable-file", status: statuses{"a/" + Definition: unreachable, "a/" + BOM: unreachable, "a/" + Roots: unreachable},
		says: []string{"usdreach check"}, never: "Remove it",
	}.verify(t, auditOne(t, reach.Options{}, Dir(t, sealedAs(testID).Under("a"))))
}
