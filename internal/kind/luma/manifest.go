// Package luma judges Luma Engine packages, and the registry folders that list them.
package luma

import (
	"cmp"
	"net/url"
	"strings"
	"unicode"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
)

// ManifestName is the file at the top of every package.
const ManifestName = "package.json"

// release is one version of a package. Name and version are empty where they are invalid.
type release struct {
	name         string
	version      *Version
	number       string // the version as written
	category     string
	dependencies []dependency
}

func (r *release) String() string {
	return strings.TrimSpace(cmp.Or(r.name, "this package") + " " + r.number)
}

type dependency struct {
	name       string
	constraint *Constraint
	field      manifest.Field
}

// judgeManifest checks package.json against the schema. engine, if not nil, is the engine that it must fit.
func judgeManifest(m *manifest.Manifest, engine *Version) *release {
	judgeEncoding(m)
	top, r := m.Top(), &release{}
	if name := top.Required("name", jsondoc.String); name.Present() && judgeName(name, name.Text()) {
		r.name = name.Text()
	}
	r.version, r.number = readVersion(top.Required("version", jsondoc.String))
	requireText(top, "displayName")
	requireText(top, "description")
	fits := top.Required("engine", jsondoc.Object).Required("luma", jsondoc.String)
	if constraint := readConstraint(fits); constraint != nil && engine != nil && !constraint.Allows(engine) {
		fits.Invalid("is "+constraint.String()+", which the engine "+engine.String()+" does not fit", "Use another engine, or widen the constraint.")
	}
	judgeAuthor(top.Member("author"))
	top.Optional("license", jsondoc.String)
	judgeURL(top.Optional("homepage", jsondoc.String))
	for _, keyword := range top.Optional("keywords", jsondoc.Array).Children() {
		keyword.As(jsondoc.String)
	}
	category := top.Optional("category", jsondoc.String)
	if r.category = readCategory(category); r.category != "" && r.category != category.Text() {
		// The registry's validator still takes it.
		category.Warn("is a former name, which the spec no longer lists", `Write "`+r.category+`".`)
	}
	r.dependencies = readDependencies(top)
	return r
}

// judgeEncoding only warns of a byte-order mark, which Windows PowerShell writes unasked.
func judgeEncoding(m *manifest.Manifest) {
	if m.Encoding != textenc.Plain {
		f := rule.Misencoded(m.Path, m.Encoding, "which the registry's validator refuses")
		f.Mild = m.Encoding == textenc.BOM
		m.Findings = append(m.Findings, f)
	}
}

func judgeName(field manifest.Field, name string) bool {
	labels := strings.Split(name, ".")
	valid := len(labels) > 1
	for _, label := range labels {
		valid = valid && label != "" && strings.Trim(label, "abcdefghijklmnopqrstuvwxyz0123456789") == ""
	}
	if !valid {
		field.Invalid("must be a package name: lower-case letters and digits, in parts joined by dots", "Write it like com.acme.terrain.")
	}
	return valid
}

func readVersion(field manifest.Field) (*Version, string) {
	if !field.Present() {
		return nil, ""
	}
	version, err := ParseVersion(field.Text())
	if err != nil {
		field.Invalid(err.Error(), "Leave out any prefix, pre-release or build part.")
		return nil, ""
	}
	return version, field.Text()
}

func readConstraint(field manifest.Field) *Constraint {
	if !field.Present() {
		return nil
	}
	constraint, err := ParseConstraint(field.Text())
	if err != nil {
		field.Invalid(err.Error(), "Give all three numbers, with no space after the operator.")
	}
	return constraint
}

func readDependencies(holder manifest.Field) (dependencies []dependency) {
	for _, field := range holder.Optional("dependencies", jsondoc.Object).Children() {
		name := field.Key
		named := judgeName(field, name)
		if constraint := readConstraint(field.As(jsondoc.String)); named && constraint != nil {
			dependencies = append(dependencies, dependency{name, constraint, field})
		}
	}
	return dependencies
}

func requireText(holder manifest.Field, key string) {
	if field := holder.Required(key, jsondoc.String); field.Present() && strings.TrimFunc(field.Text(), isSpace) == "" {
		field.Invalid("must not be empty", "Fill it in.")
	}
}

// isSpace is white space as Python has it, in which the registry's validator is written.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r >= 0x1c && r <= 0x1f }

func judgeAuthor(author manifest.Field) {
	switch author.Type() {
	case jsondoc.Absent, jsondoc.String:
	case jsondoc.Object:
		requireText(author, "name")
		judgeURL(author.Optional("url", jsondoc.String))
	default:
		author.Invalid("must be a string, or an object with a name", "Correct it.")
	}
}

// judgeURL looks at the scheme and host alone, since browsers take any path.
func judgeURL(field manifest.Field) {
	scheme, rest, _ := strings.Cut(field.Text(), "://")
	host := rest[:strings.IndexAny(rest+"/", "/?#")]
	_, err := url.Parse("//" + host)
	if field.Present() && (scheme != "http" && scheme != "https" || host == "" || err != nil) {
		field.Invalid("must be an HTTP or HTTPS URL", "Write it like https://example.com.")
	}
}

// readCategory returns a category's current name, or "".
func readCategory(field manifest.Field) string {
	category := currentCategory(field.Text())
	if field.Present() && category == "" {
		field.Invalid(`must be "registry" or "assets-store"`, `Community packages are "assets-store".`)
	}
	return category
}

func currentCategory(category string) string {
	switch category {
	case "registry", "core":
		return "registry"
	case "assets-store", "third-party":
		return "assets-store"
	}
	return ""
}
