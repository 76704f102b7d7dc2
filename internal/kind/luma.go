package kind

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

type lumaPackage struct{}

func (lumaPackage) Name() string     { return "luma" }
func (lumaPackage) Manifest() string { return luma.ManifestName }

func (lumaPackage) fit(e Evidence) fit {
	hasManifest, hasRuntime, isNamedSo := e.Has(luma.ManifestName), e.Has(luma.RuntimeFolder), luma.NamedLikeZip(e.Zip)
	switch {
	case hasManifest && (hasRuntime || isNamedSo || reads(e, luma.ManifestName, luma.IsManifest)):
		return sure
	case isNamedSo && (hasRuntime || !e.HasLayers) && !e.Has(simready.MetadataFolder):
		return sure
	case hasManifest, hasRuntime && e.Zip != "":
		return likely
	}
	return unlike
}

func reads(folder Folder, name string, test func(*store.File) bool) bool {
	file := folder.File(name)
	return file != nil && test(file)
}

func (lumaPackage) Top(zip *store.Tree) string {
	if wrapper := wrapperOf(zip); zip.File(path.Join(wrapper, luma.ManifestName)) != nil {
		return wrapper
	}
	return ""
}

func (lumaPackage) Terms(*Package) *Terms {
	terms := PlainTerms()
	terms.HoldsCode, terms.Fallback = true, audit.Discovered
	return terms
}

func (lumaPackage) Verify(ctx context.Context, pool *work.Pool, p *Package, opts Options) (Verified, error) {
	checked := luma.Check(p.Tree, luma.Options{Engine: opts.Engine, Registry: opts.Registry, Zip: p.Zip})
	v := Verified{ID: checked.Name, Version: checked.Version, Findings: checked.Findings}
	if p.Zip == nil {
		return v, nil
	}
	v.Findings = slices.Concat(v.Findings, luma.ArchiveFindings(p.Whole, p.Inside), p.GitFolders(true))
	if v.HashesSkipped = opts.NoHash; !opts.NoHash {
		// A checksum that fits does not show that the zip was sound when it was published.
		damaged, err := luma.DamagedEntries(ctx, pool, p.Whole)
		if err != nil {
			return v, err
		}
		v.Findings = append(v.Findings, damaged...)
	}
	differences, err := compareListing(ctx, pool, p, checked.Listed, opts.NoHash)
	v.Findings = append(v.Findings, differences...)
	return v, err
}

func compareListing(ctx context.Context, pool *work.Pool, p *Package, listed *luma.Listing, noHash bool) ([]rule.Finding, error) {
	switch {
	case listed == nil:
	case listed.Size >= 0 && listed.Size != p.Zip.Size:
		return otherZip(fmt.Sprintf("the zip has %s, but the registry says %s", words.Count(int(p.Zip.Size), "byte"), words.Number(listed.Size))), nil
	case listed.SHA256 != "" && !noHash:
		return p.CompareZip(ctx, pool, listed.SHA256, "the registry's")
	}
	return nil, nil
}

func (lumaPackage) Identify(p *Package) (Release, []rule.Finding) {
	checked := luma.Check(p.Tree, luma.Options{})
	if checked.Name == "" || checked.Version == "" {
		return Release{}, checked.Findings
	}
	return Release{ID: checked.Name + "@" + checked.Version, Renewal: "Give the new release a new version."}, nil
}

// lumaRegistry is a registry's own index and manifests. Its zips are packages of their own.
type lumaRegistry struct{}

func (lumaRegistry) Name() string           { return "luma-registry" }
func (lumaRegistry) Manifest() string       { return luma.IndexName }
func (lumaRegistry) Top(*store.Tree) string { return "" }
func (lumaRegistry) Terms(*Package) *Terms  { return nil }

func (lumaRegistry) fit(e Evidence) fit {
	isListing := func(name string) bool { return e.Has(path.Join(luma.ManifestsFolder, name, luma.IndexName)) }
	switch {
	case e.Zip != "":
	case reads(e, luma.IndexName, luma.IsIndex):
		return sure
	// One whose index is broken, or lost.
	case e.Has(luma.ManifestsFolder) && e.Has(luma.PackagesFolder) && (e.Has(luma.IndexName) || slices.ContainsFunc(e.Names(luma.ManifestsFolder), isListing)):
		return sure
	}
	return unlike
}

// Verify takes the registry, already read, from the options.
func (lumaRegistry) Verify(_ context.Context, _ *work.Pool, p *Package, opts Options) (Verified, error) {
	return Verified{Findings: slices.Concat(opts.Registry.Findings, audit.Unlisted(p.Tree))}, nil
}

// Identify finds no id, since a registry has no releases.
func (lumaRegistry) Identify(p *Package) (Release, []rule.Finding) { return SimReady.Identify(p) }
