package format

import (
	"regexp"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/mdl"
	"github.com/usdreach/usdreach/internal/format/obj"
)

// Place is a folder that a path is tried in.
type Place uint8

// The places.
const (
	Own           Place = iota // that of the file that holds the path
	Includers                  // those of the files that include it, nearest first
	ArchiveStart               // inside a usdz, that of its root layer
	BesideArchive              // that of the usdz
	Top                        // the top of the package, or of the usdz
	BesideRoot                 // that of the root layer; always the last
)

// Search is how one kind of path finds its file.
type Search struct {
	// The places for a path that starts with ./ or ../, with neither, and with /. Without any, the last is absolute.
	Anchored, Bare, Rooted []Place
	// WiderBare replaces Bare in a file whose Content.SearchesWider is set.
	WiderBare []Place
	// InLayer is set for the paths of USD layers, which may be expressions and carry format arguments.
	InLayer bool
	// Composes is set where the target must be a file, and is read as a layer.
	Composes bool
	// Includes is the format of a target that takes its includer's places and prefix. It is Leaf for no such target.
	Includes Format
	// RefusesCycles is set where the format's library cannot load a file that includes itself.
	RefusesCycles bool
	// Markers matches what stands for many files.
	Markers func() *regexp.Regexp
	// Several, if set, splits a path that names no file into paths of which one is enough.
	Several func(written string) []string
	// Archives, if set, gives the files that can supply a bare or rooted path.
	Archives func(path string) []string
}

// A NUL stands for an expression's variable.
var (
	usdMarkers  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)<udim>|<uvtile[01]?>|\x00+`) })
	mdlMarkers  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)<udim>|<uvtile[01]?>|<#+>`) })
	mtlxMarkers = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<[^<>/]+>|\{[^{}/]+\}|\[[^\[\]/]+\]`) })
)

var (
	own        = []Place{Own}
	inherited  = []Place{Own, Includers}
	layerBare  = []Place{Own, ArchiveStart, BesideArchive, BesideRoot}
	stagedBare = []Place{Own, Includers, ArchiveStart, BesideRoot} // in a stage, a bare name becomes a USD search path
	// A package has no configured MDL search roots, so its top and two folders stand in.
	mdlRooted, mdlWeak = []Place{Top, Own, BesideRoot}, []Place{Own, Top, BesideRoot}

	arcSearch      = Search{Anchored: own, Bare: layerBare, InLayer: true, Composes: true, Markers: usdMarkers}
	valueSearch    = Search{Anchored: own, Bare: layerBare, InLayer: true, Markers: usdMarkers}
	importSearch   = Search{Anchored: own, Bare: own, Rooted: mdlRooted, WiderBare: mdlWeak, Markers: usdMarkers, Archives: moduleArchives}
	resourceSearch = Search{Anchored: own, Bare: own, Rooted: mdlRooted, WiderBare: mdlWeak, Markers: mdlMarkers}
	imageSearch    = Search{Anchored: inherited, Bare: stagedBare, Markers: mtlxMarkers}
	includeSearch  = Search{Anchored: inherited, Bare: inherited, Includes: MaterialX, RefusesCycles: true, Markers: usdMarkers}
	librarySearch  = Search{Anchored: own, Bare: own, Includes: MTL, Markers: usdMarkers, Several: obj.SplitLibraries}
	plainSearch    = Search{Anchored: inherited, Bare: inherited, Markers: usdMarkers}
)

// SearchFor returns the rules for a kind of path. The caller must not change them.
func SearchFor(kind asset.Kind) *Search {
	switch kind {
	case asset.Sublayer, asset.Reference, asset.Payload:
		return &arcSearch
	case asset.Asset, asset.ClipTemplate:
		return &valueSearch
	case asset.MDLImport:
		return &importSearch
	case asset.MDLResource:
		return &resourceSearch
	case asset.MaterialXFile:
		return &imageSearch
	case asset.MaterialXInclude:
		return &includeSearch
	case asset.OBJLibrary:
		return &librarySearch
	default:
		return &plainSearch
	}
}

// Target returns the format that a file is read in when such a path leads to it.
func (s *Search) Target(name string) Format {
	switch {
	case s.Composes:
		return OfLayer(name)
	case s.Includes != Leaf:
		return s.Includes
	}
	return Of(name)
}

// moduleArchives gives a.mdr and a.b.mdr for a/b.mdl: an archive supplies its module and all below it.
func moduleArchives(module string) (names []string) {
	name := ""
	for part := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(module, "/"), ".mdl"), "/") {
		name += part + "."
		names = append(names, name+"mdr")
	}
	return names
}

// RuntimeShips reports whether renderers supply a search path themselves, as Omniverse does OmniPBR.mdl.
func RuntimeShips(path string) bool { return mdl.IsRuntimeModule(path) }
