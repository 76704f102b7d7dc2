// Package kind decides what a folder or zip is, and holds what differs between the kinds of package behind one
// interface. The packages below it know the manifests.
package kind

import (
	"context"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Kind is a kind of package.
type Kind interface {
	// Name is the kind's name in reports.
	Name() string
	// Manifest is the file at the top that stands for the package.
	Manifest() string
	// Top returns the folder of a zip that is the package, since people zip a folder as often as its contents.
	// It is "" for the zip's own top.
	Top(zip *store.Tree) string
	// Terms says how to audit a finished package. It is nil for a kind that holds no content of its own.
	Terms(*Package) *Terms
	// Verify holds the manifests against their specs and the files.
	Verify(context.Context, *work.Pool, *Package, Options) (Verified, error)
	// Identify reads only what names a release. Where there is no id, the findings say why.
	Identify(*Package) (Release, []rule.Finding)

	fit(Evidence) fit
}

// The kinds.
var (
	SimReady     Kind = simReady{}
	LumaRegistry Kind = lumaRegistry{}
	Luma         Kind = lumaPackage{}
)

// kinds is in the order of precedence, for a folder that could be several.
var kinds = []Kind{SimReady, LumaRegistry, Luma}

// Terms is what a kind tells the audit.
type Terms struct {
	audit.Layout
	Declared *audit.Declared
	Fallback audit.RootSource
	// Extras are the files that the author lists as wanted. Doubt, if set, is why any other may be one too.
	Extras []string
	Doubt  string
}

// Options adjusts Verify.
type Options struct {
	// NoHash compares sizes only.
	NoHash bool
	// Engine and Registry, which may be nil, are what Luma packages are held against.
	Engine   *luma.Version
	Registry *luma.Registry
}

// Verified is the outcome of Verify.
type Verified struct {
	ID, Version string
	// HashesSkipped is set when Options.NoHash left something unverified.
	HashesSkipped bool
	Findings      []rule.Finding
}

// Release is what names one state of a package, and what may not change under that name.
type Release struct {
	ID, License string
	// Registered holds the names of the metadata that the id covers.
	Registered []string
	// IsAddedLater, if set, recognises the files that may come and go under one id.
	IsAddedLater func(name string) bool
	// Renewal says how to publish a change.
	Renewal string
}

// IsManifestName reports whether a file with this name stands for the folder that holds it.
func IsManifestName(name string) bool {
	for _, k := range kinds {
		if k.Manifest() == name {
			return true
		}
	}
	return false
}
