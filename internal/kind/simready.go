package kind

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// RezipHint is the advice on a faulty zip of a package that usdreach can seal.
const RezipHint = "Make the zip again, with `usdreach seal --zip`."

type simReady struct{}

func (simReady) Name() string     { return "simready" }
func (simReady) Manifest() string { return simready.DefinitionName }

func (simReady) fit(e Evidence) fit {
	switch {
	case e.Has(simready.DefinitionName):
		return sure
	case !e.Has(simready.MetadataFolder):
		return unlike
	// A seal that was interrupted, and a package that only lost its definition, whatever lies inside it.
	case slices.ContainsFunc(e.Names(simready.MetadataFolder), simready.IsTemporary), e.Named && (e.Has(simready.BOMPath) || e.Has(simready.RootsPath)):
		return sure
	}
	return likely
}

func (simReady) Top(zip *store.Tree) string {
	if found := FoldersInZip(zip); len(found) == 1 && wrapperOf(zip) == strings.Split(found[0], "/")[0] {
		return found[0]
	}
	return ""
}

// FoldersInZip returns the outermost folders of a zip that hold a SimReady definition. The top is ".".
func FoldersInZip(zip *store.Tree) (folders []string) {
	for _, file := range zip.Files {
		if path.Base(file.Name) != simready.DefinitionName {
			continue
		}
		outermost := path.Dir(file.Name)
		for above := outermost; above != "."; {
			if above = path.Dir(above); zip.File(path.Join(above, simready.DefinitionName)) != nil {
				outermost = above
			}
		}
		folders = append(folders, outermost)
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

func (simReady) Terms(p *Package) *Terms {
	terms := PlainTerms()
	terms.IsJudged, terms.Declared, terms.Fallback = simready.IsNestedDefinition, declared(p.Roots()), audit.Discovered
	if extras := p.Extras(); extras != nil {
		if m := simready.Read(p.Tree, simready.DefinitionName); m == nil || !simready.IsDisowned(simready.JudgeDefinition(m)) {
			terms.obey(extras)
		}
	}
	return terms
}

func (simReady) Verify(ctx context.Context, pool *work.Pool, p *Package, opts Options) (Verified, error) {
	id, findings, err := simready.Verify(ctx, pool, p.Tree, simready.Lists{Roots: p.Roots(), Extras: p.Extras()}, opts.NoHash)
	return Verified{ID: id, HashesSkipped: opts.NoHash, Findings: slices.Concat(findings, p.ZipFaults(RezipHint), p.GitFolders(p.Zip == nil))}, err
}

func (simReady) Identify(p *Package) (Release, []rule.Finding) {
	m := simready.Read(p.Tree, simready.DefinitionName)
	if m == nil {
		return Release{}, []rule.Finding{{
			Rule: rule.DefinitionMissing, Mild: true, Message: "has no package definition, so the changes are listed but not judged",
			Hint: "To judge them, compare two sealed packages.",
		}}
	}
	definition := simready.JudgeDefinition(m)
	r := Release{ID: definition.ID, License: definition.License, IsAddedLater: simready.IsPublisherMarker, Renewal: "Seal the new release under a new id."}
	for _, entry := range definition.Registered {
		r.Registered = append(r.Registered, entry.Name)
	}
	if r.ID == "" {
		return r, m.Findings
	}
	return r, nil
}
