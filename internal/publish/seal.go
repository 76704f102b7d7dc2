package publish

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/digest"
	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/jsondoc"
	"github.com/usdreach/usdreach/internal/manifest"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/words"
	"github.com/usdreach/usdreach/internal/work"
)

// Request is what to seal a folder as.
type Request struct {
	ID, License string
	// Description replaces the old one unless it is empty.
	Description string
	Roots       []string
	Force       bool
	// Definition and Declared are the definition and the roots file that are there, or nil.
	Definition *simready.Definition
	Declared   *simready.Roots
}

// Plan is a seal worked out, with nothing written.
type Plan struct {
	// Manifests holds every manifest of the sealed package. The BOM is first, since a new BOM beside an old
	// definition never passes a check; the definition is last.
	Manifests []Manifest
	// Definition is the definition as it will be.
	Definition *simready.Definition
	// Refusals are why nothing may be written. Remarks do not stop the seal.
	Refusals, Remarks []finding.Finding
}

type planner struct {
	Request
	Plan
	tree *store.Tree
	pool *work.Pool
}

// Seal plans the manifests for a folder's content.
func Seal(ctx context.Context, pool *work.Pool, tree *store.Tree, req Request) (*Plan, error) {
	p := &planner{Request: req, tree: tree, pool: pool}
	content := simready.Content(tree)
	p.Refusals = append(simready.NestedDefinitions(tree), simready.Pointers(content)...)
	for _, file := range content {
		if strings.Contains(file.Name, `\`) {
			p.refuse(finding.BOMPath, file.Path, "has a backslash in its name, which no BOM may list", "Rename it.")
		}
	}
	old := req.Definition
	sameID := old != nil && words.Fold(old.ID) == words.Fold(req.ID) && !req.Force
	var err error
	switch {
	case len(p.Refusals) > 0:
	case sameID && old.PackageHash != digest.Sums{}:
		err = p.keepSealed(ctx)
	default:
		err = p.sealAnew(ctx, content, sameID)
	}
	if err == nil && len(p.Refusals) == 0 {
		p.judgePlanned()
	}
	return &p.Plan, err
}

func (p *planner) refuse(rule, file, message, hint string) {
	p.Refusals = append(p.Refusals, finding.Finding{Rule: rule, File: file, Message: message, Hint: hint})
}

func (p *planner) refuseChange(what string) {
	p.refuse(finding.PackageChanged, simready.DefinitionName, what+" since it was sealed as "+p.Request.Definition.ID,
		"Seal it with a new --id. If that id was never published, --force reuses it.")
}

// sortOut parts a manifest's findings: advice and stale conformance records do not stop a seal.
func (p *planner) sortOut(findings []finding.Finding) {
	for _, f := range findings {
		switch f.Rule {
		case finding.LicenseNotSPDX, finding.DescriptionTooLong, finding.ConformanceStale, finding.HashAbsent:
			p.Remarks = append(p.Remarks, f)
		default:
			p.Refusals = append(p.Refusals, f)
		}
	}
}

// metadataNames lists .metadata without the BOM, the roots file and leftovers.
func (p *planner) metadataNames() []string {
	return slices.DeleteFunc(simready.MetadataFiles(p.tree), func(name string) bool {
		return name == simready.BOMName || name == simready.RootsName || IsLeftover(name)
	})
}

// keepSealed handles a package that is already sealed under this id: nothing that its hash covers may change.
func (p *planner) keepSealed(ctx context.Context) error {
	old, bom := p.Request.Definition, simready.Read(p.tree, simready.BOMPath)
	_, findings, err := simready.Verify(ctx, p.pool, p.tree, nil, false)
	if err != nil {
		return err
	}
	p.sortOut(slices.DeleteFunc(findings, func(f finding.Finding) bool {
		return IsLeftover(path.Base(f.File)) || f.Rule == finding.BOMAbsent || f.Rule == finding.LicenseNotSPDX || f.Rule == finding.DescriptionTooLong
	}))
	roots := RootsFile(p.Declared, p.Roots)
	switch {
	case slices.ContainsFunc(p.Refusals, showsChange):
		p.refuseChange("the package has changed")
	case p.License != old.License:
		p.refuseChange("the licence would change")
	case roots.Existed && !roots.Unchanged:
		p.refuseChange("the roots would change")
	case bom == nil:
		p.refuseChange("a BOM would be added")
	}
	if len(p.Refusals) > 0 {
		return nil
	}
	p.Manifests = []Manifest{kept(bom), roots}
	for _, name := range p.metadataNames() {
		p.Manifests = append(p.Manifests, kept(simready.ReadMetadata(p.tree, name)))
	}
	definition := kept(old.Manifest)
	if p.Description != "" && p.Description != old.Root.Get("description").Text() { // no hash covers it
		definition = stored(old.Path, old.Manifest, old.Root.Set("description", jsondoc.NewString(p.Description)))
	}
	p.Manifests = append(p.Manifests, definition)
	return nil
}

func showsChange(f finding.Finding) bool {
	return strings.HasPrefix(f.Rule, "bom-") || strings.HasSuffix(f.Rule, "-hash-mismatch") ||
		f.Rule == finding.MetadataModified || f.Rule == finding.MetadataMissing
}

func (p *planner) sealAnew(ctx context.Context, content []*store.File, sameID bool) error {
	oldBOM := simready.Read(p.tree, simready.BOMPath)
	p.guardUnreadable(oldBOM)
	if p.Declared != nil {
		p.guardUnreadable(p.Declared.Manifest)
	}
	if old := p.Request.Definition; old != nil {
		p.guardUnreadable(old.Manifest)
	}
	bomTop := base(oldBOM, "The content files of this package")
	oldItems := byKey(bomTop.Get("items"), "relative_path")
	jobs := make([]*digest.Job, len(content))
	for i, file := range content {
		jobs[i] = &digest.Job{File: file, Set: algorithmsFor(oldItems[file.Name].Get("hash"), file.Size)}
	}
	if err := digest.Run(ctx, p.pool, jobs); err != nil {
		return err
	}
	named := make([]simready.Named, len(jobs))
	for i, job := range jobs {
		if named[i] = (simready.Named{Name: job.File.Name, SHA256: job.Sums[digest.SHA256]}); job.Err != nil {
			p.Refusals = append(p.Refusals, finding.Unreadable(job.File.Path, job.Err))
		}
	}
	buffer := append([]byte{}, simready.ContentBuffer(named)...)
	if sameID && len(p.Refusals) == 0 && p.contentChanged(buffer, oldItems, jobs) {
		p.refuseChange("the content has changed")
	}
	p.Manifests = []Manifest{bomFile(oldBOM, bomTop, oldItems, jobs), RootsFile(p.Declared, p.Roots)}
	registered := slices.Clone(p.Manifests)
	for _, name := range p.metadataNames() {
		m := simready.ReadMetadata(p.tree, name)
		simready.JudgeMetadata(m, buffer)
		p.sortOut(m.Findings)
		// A stale record stays unregistered, so that it can be removed without a new id.
		if p.Manifests = append(p.Manifests, kept(m)); len(m.Findings) == 0 {
			registered = append(registered, kept(m))
		}
	}
	p.Manifests = append(p.Manifests, p.definitionFile(buffer, registered))
	return nil
}

// guardUnreadable refuses to replace a manifest whose unknown fields could not be carried over.
func (p *planner) guardUnreadable(old *manifest.Manifest) {
	if old == nil || old.Root != nil || p.Force {
		return
	}
	for _, f := range old.Findings {
		f.Hint = "Correct it or remove it. --force replaces it, and loses any fields of your own in it."
		p.Refusals = append(p.Refusals, f)
	}
}

// contentChanged compares with what a definition without a package hash says of its content, if anything.
func (p *planner) contentChanged(buffer []byte, oldItems map[string]*jsondoc.Value, hashed []*digest.Job) bool {
	old := p.Request.Definition
	if old.ContentHash != (digest.Sums{}) {
		_, differs := old.ContentHash.Differs(digest.Bytes(buffer, old.ContentHash.Set()))
		return differs
	}
	return old.Registers(simready.BOMName) && (len(oldItems) != len(hashed) || slices.ContainsFunc(hashed, func(job *digest.Job) bool {
		return !simready.ItemFits(oldItems[job.File.Name], job)
	}))
}

func (p *planner) definitionFile(content []byte, registered []Manifest) Manifest {
	var old *manifest.Manifest
	if p.Request.Definition != nil {
		old = p.Request.Definition.Manifest
	}
	top := base(old, "").Set("package_id", jsondoc.NewString(p.ID)).Set("license", jsondoc.NewString(p.License))
	if p.Description != "" {
		top.Set("description", jsondoc.NewString(p.Description))
	}
	contentSHA256 := hashInto(top, "content_hash", content, 0)
	slices.SortFunc(registered, func(a, b Manifest) int { return strings.Compare(a.Path, b.Path) })
	oldEntries := byKey(top.Get("metadata"), "name")
	entries, named := make([]*jsondoc.Value, len(registered)), make([]simready.Named, len(registered))
	for i, m := range registered {
		name := path.Base(m.Path)
		entries[i] = orNew(oldEntries[name]).Set("name", jsondoc.NewString(name))
		named[i] = simready.Named{Name: name, SHA256: hashInto(entries[i], "hash", m.Data, int64(len(m.Data)))}
		delete(oldEntries, name)
	}
	for name, entry := range oldEntries {
		if entry.Get("data") != nil && p.tree.File(simready.MetadataFolder+"/"+name) == nil && !p.Force {
			p.refuse(finding.MetadataMissing, simready.DefinitionName, name+" is registered with inline data, but is not in .metadata",
				"Restore the file. --force drops the entry, and its data with it.")
		}
	}
	hashInto(top, "package_hash", simready.PackageBuffer(p.ID, p.License, contentSHA256, named), 0)
	return stored(simready.DefinitionName, old, top.Set("metadata", jsondoc.NewArray(entries...)))
}

// judgePlanned holds what would be written to the rules of a check, since old fields are carried over unseen.
func (p *planner) judgePlanned() {
	for _, planned := range p.Manifests {
		if planned.Unchanged && planned.Path != simready.DefinitionName && planned.Path != simready.BOMPath {
			continue
		}
		m := simready.Parse(planned.Data, planned.Path)
		switch planned.Path {
		case simready.DefinitionName:
			p.Plan.Definition = simready.JudgeDefinition(m)
		case simready.RootsPath:
			simready.JudgeRoots(m, p.tree)
		}
		for i := range m.Findings { // the lines are those of a file that is not written yet
			m.Findings[i].Line, m.Findings[i].Column = 0, 0
		}
		p.sortOut(m.Findings)
	}
}
