package luma

import (
	"encoding/hex"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// Listing is a registry's entry for one version.
type Listing struct {
	release
	// SHA256 is raw, and empty if the entry has none. Size is -1 if the entry has none.
	SHA256 string
	Size   int64
	field  manifest.Field
}

func (r *release) zipPath() string {
	return path.Join(PackagesFolder, r.name, r.number, zipName(r.name, r.number))
}

func readListing(name string, entry manifest.Field) *Listing {
	l := &Listing{release: release{name: name, dependencies: readDependencies(entry)}, field: entry, Size: -1}
	l.version, l.number = readVersion(entry.Required("version", jsondoc.String))
	l.category = readCategory(entry.Optional("category", jsondoc.String))
	shasum, size := entry.Required("shasum", jsondoc.String), entry.Optional("size", jsondoc.Number)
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

// judgeDownload warns of a url that names another zip, as happens when an entry is copied for the next version.
func (l *Listing) judgeDownload() {
	url := l.field.Member("url")
	address, _, _ := strings.Cut(url.Text(), "?")
	if named, want := path.Base(address), zipName(l.name, l.number); NamedLikeZip(named) && named != want {
		url.Warn("names "+named+", not "+want, "Correct it, or clients fetch the wrong zip.")
	}
}

// compare returns the listing for a zip, by its place in the registry or else by its package.json, and
// reports in m where the two disagree.
func (r *Registry) compare(own *release, m *manifest.Manifest, zip *store.File) *Listing {
	l := r.byPath[zip.Name]
	if l == nil {
		l = r.byPath[own.zipPath()]
	}
	if r.broken[own.name] != nil && !r.holds(zip) {
		r.reportBroken(m.Top().Member("name"), own.name, "the zip cannot be compared with it")
	}
	if l == nil || r.broken[l.name] != nil || l.zipPath() != own.zipPath() {
		return l
	}
	hint, dependencies := "Correct "+manifestPath(l.name)+".", m.Top().Member("dependencies")
	allRead := !dependencies.Present() || dependencies.Type() == jsondoc.Object && len(dependencies.Members()) == len(own.dependencies)
	if listed, packed := spellDependencies(l.dependencies), spellDependencies(own.dependencies); allRead && listed != packed {
		dependencies.Report(rule.LumaIndex, fmt.Sprintf("the package depends on %s, but the registry lists %s", packed, listed), hint)
	}
	if own.category != "" && l.category != "" && own.category != l.category {
		m.Top().Member("category").Report(rule.LumaIndex, "the category is "+own.category+", but the registry lists "+l.category, hint)
	}
	return l
}

func spellDependencies(dependencies []dependency) string {
	if len(dependencies) == 0 {
		return "nothing"
	}
	parts := make([]string, len(dependencies))
	for i, d := range dependencies {
		parts[i] = d.name + " " + d.constraint.canonical()
	}
	slices.Sort(parts)
	return strings.Join(parts, ", ")
}
