// Package mdl finds the modules and resources that a module of NVIDIA's Material Definition Language names.
//
// A module starts with its version and its imports, which a small grammar reads:
//
//	mdl 1.7;
//	import ::df::*;
//	using .::lib::noise import perlin;
//
// Declarations follow. A resource's path there must be a literal, as in texture_2d("./oak.png"), so a scan of the
// tokens finds them all. The scan checks that brackets pair up and that the last declaration ends, but no more.
package mdl

import (
	"fmt"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const (
	// MaxBytes bounds a module. The largest generated ones have a few megabytes.
	MaxBytes = 32 << 20
	// MaxDepth bounds the nesting of brackets. Generated materials nest a few dozen calls.
	MaxDepth = 10_000
	// MaxImportTokens bounds the import statements of a module together, which have a few hundred tokens.
	MaxImportTokens = 50_000
	// MaxNames bounds a module's references, and also its string constants and resource typedefs.
	MaxNames = 250_000
	// MaxNameBytes bounds their text once aliases and constants are expanded.
	MaxNameBytes = 64 << 20
)

// Module is what Read found.
type Module struct {
	// Major and Minor are the language version, on which the search for a weak path depends.
	Major, Minor int
	// Refs lists imports and resources in file order. An import's Target is "/a/b.mdl" if it is absolute,
	// "./a/b.mdl" or "../b.mdl" if it is strictly relative, and "a/b.mdl" if it is weak.
	Refs []asset.Ref
	// Optional lists the weak imports of standard modules, as in "import base::*". They need no file, but one of
	// that name beside the module is the one imported.
	Optional []asset.Ref
	// Thumbnails holds the paths of Refs that only anno::thumbnail names. The module compiles without those files.
	Thumbnails map[string]bool
	// Encoding is the textenc form, if it is not UTF-8. The compiler takes a byte-order mark.
	Encoding string
}

// Read reads a module. Its errors are of type *asset.Error, and the Module then holds what came before the fault,
// or no paths if that is a limit.
func Read(data []byte) (*Module, error) {
	module := &Module{}
	if len(data) > MaxBytes {
		return module, tooLarge()
	}
	text, form := textenc.Decode(data)
	if form != textenc.BOM {
		module.Encoding = form
	}
	_, err := module.read(text)
	return module, err
}

// read fills the module, and returns the offset of each of its Refs.
func (module *Module) read(text []byte) (offsets []int, err error) {
	r := reader{
		module: module, tokens: tokenizer{text: string(text)}, locator: textenc.NewLocator(text),
		aliases: map[string]modulePath{}, constants: map[string]string{}, typedefs: map[string]bool{},
		thumbnails: map[int]bool{},
	}
	if err := r.version(); err != nil {
		return nil, err
	}
	err = r.declarations()
	module.Thumbnails = r.onlyThumbnails()
	if asset.IsLimit(err) {
		module.Refs, module.Optional = nil, nil
	}
	return r.offsets, err
}

func tooLarge() error {
	return &asset.Error{Limit: true, Message: fmt.Sprintf("larger than %d MiB", MaxBytes>>20)}
}
