package luma

import (
	"encoding/hex"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/digest"
	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/jsondoc"
	"github.com/usdreach/usdreach/internal/manifest"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/textenc"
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
	Findings []finding.Finding

	// listings holds each package's versions, newest first.
	listings map[string][]*Listing
	byPath   map[string]*Listing
	// broken holds the names whose manifest has a fault.
	broken map[string]bool
}

// Listing is a registry's entry for one version.
type Listing struct {
	release
	// SHA256 is raw, and empty if the entry has none. Size is -1 if the entry has none.
	SHA256   string
	Size     int64
	category string
	field    manifest.Field
}

func manifestPath(name string) string { return ManifestsFolder + "/" + name + "/" + IndexName }

func (l *Listing) zipPath() string {
	return path.Join(PackagesFolder, l.name, l.number, zipName(l.name, l.number))
}

// IsIndex reports whether a file has the form of a registry's index.
func IsIndex(file *store.File) bool {
	root := manifest.Read(file, IndexName, finding.LumaIndex).Root
	return root.Get("registry") != nil && root.Get("packages") != nil
}

// ReadRegistry reads a registry's index and manifests. It never follows a url.
func ReadRegistry(tree *store.Tree) *Registry {
	r := &Registry{listings: map[string][]*Listing{}, byPath: map[string]*Listing{}, broken: map[string]bool{}}
	manifests := map[string]*manifest.Manifest{}
	for _, file := range tree.Below(ManifestsFolder) {
		if name := path.Base(path.Dir(file.Name)); file.Name == manifestPath(name) {
			manifests[name] = readRegistryFile(file)
			r.readListings(name, manifests[name], tree)
		}
	}
	if file := tree.File(IndexName); file != nil {
		r.judgeIndex(readRegistryFile(file), manifests)
	} else {
		r.Findings = append(r.Findings, finding.Finding{Rule: finding.LumaIndex, Target: IndexName, Message: "there is no index.json", Hint: "Restore it."})
	}
	for _, name := range slices.Sorted(maps.Keys(manifests)) {
		r.Findings = append(r.Findings, manifests[name].Findings...)
	}
	for _, file := range tree.Below(PackagesFolder) {
		if !strings.EqualFold(path.Ext(file.Name), ".zip") {
			continue
		}
		r.Zips = append(r.Zips, file)
		if owner := strings.Split(file.Name, "/")[1]; r.byPath[file.Name] == nil && !r.broken[owner] {
			r.Findings = append(r.Findings, finding.Finding{
				Rule: finding.LumaIndex, File: file.Name, Message: "is listed by no manifest",
				Hint: "List it, or move it to packages/<name>/<version>/<name>-<version>.zip, or remove it.",
			})
		}
	}
	return r
}

// readRegistryFile takes a byte-order mark without a word, as the registry's clients do.
func readRegistryFile(file *store.File) *manifest.Manifest {
	m := manifest.Read(file, file.Name, finding.LumaIndex)
	if m.Encoding != textenc.Plain && m.Encoding != textenc.BOM {
		m.Findings = append(m.Findings, finding.Misencoded(m.Path, m.Encoding, "but JSON must be UTF-8"))
	}
	return m
}

func (r *Registry) readListings(name string, m *manifest.Manifest, tree *store.Tree) {
	if own := m.Top().Required("name", jsondoc.String); own.Present() && own.Text() != name {
		own.Invalid("must be "+name+", like its folder", "Correct it.")
	}
	for _, entry := range m.Top().Required("versions", jsondoc.Array).Children() {
		l := readListing(name, entry.As(jsondoc.Object))
		switch {
		case l.version == nil:
		case r.byPath[l.zipPath()] != nil:
			entry.Invalid("lists "+l.number+" a second time", "Remove the repeat.")
		default:
			r.listings[name], r.byPath[l.zipPath()] = append(r.listings[name], l), l
		}
	}
	r.broken[name] = len(m.Findings) > 0
	slices.SortStableFunc(r.listings[name], func(a, b *Listing) int { return b.version.Compare(a.version) })
	for _, l := range r.listings[name] {
		if tree.File(l.zipPath()) == nil {
			version := l.field.Member("version")
			version.Report(finding.LumaIndex, l.String()+" is listed, but "+l.zipPath()+" is absent", "Add the zip, or remove this version.")
		}
	}
}

func readListing(name string, entry manifest.Field) *Listing {
	l := &Listing{release: release{name: name, dependencies: readDependencies(entry)}, field: entry, Size: -1}
	l.version, l.number = readVersion(entry.Required("version", jsondoc.String))
	l.category = entry.Optional("category", jsondoc.String).Text()
	shasum, size := entry.Required("shasum", jsondoc.String), entry.Required("size", jsondoc.Number)
	if l.SHA256 = ParseSHA256(shasum.Text()); shasum.Present() && l.SHA256 == "" {
		shasum.Invalid("must be 64 hexadecimal digits", "Write the zip's SHA-256.")
	}
	if bytes, ok := size.Int(); ok && bytes >= 0 {
		l.Size = bytes
	} else if size.Present() {
		size.Invalid("must be a whole number of bytes", "Correct it.")
	}
	return l
}

// ParseSHA256 returns the raw digest that hexadecimal text spells in either case, or "".
func ParseSHA256(text string) string {
	raw, err := hex.DecodeString(text)
	if err != nil || len(raw) != digest.SHA256.Size() {
		return ""
	}
	return string(raw)
}

// compare returns the listing for a zip, by its place in the registry or else by its package.json, and
// reports in m where the two disagree.
func (r *Registry) compare(own *release, m *manifest.Manifest, zip *store.File) *Listing {
	l := r.byPath[zip.Name]
	if l == nil {
		l = r.byPath[(&Listing{release: *own}).zipPath()]
	}
	if l == nil && r.broken[own.name] && !slices.Contains(r.Zips, zip) {
		m.Top().Report(finding.LumaIndex, "the registry's "+manifestPath(own.name)+" is broken, so the zip cannot be compared with it",
			"Run `usdreach check` on the registry.")
	}
	if l == nil || m.Root == nil || len(m.Findings) > 0 && len(own.dependencies) != len(m.Root.Get("dependencies").Members()) {
		return l
	}
	if listed, packed := spellDependencies(l.dependencies), spellDependencies(own.dependencies); listed != packed && !r.broken[l.name] {
		m.Top().Member("dependencies").Report(finding.LumaIndex,
			fmt.Sprintf("the package depends on %s, but the registry lists %s", packed, listed), "Correct "+manifestPath(l.name)+".")
	}
	return l
}

func spellDependencies(dependencies []dependency) string {
	if len(dependencies) == 0 {
		return "nothing"
	}
	parts := make([]string, len(dependencies))
	for i, d := range dependencies {
		parts[i] = d.name + " " + d.constraint.String()
	}
	slices.Sort(parts)
	return strings.Join(parts, ", ")
}
