package seal

import (
	"context"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
	"github.com/usdreach/usdreach/internal/write"
)

// order is what to seal a tree as, with nothing left to default.
type order struct {
	ID, License string
	// Description replaces the old one unless it is empty.
	Description string
	Roots       []string
	Force       bool
	// Extras are the files to list as such.
	Extras []string
	// Definition, Declared and OldExtras are the manifests that are there, or nil.
	Definition *simready.Definition
	Declared   *simready.Roots
	OldExtras  *simready.Extras
}

// documents is the manifests worked out, and what was found on the way.
type documents struct {
	// Manifests holds every manifest of the sealed package in the order of writing, so the definition is last.
	Manifests []write.Manifest
	// Sealed is the definition as it will be.
	Sealed *simready.Definition
	// Refusals are why nothing may be written. Advice holds the warnings. Stale holds the conformance files of
	// other content, which do not stop a seal but fail a check.
	Refusals, Advice, Stale []rule.Finding
	// Unrenewed names the digests that we cannot compute, and that were kept although their file has changed.
	Unrenewed []string
	// Unlisted holds the extras that cannot be listed, since the package is sealed under this id without them.
	Unlisted []string
}

type planner struct {
	order
	documents
	tree *store.Tree
	pool *work.Pool
}

func planDocuments(ctx context.Context, pool *work.Pool, tree *store.Tree, o order) (*documents, error) {
	p := &planner{order: o, tree: tree, pool: pool}
	content := simready.Content(tree)
	p.guardContent(content)
	var err error
	switch {
	case len(p.Refusals) > 0:
	case p.keepsID() && p.Definition.PackageHash != digest.Sums{}:
		err = p.keepSealed(ctx)
	default:
		err = p.sealAnew(ctx, content)
	}
	if err == nil && len(p.Refusals) == 0 {
		p.judgePlanned()
	}
	return &p.documents, err
}

func (p *planner) refuse(broken *rule.Rule, file, message, hint string) {
	p.Refusals = append(p.Refusals, rule.Finding{Rule: broken, File: file, Message: message, Hint: hint})
}

// guardContent refuses what an audit may pass, but no sealed package can hold.
func (p *planner) guardContent(content []*store.File) {
	p.Refusals = append(simready.NestedDefinitions(p.tree), simready.Pointers(content)...)
	for _, file := range content {
		switch {
		case strings.Contains(file.Name, `\`):
			p.refuse(rule.BOMPath, file.Path, "has a backslash in its name, which no BOM may list", "Rename it.")
		case !utf8.ValidString(file.Name) || store.Escapes(file.Name):
			p.refuse(rule.BOMPath, file.Path, "has a name that no BOM can spell", "Rename it.")
		}
	}
	if m, _ := p.tree.Find(simready.MetadataFolder); len(m.Via) > 0 {
		p.refuse(rule.Symlink, simready.MetadataFolder, "is a symbolic link, so the manifests would be written elsewhere", "Replace it with a folder.")
	}
}

func (p *planner) sortOut(findings []rule.Finding) {
	for _, f := range findings {
		switch {
		case isWarning(f):
			p.Advice = append(p.Advice, f)
		case f.Rule == rule.ConformanceStale:
			p.Stale = append(p.Stale, f)
		default:
			p.Refusals = append(p.Refusals, f)
		}
	}
}

func isWarning(f rule.Finding) bool { return f.Mild || f.Rule.Severity != rule.Error }

// otherMetadata lists the files of .metadata that a seal does not write.
func (p *planner) otherMetadata() []string {
	return slices.DeleteFunc(MetadataFiles(p.tree), simready.IsWrittenBySeal)
}

// MetadataFiles lists .metadata without leftovers and litter.
func MetadataFiles(tree *store.Tree) []string {
	return slices.DeleteFunc(simready.MetadataFiles(tree), func(name string) bool { return simready.IsTemporary(name) || simready.IsLitter(name) })
}

func (p *planner) sealAnew(ctx context.Context, content []*store.File) error {
	oldBOM := simready.Read(p.tree, simready.BOMPath)
	p.guardUnreadable(oldBOM)
	if p.Declared != nil {
		p.guardUnreadable(p.Declared.Manifest)
	}
	if p.Definition != nil {
		p.guardUnreadable(p.Definition.Manifest)
	}
	if old := p.OldExtras; old != nil && !old.Whole {
		p.Refusals = append(p.Refusals, old.Findings...)
	}
	for _, name := range simready.MetadataFiles(p.tree) {
		if simready.IsLitter(name) && !simready.IsTemporary(name) {
			p.sortOut(simready.ReadMetadata(p.tree, name).Findings)
		}
	}
	bomTop := base(oldBOM, "The content files of this package")
	oldItems := byKey(bomTop.Get("items"), "relative_path")
	hashed, buffer, err := p.hash(ctx, content, oldItems)
	if err != nil || len(p.Refusals) > 0 {
		return err
	}
	changed := p.contentChanged(buffer, oldItems, hashed)
	if p.keepsID() {
		p.guardUnhashed(changed)
	}
	p.Manifests = []write.Manifest{p.bomFile(oldBOM, bomTop, oldItems, hashed), rootsFile(p.Declared, p.Roots)}
	if len(p.Extras) > 0 || p.OldExtras != nil {
		p.Manifests = append(p.Manifests, extrasFile(p.OldExtras, p.Extras))
	}
	registered := slices.Clone(p.Manifests)
	for _, name := range p.otherMetadata() {
		m := simready.ReadMetadata(p.tree, name)
		simready.JudgeMetadata(m, buffer)
		p.sortOut(m.Findings)
		// A record that may be stale stays unregistered, so that the package hash does not vouch for it.
		if p.Manifests = append(p.Manifests, kept(m)); len(m.Findings) == 0 && !p.doubtRecord(m, changed) {
			registered = append(registered, kept(m))
		}
	}
	p.Manifests = append(p.Manifests, p.definitionFile(buffer, registered))
	return nil
}

// hash digests the content, and returns the buffer of its content hash too.
func (p *planner) hash(ctx context.Context, content []*store.File, oldItems map[string]*jsondoc.Value) ([]*digest.Job, []byte, error) {
	jobs := make([]*digest.Job, len(content))
	for i, file := range content {
		jobs[i] = &digest.Job{File: file, Set: algorithmsFor(oldItems[file.Name].Get("hash"), file.Size)}
	}
	named, faults, err := simready.HashJobs(ctx, p.pool, jobs)
	p.Refusals = append(p.Refusals, faults...)
	return jobs, simready.ContentBuffer(named), err
}

// guardUnreadable refuses to replace a manifest whose unknown fields could not be carried over.
func (p *planner) guardUnreadable(old *manifest.Manifest) {
	if old != nil && old.Root == nil && !p.Force {
		p.Refusals = append(p.Refusals, unparsed(old)...)
	}
}

// unparsed returns why a manifest that is no JSON object is not replaced.
func unparsed(old *manifest.Manifest) []rule.Finding {
	if old.Data == nil {
		return old.Findings
	}
	var refusals []rule.Finding
	for _, f := range old.Findings {
		refusals = append(refusals, refusalFor(f, "Correct it or remove it. --force replaces it, and loses any fields of your own in it."))
	}
	return refusals
}

// refusalFor returns the seal's own finding for a fault that stops it, with advice that fits a seal.
func refusalFor(cause rule.Finding, hint string) rule.Finding {
	return rule.Finding{
		Rule: cause.Rule, File: cause.File, Line: cause.Line, Column: cause.Column, Site: cause.Site, Target: cause.Target,
		Message: cause.Message, Hint: hint,
	}
}

// doubtRecord warns of a conformance file that has no content hash to show that it still fits, and may not.
func (p *planner) doubtRecord(m *manifest.Manifest, contentChanged bool) bool {
	if !simready.IsConformance(path.Base(m.Path)) || m.Root.Get("content_hash") != nil {
		return false
	}
	var gone []string
	for _, entry := range m.Root.Get("assets").Items() {
		if _, found := simready.Locate(p.tree, store.Meant(entry.Get("asset").Text())); !found {
			gone = append(gone, entry.Get("asset").Text())
		}
	}
	f := rule.Finding{Rule: rule.ConformanceStale, File: m.Path, Mild: true, Hint: "Validate this content and replace the file, or remove it."}
	switch {
	case len(gone) > 0:
		f.Message = "records the validation of " + words.List(gone, 5) + ", which the package does not hold"
	case contentChanged:
		f.Message = "may record the validation of other content: it has no content_hash, and the content has changed since the last seal"
	case p.Definition != nil && p.Definition.PackageHash != digest.Sums{} && !p.Definition.Registers(path.Base(m.Path)):
		// The last seal may have left it out for that very reason, and the next must not forget it.
		f.Message = "stays unregistered: it has no content_hash, and the last seal does not cover it, so nothing shows that it fits"
		f.Hint = "Add the content_hash that it was made for, or remove it."
	default:
		return false
	}
	p.Advice = append(p.Advice, f)
	return true
}

// judgePlanned holds what would be written to the rules of a check, since old fields are carried over unseen.
func (p *planner) judgePlanned() {
	for _, planned := range p.Manifests {
		if planned.Unchanged && planned.Path != simready.DefinitionName && planned.Path != simready.BOMPath {
			continue
		}
		m := simready.Planned(planned.Data, planned.Path)
		switch planned.Path {
		case simready.DefinitionName:
			p.Sealed = simready.JudgeDefinition(m)
		case simready.RootsPath:
			simready.JudgeRoots(m, p.tree)
		}
		p.sortOut(m.Findings)
	}
}
