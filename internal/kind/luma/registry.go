package luma

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// The layout of a registry.
const (
	IndexName       = "index.json"
	ManifestsFolder = "manifests"
	PackagesFolder  = "packages"
)

// Registry is a registry folder, read once. It is safe for concurrent use.
type Registry struct {
	// Zips holds every zip under packages/.
	Zips []*store.File
	// Findings holds the faults of the index and the manifests, and their disagreements with the zips' names.
	Findings []rule.Finding

	// listings holds each package's versions, newest first.
	listings map[string][]*Listing
	byPath   map[string]*Listing
	// broken holds the names whose manifest has a fault, each with the rule that it breaks.
	broken map[string]*rule.Rule
	tree   *store.Tree
	// stepLimit is MaxSteps, except in tests.
	stepLimit int
}

func manifestPath(name string) string { return ManifestsFolder + "/" + name + "/" + IndexName }

// IsIndex reports whether a file has the form of a registry's index.
func IsIndex(file *store.File) bool {
	root := manifest.Read(file, IndexName, rule.LumaIndex).Root
	return root.Get("registry") != nil && root.Get("packages") != nil
}

func newRegistry(tree *store.Tree) *Registry {
	return &Registry{listings: map[string][]*Listing{}, byPath: map[string]*Listing{}, broken: map[string]*rule.Rule{}, tree: tree, stepLimit: MaxSteps}
}

// ReadRegistry reads a registry's index and manifests. It never follows a url.
func ReadRegistry(tree *store.Tree) *Registry {
	r := newRegistry(tree)
	manifests := map[string]*manifest.Manifest{}
	for _, file := range tree.Below(ManifestsFolder) {
		if name := path.Base(path.Dir(file.Name)); file.Name == manifestPath(name) {
			manifests[name] = readRegistryFile(file)
			r.readListings(name, manifests[name])
		}
	}
	if file := tree.File(IndexName); file != nil {
		r.judgeIndex(readRegistryFile(file), manifests)
	} else {
		r.Findings = append(r.Findings, rule.Finding{Rule: rule.LumaIndex, Target: IndexName, Message: "there is no index.json", Hint: "Restore it."})
	}
	for _, name := range slices.Sorted(maps.Keys(manifests)) {
		r.Findings = append(r.Findings, manifests[name].Findings...)
	}
	for _, file := range tree.Below(PackagesFolder) {
		if !strings.EqualFold(path.Ext(file.Name), ".zip") {
			continue
		}
		r.Zips = append(r.Zips, file)
		if owner := strings.Split(file.Name, "/")[1]; r.byPath[file.Name] == nil && r.broken[owner] == nil {
			r.Findings = append(r.Findings, rule.Finding{
				Rule: rule.LumaIndex, File: file.Name, Message: "is listed by no manifest",
				Hint: "List it, or move it to packages/<name>/<version>/<name>-<version>.zip, or remove it.",
			})
		}
	}
	return r
}

// readRegistryFile takes a byte-order mark without a word, since the real registry holds one.
func readRegistryFile(file *store.File) *manifest.Manifest {
	m := manifest.Read(file, file.Name, rule.LumaIndex)
	if m.Encoding != textenc.Plain && m.Encoding != textenc.BOM {
		m.Findings = append(m.Findings, rule.Misencoded(m.Path, m.Encoding, "but JSON must be UTF-8"))
	}
	return m
}

func (r *Registry) readListings(name string, m *manifest.Manifest) {
	if own := m.Top().Required("name", jsondoc.String); own.Present() && own.Text() != name {
		own.Invalid("must be "+name+", like its folder", "Correct it.")
	}
	versions := m.Top().Required("versions", jsondoc.Array)
	if versions.Present() && len(versions.Items()) == 0 {
		versions.Invalid("must list at least one version", "Add one, or remove the package from the registry.")
	}
	for _, entry := range versions.Children() {
		l := readListing(name, entry.As(jsondoc.Object))
		switch {
		case l.version == nil:
		case r.byPath[l.zipPath()] != nil:
			entry.Invalid("lists "+l.number+" a second time", "Remove the repeat.")
		default:
			r.listings[name], r.byPath[l.zipPath()] = append(r.listings[name], l), l
		}
	}
	r.broken[name] = brokenBy(m)
	slices.SortStableFunc(r.listings[name], func(a, b *Listing) int { return b.version.Compare(a.version) })
	for _, l := range r.listings[name] {
		if l.judgeDownload(); r.tree.File(l.zipPath()) == nil {
			version := l.field.Member("version")
			version.Report(rule.LumaIndex, l.String()+" is listed, but "+l.zipPath()+" is absent", "Add the zip, or remove this version.")
		}
	}
}

// brokenBy returns the rule under which a manifest cannot be trusted, or nil. One that could not be read leaves
// the findings incomplete.
func brokenBy(m *manifest.Manifest) *rule.Rule {
	switch {
	case !slices.ContainsFunc(m.Findings, func(f rule.Finding) bool { return f.Rule != rule.Encoding }):
		return nil
	case m.Root == nil:
		return m.Findings[0].Rule
	}
	return rule.LumaIndex
}

func (r *Registry) reportBroken(at manifest.Field, name, consequence string) {
	at.Report(r.broken[name], "the registry's "+manifestPath(name)+" is absent, unreadable or invalid, so "+consequence, "Run `usdreach check` on the registry.")
}

// holds reports whether a zip, which may be nil, is being checked as part of this registry.
func (r *Registry) holds(zip *store.File) bool { return zip != nil && zip.Tree == r.tree }
