package reach

import (
	"context"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// DiffReport is the outcome of Diff.
type DiffReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Fail when a change was made that one id does not allow.
	Verdict Verdict `json:"verdict"`
	Old     Release `json:"old"`
	New     Release `json:"new"`
	// Files holds the content files, Roots the declared roots and Metadata the names in .metadata.
	Files    Changes   `json:"files"`
	Roots    Changes   `json:"roots"`
	Metadata Changes   `json:"metadata"`
	Findings []Finding `json:"findings"`
}

// Release is one side of a diff. ID is empty for a folder that is no package; for Luma it is name@version.
type Release struct {
	Path    string `json:"path"`
	ID      string `json:"id"`
	License string `json:"license"`
}

// Changes lists names, sorted.
type Changes struct {
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	Changed []string `json:"changed"`
}

// Count returns how many names differ.
func (c Changes) Count() int { return len(c.Added) + len(c.Removed) + len(c.Changed) }

// release is one side, opened.
type release struct {
	Release
	*opened
	roots, registered []string
	isLuma            bool
}

// Diff compares two releases of a package, each a folder or a zip. It reads the files, and trusts no BOM.
func Diff(ctx context.Context, opts Options, oldPath, newPath string) (*DiffReport, error) {
	r, err := newRun(ctx, opts)
	if err != nil {
		return nil, err
	}
	defer r.close()
	d := &differ{run: r}
	for i, path := range []string{oldPath, newPath} {
		if err := d.open(ctx, &d.sides[i], path); err != nil {
			return nil, err
		}
	}
	old, latest := &d.sides[0], &d.sides[1]
	report := &DiffReport{SchemaVersion: SchemaVersion, Old: old.Release, New: latest.Release, Roots: compareNames(old.roots, latest.roots)}
	report.Files, report.Metadata = compareNames(nil, nil), compareNames(nil, nil)
	if old.opened != nil && latest.opened != nil {
		if err := d.compareFiles(ctx, report); err != nil {
			return nil, err
		}
		if old.ID != "" && words.Fold(old.ID) == words.Fold(latest.ID) {
			d.judgeSameID(report)
		}
	}
	p := r.finish(&d.draft)
	report.Verdict, report.Findings = p.Verdict, p.Findings
	return report, nil
}

type differ struct {
	*run
	draft
	sides [2]release
}

// addIn names a finding's file by its side, since there are two packages.
func (d *differ) addIn(side *release, findings ...rule.Finding) {
	for _, f := range findings {
		f.File = strings.TrimSuffix(side.Path+"/"+f.File, "/")
		d.add(f)
	}
}

func (d *differ) open(ctx context.Context, side *release, path string) error {
	s, err := identify(path)
	if err == nil && s.layer != "" {
		err = usage("%s is not a folder or zip", path)
	}
	if err != nil {
		return err
	}
	side.Path = s.shown
	if side.opened, err = d.run.open(ctx, s); err != nil {
		d.addIn(side, unopened(err))
		return ctx.Err()
	}
	d.closers = append(d.closers, side.whole)
	a := d.newAnalysis(side.opened, Folder)
	a.add(audit.Unlisted(a.tree)...)
	a.add(slices.DeleteFunc(resolve.ArchiveFindings(side.whole, "", "Make the zip again."), func(f rule.Finding) bool { return f.Mild })...)
	for _, link := range side.tree.Links {
		if link.State == store.Leaves { // what it holds cannot be compared
			a.add(audit.LinkFinding(link))
		}
	}
	d.addIn(side, a.findings...)
	if roots := a.readRoots(); roots != nil {
		side.roots = roots.Entries
	}
	d.addIn(side, side.readID()...)
	return nil
}

// readID returns why there is no id, if there is none: without one, no change can be judged.
func (side *release) readID() []rule.Finding {
	if m := simready.Read(side.tree, simready.DefinitionName); m != nil {
		definition := simready.JudgeDefinition(m)
		side.ID, side.License = definition.ID, definition.License
		for _, entry := range definition.Registered {
			side.registered = append(side.registered, entry.Name)
		}
		if side.ID == "" {
			return m.Findings
		}
		return nil
	}
	if wrapper := wrapperOf(side.tree); side.zip != nil && side.tree.File(wrapper+"/"+luma.ManifestName) != nil {
		side.tree = side.tree.Sub(wrapper)
	}
	if file := side.tree.File(luma.ManifestName); file != nil && (side.tree.HasFolder(luma.RuntimeFolder) || luma.IsManifest(file)) {
		p := luma.Check(side.tree, luma.Options{})
		if p.Name == "" || p.Version == "" {
			return p.Findings
		}
		side.ID, side.isLuma = p.Name+"@"+p.Version, true
		return nil
	}
	return []rule.Finding{{
		Rule: rule.DefinitionMissing, Mild: true, Message: "has no package definition, so the changes are listed but not judged",
		Hint: "To judge them, compare two sealed packages.",
	}}
}

func compareNames(old, latest []string) Changes {
	only := func(these, others []string) []string {
		others = slices.Sorted(slices.Values(others))
		return orEmpty(slices.DeleteFunc(slices.Sorted(slices.Values(these)), func(name string) bool {
			_, shared := slices.BinarySearch(others, name)
			return shared
		}))
	}
	return Changes{Added: only(latest, old), Removed: only(old, latest), Changed: []string{}}
}

func (d *differ) compareFiles(ctx context.Context, report *DiffReport) error {
	old, latest := &d.sides[0], &d.sides[1]
	changed, err := d.changedFiles(ctx)
	if err != nil {
		return err
	}
	contentNames := func(side *release) (names []string) {
		for _, file := range simready.Content(side.tree) {
			names = append(names, file.Name)
		}
		for _, link := range side.tree.Links {
			if simready.IsContent(link.Name) {
				names = append(names, link.Name)
			}
		}
		return names
	}
	report.Files = compareNames(contentNames(old), contentNames(latest))
	report.Metadata = compareNames(seal.MetadataFiles(old.tree), seal.MetadataFiles(latest.tree))
	for _, name := range changed {
		d.addIn(old, simready.Pointers([]*store.File{old.tree.File(name)})...)
		d.addIn(latest, simready.Pointers([]*store.File{latest.tree.File(name)})...)
	}
	changed = slices.Concat(changed, changedLinks(old.tree, latest.tree), changedLinks(latest.tree, old.tree))
	for _, name := range slices.Compact(slices.Sorted(slices.Values(changed))) {
		if inside, isMetadata := strings.CutPrefix(name, simready.MetadataFolder+"/"); isMetadata {
			report.Metadata.Changed = append(report.Metadata.Changed, inside)
		} else if simready.IsContent(name) {
			report.Files.Changed = append(report.Files.Changed, name)
		}
	}
	return nil
}

// changedFiles hashes only the files that both sides have at one size.
func (d *differ) changedFiles(ctx context.Context) (changed []string, err error) {
	var alike [2][]*store.File
	for _, file := range d.sides[0].tree.Files {
		switch other := d.sides[1].tree.File(file.Name); {
		case other == nil:
		case other.Size != file.Size:
			changed = append(changed, file.Name)
		default:
			alike[0], alike[1] = append(alike[0], file), append(alike[1], other)
		}
	}
	var sums [2][]simready.Named
	for i := range alike {
		var faults []rule.Finding
		if sums[i], faults, err = simready.HashFiles(ctx, d.pool, alike[i]); err != nil {
			return nil, err
		}
		d.addIn(&d.sides[i], faults...)
	}
	for i, old := range sums[0] {
		if latest := sums[1][i]; old != latest && old.SHA256 != "" && latest.SHA256 != "" {
			changed = append(changed, old.Name)
		}
	}
	return changed, nil
}

// changedLinks returns the links of one tree that in the other are files, or lead elsewhere.
func changedLinks(tree, other *store.Tree) (changed []string) {
	targets := map[string]string{}
	for _, link := range other.Links {
		targets[link.Name] = link.Target
	}
	for _, link := range tree.Links {
		if target, isLink := targets[link.Name]; isLink && target != link.Target || other.File(link.Name) != nil {
			changed = append(changed, link.Name)
		}
	}
	return changed
}

func (d *differ) judgeSameID(report *DiffReport) {
	old, latest := &d.sides[0], &d.sides[1]
	hint := "Seal the new release under a new id."
	if latest.isLuma {
		hint = "Give the new release a new version."
	}
	isMarker := func(name string) bool { return simready.IsPublisherMarker(name) && !latest.isLuma }
	files := len(report.Files.Changed) + len(slices.DeleteFunc(slices.Concat(report.Files.Added, report.Files.Removed), isMarker))
	var differences []string
	if files > 0 {
		differences = append(differences, words.Count(files, "file"))
	}
	if old.License != latest.License {
		differences = append(differences, "the licence")
	}
	// A registered file that is gone has a finding of its own.
	if registered := compareNames(old.registered, latest.registered); len(registered.Added)+len(compareNames(registered.Removed, report.Metadata.Removed).Removed) > 0 {
		differences = append(differences, "the list of registered metadata")
	}
	if len(differences) > 0 {
		d.add(rule.Finding{
			Rule: rule.PackageChanged, Target: latest.ID, Hint: hint,
			Message: "the id " + latest.ID + " covers two packages, which differ in " + words.List(differences, len(differences)),
		})
	}
	for _, name := range slices.Concat(report.Metadata.Changed, report.Metadata.Removed) {
		// The BOM follows the content, whose change is the one fault.
		isGone := slices.Contains(report.Metadata.Removed, name)
		if name == simready.BOMName && !isGone && files > 0 {
			continue
		}
		f := rule.Finding{Rule: rule.MetadataModified, File: simready.MetadataFolder + "/" + name, Message: "changed under the same id", Hint: hint}
		if isGone {
			f.Rule, f.Message = rule.MetadataMissing, "was removed under the same id"
		}
		d.addIn(latest, f)
	}
}
