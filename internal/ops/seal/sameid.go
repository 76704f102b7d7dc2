package seal

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
	"github.com/usdreach/usdreach/internal/write"
)

// keepsID reports whether the seal is bound by what the folder's definition already says under this id.
func (p *planner) keepsID() bool {
	return p.Definition != nil && words.Fold(p.Definition.ID) == words.Fold(p.ID) && !p.Force
}

func (p *planner) refuseChange(how string) {
	p.Refusals = append(p.Refusals, changeRefused(p.Definition, how))
}

func changeRefused(old *simready.Definition, how string) rule.Finding {
	return rule.Finding{
		Rule: rule.PackageChanged, File: simready.DefinitionName, Message: "the id " + old.ID + " already stands for " + how,
		Hint: "Seal it with a new --id. If that id was never published, --force reuses it.",
	}
}

// keepSealed handles a package that is already sealed under this id: nothing that its hash covers may change.
func (p *planner) keepSealed(ctx context.Context) error {
	old, bom := p.Definition, simready.Read(p.tree, simready.BOMPath)
	_, findings, err := simready.Verify(ctx, p.pool, p.tree, simready.Lists{Extras: p.OldExtras}, false)
	if err != nil {
		return err
	}
	// The definition's own advice comes from judgePlanned, once its description is settled.
	p.sortOut(slices.DeleteFunc(findings, func(f rule.Finding) bool {
		return write.IsLeftover(f.File) || f.Rule == rule.BOMAbsent || isWarning(f) && slices.Contains(old.Findings, f)
	}))
	roots := rootsFile(p.Declared, p.Roots)
	switch {
	case slices.ContainsFunc(p.Refusals, showsChange):
		p.refuseChange("other content or metadata")
	case p.License != old.License:
		p.refuseChange("a package under the licence " + old.License)
	case roots.Existed && !roots.Unchanged:
		p.refuseChange("a package with another roots file")
	case bom == nil:
		p.refuseChange("a package without a BOM")
	}
	if len(p.Refusals) > 0 {
		return nil
	}
	p.Manifests = []write.Manifest{kept(bom), roots}
	if p.Unlisted = p.Extras; p.OldExtras != nil {
		if p.Manifests = append(p.Manifests, kept(p.OldExtras.Manifest)); !simready.IsDisowned(old) {
			p.Unlisted = without(p.Extras, p.OldExtras.Files)
		}
	}
	for _, name := range p.otherMetadata() {
		p.Manifests = append(p.Manifests, kept(simready.ReadMetadata(p.tree, name)))
	}
	definition := kept(old.Manifest)
	if p.Description != "" && p.Description != old.Root.Get("description").Text() { // no hash covers it
		definition = stored(old.Path, old.Manifest, old.Root.Set("description", jsondoc.NewString(p.Description)))
	}
	p.Manifests = append(p.Manifests, definition)
	return nil
}

// showsChange reports whether a finding of Verify means that the package is not what was sealed.
func showsChange(f rule.Finding) bool {
	return f.Rule.Has(rule.ShowsChange)
}

// NeedsSeal reports whether a pruned copy has manifests that no longer fit it. lostFiles says that it lacks some
// of the original's, which is all there is to go by where the definition lists and hashes nothing.
func NeedsSeal(ctx context.Context, pool *work.Pool, pruned *store.Tree, lostFiles bool) (bool, error) {
	definition, hasBOM := simready.Read(pruned, simready.DefinitionName), pruned.File(simready.BOMPath) != nil
	if definition == nil && !hasBOM {
		return false, nil
	}
	if !hasBOM && definition.Root.Get("content_hash") == nil && lostFiles {
		return true, nil
	}
	// Names and sizes mostly tell, without a byte being hashed.
	for _, noHash := range []bool{true, false} {
		_, findings, err := simready.Verify(ctx, pool, pruned, simready.Lists{}, noHash)
		if err != nil || slices.ContainsFunc(findings, showsChange) {
			return err == nil, err
		}
	}
	return false, nil
}

// guardUnhashed lets a definition without a package hash gain one under its id, if what it does say still holds.
func (p *planner) guardUnhashed(contentChanged bool) {
	modified := func(r simready.Registration) bool {
		if simready.IsWrittenBySeal(r.Name) || r.Sums == (digest.Sums{}) {
			return false // an unfinished seal may have rewritten those, and a name alone claims nothing
		}
		data := simready.ReadMetadata(p.tree, r.Name).Data
		_, differs := r.Sums.Differs(digest.Bytes(data, r.Sums.Set()))
		return differs
	}
	switch {
	case contentChanged:
		p.refuseChange("other content")
	case slices.ContainsFunc(p.Definition.Registered, modified):
		p.refuseChange("other metadata")
	case p.Declared != nil && !sameEntries(p.Declared.Entries, p.Roots):
		p.refuseChange("a package with another roots file")
	case p.OldExtras != nil && p.Definition.Registers(simready.ExtrasName) && !sameEntries(p.OldExtras.Files, p.Extras):
		p.refuseChange("a package with other extras")
	}
}

// contentChanged compares the content with what the old definition says of it, if anything.
func (p *planner) contentChanged(buffer []byte, oldItems map[string]*jsondoc.Value, hashed []*digest.Job) bool {
	old := p.Definition
	if old == nil {
		return false
	}
	if old.ContentHash != (digest.Sums{}) {
		_, differs := old.ContentHash.Differs(digest.Bytes(buffer, old.ContentHash.Set()))
		return differs
	}
	return old.Registers(simready.BOMName) && (len(oldItems) != len(hashed) || slices.ContainsFunc(hashed, func(job *digest.Job) bool {
		return !simready.ItemFits(oldItems[job.File.Name], job)
	}))
}
