package luma

import (
	"slices"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/jsondoc"
	"github.com/usdreach/usdreach/internal/manifest"
)

const reindex = "Correct the index or the manifest."

// judgeIndex holds index.json against the manifests, which are keyed by package name.
func (r *Registry) judgeIndex(index *manifest.Manifest, manifests map[string]*manifest.Manifest) {
	index.Top().Required("registry", jsondoc.String)
	index.Top().Required("revision", jsondoc.Number)
	categories := index.Top().Required("packages", jsondoc.Object)
	indexed := map[string]bool{}
	for _, category := range categories.Children() {
		for _, entry := range category.As(jsondoc.Object).Children() {
			name := entry.Key
			switch {
			case !judgeName(entry, name):
			case indexed[name]:
				entry.Report(finding.LumaIndex, name+" stands in two categories", "Remove one.")
			case manifests[name] == nil:
				entry.Report(finding.LumaIndex, name+" is in the index, but "+manifestPath(name)+" is absent", "Add the manifest, or remove the entry.")
				r.broken[name] = true
			default:
				r.judgeIndexEntry(name, category.Key, entry.As(jsondoc.Object))
			}
			indexed[name] = true
		}
	}
	for name, m := range manifests {
		if categories.Present() && !indexed[name] {
			m.Findings = append(m.Findings, finding.Finding{Rule: finding.LumaIndex, File: m.Path, Target: name, Message: name + " is not in index.json", Hint: reindex})
		}
	}
	r.Findings = append(r.Findings, index.Findings...)
}

func (r *Registry) judgeIndexEntry(name, category string, entry manifest.Field) {
	latest, versions := entry.Required("latest", jsondoc.String), entry.Required("versions", jsondoc.Array)
	if r.broken[name] || !versions.Present() {
		return
	}
	before := entry.Faults()
	indexed := map[string]bool{}
	for _, version := range versions.Children() {
		number := version.As(jsondoc.String)
		listed := slices.ContainsFunc(r.listings[name], func(l *Listing) bool { return l.number == number.Text() })
		if indexed[number.Text()] = true; number.Present() && !listed {
			version.Report(finding.LumaIndex, name+" "+number.Text()+" is in the index, but not in its manifest", reindex)
		}
	}
	for _, l := range r.listings[name] {
		if !indexed[l.number] {
			versions.Report(finding.LumaIndex, l.String()+" is in its manifest, but not in the index", reindex)
		}
	}
	if entry.Faults() > before || len(r.listings[name]) == 0 {
		return
	}
	newest := r.listings[name][0]
	if latest.Present() && latest.Text() != newest.number {
		latest.Report(finding.LumaIndex, "the latest "+name+" is "+newest.number+", not "+latest.Text(), reindex)
	}
	if newest.category != "" && currentCategory(newest.category) != currentCategory(category) {
		entry.Report(finding.LumaIndex, name+" stands under "+category+", but its manifest says "+newest.category, reindex)
	}
}

// currentCategory translates the two former names.
func currentCategory(category string) string {
	switch category {
	case "core":
		return "registry"
	case "third-party":
		return "assets-store"
	}
	return category
}
