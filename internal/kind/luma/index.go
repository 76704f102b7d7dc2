package luma

import (
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
)

const reindex = "Correct the index or the manifest."

// judgeIndex holds index.json against the manifests, which are keyed by package name.
func (r *Registry) judgeIndex(index *manifest.Manifest, manifests map[string]*manifest.Manifest) {
	index.Top().Required("registry", jsondoc.String)
	index.Top().Required("revision", jsondoc.Number)
	categories := index.Top().Required("packages", jsondoc.Object)
	indexed := map[string]bool{}
	for _, category := range categories.Children() {
		if currentCategory(category.Key) == "" {
			category.Invalid(`is no category: they are "registry" and "assets-store"`, "Rename it.")
		}
		for _, entry := range category.As(jsondoc.Object).Children() {
			name := entry.Key
			switch {
			case !judgeName(entry, name):
			case indexed[name]:
				entry.Report(rule.LumaIndex, name+" stands in two categories", "Remove one.")
			case manifests[name] == nil:
				entry.Report(rule.LumaIndex, name+" is in the index, but "+manifestPath(name)+" is absent", "Add the manifest, or remove the entry.")
				r.broken[name] = rule.LumaIndex
			default:
				r.judgeIndexEntry(name, category.Key, entry.As(jsondoc.Object))
			}
			indexed[name] = true
		}
	}
	for name, m := range manifests {
		if categories.Present() && !indexed[name] {
			m.Findings = append(m.Findings, rule.Finding{Rule: rule.LumaIndex, File: m.Path, Target: name, Message: name + " is not in index.json", Hint: reindex})
		}
	}
	r.Findings = append(r.Findings, index.Findings...)
}

func (r *Registry) judgeIndexEntry(name, category string, entry manifest.Field) {
	latest, versions := entry.Required("latest", jsondoc.String), entry.Required("versions", jsondoc.Array)
	if r.broken[name] != nil || !versions.Present() {
		return
	}
	before := entry.Faults()
	indexed := map[string]bool{}
	for _, version := range versions.Children() {
		number := version.As(jsondoc.String)
		switch {
		case !number.Present():
		case indexed[number.Text()]:
			version.Invalid("lists "+number.Text()+" a second time", "Remove the repeat.")
		case r.byPath[(&release{name: name, number: number.Text()}).zipPath()] == nil:
			version.Report(rule.LumaIndex, name+" "+number.Text()+" is in the index, but not in its manifest", reindex)
		}
		indexed[number.Text()] = true
	}
	for _, l := range r.listings[name] {
		if !indexed[l.number] {
			versions.Report(rule.LumaIndex, l.String()+" is in its manifest, but not in the index", reindex)
		}
	}
	if entry.Faults() > before {
		return
	}
	newest := r.listings[name][0]
	if latest.Present() && latest.Text() != newest.number {
		latest.Report(rule.LumaIndex, "the latest "+name+" is "+newest.number+", not "+latest.Text(), reindex)
	}
	if current := currentCategory(category); newest.category != "" && current != "" && newest.category != current {
		entry.Report(rule.LumaIndex, name+" stands under "+category+", but its manifest says "+newest.category, reindex)
	}
}
