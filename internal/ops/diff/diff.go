// Package diff compares two releases of a package, and judges whether one id may cover both. It reads the files,
// and trusts no BOM.
package diff

import (
	"context"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Result is the outcome of Compare.
type Result struct {
	Old, New Side
	// Files holds the content files, Roots the declared roots and Metadata the names in .metadata.
	Files, Roots, Metadata Changes
	// Findings name each file by way of its side's path, since there are two packages.
	Findings []rule.Finding
}

// Side is one of the two releases.
type Side struct {
	Path string
	kind.Release
	// tree is nil if it could not be opened.
	tree    *store.Tree
	caveats func() []rule.Finding
	roots   []string
}

// Changes lists names, sorted.
type Changes struct{ Added, Removed, Changed []string }

// Compare compares two folders or zips.
func Compare(ctx context.Context, r *examine.Run, oldPath, newPath string) (*Result, error) {
	old, oldFaults, err := open(ctx, r, oldPath)
	if err != nil {
		return nil, err
	}
	latest, newFaults, err := open(ctx, r, newPath)
	if err != nil {
		return nil, err
	}
	d := &Result{Old: old, New: latest, Roots: compareNames(old.roots, latest.roots), Findings: append(old.own(oldFaults...), latest.own(newFaults...)...)}
	if old.tree == nil || latest.tree == nil {
		return d, nil
	}
	changed, faults, err := changedFiles(ctx, r.Pool, old, latest)
	if err != nil {
		return nil, err
	}
	d.Files, d.Metadata = sortChanges(old.tree, latest.tree, changed)
	d.Findings = slices.Concat(d.Findings, faults, old.own(old.caveats()...), latest.own(latest.caveats()...))
	if old.ID != "" && words.Fold(old.ID) == words.Fold(latest.ID) {
		d.Findings = append(d.Findings, judgeSameID(old, latest, d.Files, d.Metadata)...)
	}
	return d, nil
}

// own returns the findings of one side as findings of the comparison.
func (s Side) own(findings ...rule.Finding) (owned []rule.Finding) {
	for _, f := range findings {
		f.File = strings.TrimSuffix(s.Path+"/"+f.File, "/")
		owned = append(owned, f)
	}
	return owned
}

// open returns a side, and what keeps it from being compared in full.
func open(ctx context.Context, r *examine.Run, path string) (Side, []rule.Finding, error) {
	s, err := r.Locate(ctx, path)
	if err == nil && s.Layer != "" {
		err = usage.Errorf("%s is not a folder or zip", s.Path)
	}
	if err != nil {
		return Side{}, nil, err
	}
	side := Side{Path: s.Path}
	o, err := r.Open(ctx, s)
	if usage.Is(err) {
		return side, nil, err
	} else if err != nil {
		return side, []rule.Finding{examine.Unopened(err)}, ctx.Err()
	}
	r.Hold(o)
	faults := append(audit.Unlisted(o.Tree), slices.DeleteFunc(o.ZipFaults("Make the zip again."), func(f rule.Finding) bool { return f.Mild })...)
	for _, link := range o.Tree.Links {
		if link.State == store.Leaves { // what it holds cannot be compared
			faults = append(faults, audit.LinkFinding(link))
		}
	}
	if roots := o.Roots(); roots != nil {
		side.roots = roots.Entries
	}
	k := kind.Of(o.Evidence())
	if k == nil {
		k = kind.SimReady
	}
	p := o.Unwrapped(k)
	release, nameless := k.Identify(p)
	side.Release, side.tree, side.caveats = release, p.Tree, o.Caveats
	return side, append(faults, nameless...), nil
}

func compareNames(old, latest []string) Changes {
	only := func(these, others []string) []string {
		others = slices.Sorted(slices.Values(others))
		return slices.DeleteFunc(slices.Sorted(slices.Values(these)), func(name string) bool {
			_, shared := slices.BinarySearch(others, name)
			return shared
		})
	}
	return Changes{Added: only(latest, old), Removed: only(old, latest)}
}

func contentNames(tree *store.Tree) (names []string) {
	for _, file := range simready.Content(tree) {
		names = append(names, file.Name)
	}
	for _, link := range tree.Links {
		if simready.IsContent(link.Name) {
			names = append(names, link.Name)
		}
	}
	return names
}

// sortChanges tells content from metadata. changed holds the files that both trees have, with other bytes.
func sortChanges(old, latest *store.Tree, changed []string) (files, metadata Changes) {
	files, metadata = compareNames(contentNames(old), contentNames(latest)), compareNames(seal.MetadataFiles(old), seal.MetadataFiles(latest))
	changed = slices.Concat(changed, changedLinks(old, latest), changedLinks(latest, old))
	for _, name := range slices.Compact(slices.Sorted(slices.Values(changed))) {
		if inside, isMetadata := strings.CutPrefix(name, simready.MetadataFolder+"/"); isMetadata && !simready.IsLitter(inside) {
			metadata.Changed = append(metadata.Changed, inside)
		} else if simready.IsContent(name) {
			files.Changed = append(files.Changed, name)
		}
	}
	return files, metadata
}

// changedFiles hashes only the files that both sides have at one size.
func changedFiles(ctx context.Context, pool *work.Pool, old, latest Side) (changed []string, faults []rule.Finding, err error) {
	var alike [2][]*store.File
	for _, file := range old.tree.Files {
		switch other := latest.tree.File(file.Name); {
		case other == nil:
		case other.Size != file.Size:
			changed = append(changed, file.Name)
		default:
			alike[0], alike[1] = append(alike[0], file), append(alike[1], other)
		}
	}
	sides := []Side{old, latest}
	var sums [2][]simready.Named
	for i, side := range sides {
		var unreadable []rule.Finding
		if sums[i], unreadable, err = simready.HashFiles(ctx, pool, alike[i]); err != nil {
			return nil, nil, err
		}
		faults = append(faults, side.own(unreadable...)...)
	}
	for i, was := range sums[0] {
		if is := sums[1][i]; was != is && was.SHA256 != "" && is.SHA256 != "" {
			changed = append(changed, was.Name)
		}
	}
	for _, name := range changed {
		for _, side := range sides {
			faults = append(faults, side.own(simready.Pointers([]*store.File{side.tree.File(name)})...)...)
		}
	}
	return changed, faults, nil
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

func judgeSameID(old, latest Side, content, metadata Changes) (findings []rule.Finding) {
	cameOrWent := slices.Concat(content.Added, content.Removed)
	if latest.IsAddedLater != nil {
		cameOrWent = slices.DeleteFunc(cameOrWent, latest.IsAddedLater)
	}
	files := len(content.Changed) + len(cameOrWent)
	var differences []string
	if files > 0 {
		differences = append(differences, words.Count(files, "file"))
	}
	if old.License != latest.License {
		differences = append(differences, "the licence")
	}
	// A registered file that is gone has a finding of its own.
	if registered := compareNames(old.Registered, latest.Registered); len(registered.Added)+len(compareNames(registered.Removed, metadata.Removed).Removed) > 0 {
		differences = append(differences, "the list of registered metadata")
	}
	if len(differences) > 0 {
		findings = append(findings, rule.Finding{
			Rule: rule.PackageChanged, Target: latest.ID, Hint: latest.Renewal,
			Message: "the id " + latest.ID + " covers two packages, which differ in " + words.List(differences, len(differences)),
		})
	}
	report := func(broken *rule.Rule, name, message string) {
		file := latest.Path + "/" + simready.MetadataFolder + "/" + name
		findings = append(findings, rule.Finding{Rule: broken, File: file, Message: message, Hint: latest.Renewal})
	}
	for _, name := range metadata.Changed {
		if name != simready.BOMName || files == 0 { // the BOM follows the content, whose change is the one fault
			report(rule.MetadataModified, name, "changed under the same id")
		}
	}
	for _, name := range metadata.Removed {
		report(rule.MetadataMissing, name, "was removed under the same id")
	}
	return findings
}
