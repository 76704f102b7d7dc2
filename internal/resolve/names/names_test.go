package names

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
)

func indexOf(names ...string) *Index {
	files := make([]*store.File, len(names))
	for i, name := range slices.Sorted(slices.Values(names)) {
		files[i] = &store.File{Name: name, Path: name}
	}
	return NewIndex(files)
}

func TestEverySlipIsFound(t *testing.T) {
	random, all := rand.New(rand.NewPCG(1, 1)), groups{}
	for range 600 {
		word := make([]byte, shortestSlipped+random.IntN(3))
		for i := range word {
			word[i] = "abcd"[random.IntN(4)]
		}
		all[string(word)] = nil
	}
	index := newSlips(all)
	for word := range all {
		near := index.near(word)
		for other := range all {
			if slips, found := words.Distance(word, other, 3), slices.Contains(near, other); slips < 2 && !found || slips > 2 && found {
				t.Fatalf("%s and %s are %d slips apart, and found: %v", word, other, slips, found)
			}
		}
	}
}

func TestEachGroupIsGivenOnce(t *testing.T) {
	var namesakes []string
	for i := range 1000 {
		namesakes = append(namesakes, fmt.Sprintf("%d/oak.png", i))
	}
	matcher, given := indexOf(namesakes...).NewMatcher(), 0
	for i := range namesakes {
		matcher.Meant(fmt.Sprintf("old%d/oak.png", i), func(*store.File) { given++ })
	}
	if given < len(namesakes) || given > 3*len(namesakes) {
		t.Errorf("%d files were given %d times", len(namesakes), given)
	}
}

func TestPastItsBudgetAMatcherKeepsAll(t *testing.T) {
	var many []string
	for i := range 2000 {
		many = append(many, fmt.Sprintf("%x_elm.png", i))
	}
	matcher, given := indexOf(many...).NewMatcher(), map[*store.File]bool{}
	for i := range many {
		if i == 10 && len(given) > 0 {
			t.Fatal("a pattern matched")
		}
		matcher.Meant(fmt.Sprintf("${A}_birch%d_${B}.png", i), func(file *store.File) { given[file] = true })
	}
	if len(given) != len(many) {
		t.Errorf("%d of %d files are kept", len(given), len(many))
	}
}

// FuzzNames holds that a name is found whatever stands around it, in bytes and as a failed path.
func FuzzNames(f *testing.F) {
	for _, seed := range []string{"a.<udim>.png", "\x00.\x00p\x00", "PK\x03\x04", "\x1f\x8b\x08", "$HIP/%(U)d[x]?#", "木\xff.%20.png"} {
		f.Add(seed)
	}
	index := indexOf("t/old oak.png", "木.1001.exr", "Makefile", ".png")
	f.Fuzz(func(t *testing.T, noise string) {
		search := func(data string) (named []string) {
			file, err := store.FileAt(store.FS(fstest.MapFS{"f": {Data: []byte(data)}}), "f")
			testpack.Must(t, err)
			found, _ := index.Search(t.Context(), &work.Meter{}, file)
			matcher := index.NewMatcher()
			for _, text := range found.Texts() {
				matcher.Named("f", text, func(file *store.File) { named = append(named, file.Name) })
			}
			return named
		}
		search(noise)
		if !slices.Contains(search("x"+noise+`"Old Oak.PNG"`+noise), "t/old oak.png") {
			t.Error("the name is not found in bytes")
		}
		index.NewMatcher().Meant(noise, func(*store.File) {})
		index.Fitting(noise, 4)
		index.Alike(Key(noise), 4)
		index.Recoded(noise)
		Token(noise)
		index.NewMatcher().Untyped(noise, func(*store.File) {})
		meant := false
		index.NewMatcher().Meant(noise+"/old oak.png", func(file *store.File) { meant = meant || file.Name == "t/old oak.png" })
		if !meant && !strings.Contains(noise, ":SDF_FORMAT_ARGS:") {
			t.Error("the name is not found as a path")
		}
	})
}
