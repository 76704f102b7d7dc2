// Package simready reads and judges the manifests of a SimReady package: its definition, and the metadata files
// beside it, among them the bill of materials (BOM), the roots file and conformance records.
package simready

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// The names that the specs fix.
const (
	DefinitionName = "com.nvidia.simready.packaging.json"
	MetadataFolder = ".metadata"
	BOMName        = "com.nvidia.simready.packaging.bom.json"
	RootsName      = "com.nvidia.simready.root_usds.json"
	BOMPath        = MetadataFolder + "/" + BOMName
	RootsPath      = MetadataFolder + "/" + RootsName
	// FormatVersion is what we write.
	FormatVersion = "1.0"
)

const resealHint = "Restore it or, if the change is meant, run `usdreach seal` with a new --id."

// IsContent reports whether a name in a package's own tree is neither the definition nor metadata.
func IsContent(name string) bool {
	return name != DefinitionName && !strings.HasPrefix(name, MetadataFolder+"/")
}

// Content returns a package's content files, sorted.
func Content(tree *store.Tree) []*store.File {
	files := make([]*store.File, 0, len(tree.Files))
	for _, file := range tree.Files {
		if IsContent(file.Name) {
			files = append(files, file)
		}
	}
	return files
}

// IsNestedDefinition reports whether a content file is another package's definition.
func IsNestedDefinition(name string) bool { return strings.HasSuffix(name, "/"+DefinitionName) }

// Read returns the manifest at a path in the package, or nil if there is none.
func Read(tree *store.Tree, name string) *manifest.Manifest {
	m, ok := tree.Find(name)
	switch {
	case !ok || m.Folder != "":
		return nil
	case m.File == nil: // a broken link, which is reported as such
		return &manifest.Manifest{Path: name}
	}
	return withEncoding(manifest.Read(m.File, name, ruleFor(name)))
}

// Planned returns the manifest that data would be at a path in the package.
func Planned(data []byte, name string) *manifest.Manifest {
	return withEncoding(manifest.Planned(data, name, ruleFor(name)))
}

func withEncoding(m *manifest.Manifest) *manifest.Manifest {
	if m.Encoding != "" {
		m.Findings = append(m.Findings, rule.Misencoded(m.Path, m.Encoding, "but a manifest must be plain UTF-8"))
	}
	return m
}

func ruleFor(name string) *rule.Rule {
	switch {
	case name == DefinitionName:
		return rule.DefinitionInvalid
	case name == BOMPath:
		return rule.BOMInvalid
	case name == RootsPath:
		return rule.RootsInvalid
	case IsConformance(path.Base(name)):
		return rule.ConformanceInvalid
	}
	return rule.MetadataInvalid
}

// judgeCommon checks the fields that every manifest has.
func judgeCommon(m *manifest.Manifest) {
	version := m.Top().Required("format_version", jsondoc.String)
	if version.Present() && !IsFormatVersion(version.Text()) {
		version.Invalid(`must have the form "major.minor"`, `Write "1.0".`)
	}
}

// IsFormatVersion reports whether text has the form major.minor.
func IsFormatVersion(text string) bool {
	major, minor, _ := strings.Cut(text, ".")
	return isDigits(major) && isDigits(minor)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// cleanPath returns the name that a manifest's path is meant to be, and what is wrong with its form, if anything.
// The name is empty when the path cannot lie in the package.
func cleanPath(written string) (name, complaint string) {
	switch name = store.Meant(written); {
	case name == ".":
		return "", "names no file"
	case store.Escapes(name):
		return "", "lies outside the package"
	case strings.Contains(written, `\`):
		return name, "has backslashes"
	}
	return name, ""
}

// Locate finds the content file that a clean name is meant to be, whatever its case.
func Locate(tree *store.Tree, name string) (store.Match, bool) {
	m, ok := tree.Locate(name)
	return m, ok && IsContent(m.Name)
}

// IsInnerManifest reports whether a content file is another package's definition or metadata.
func IsInnerManifest(name string) bool {
	return IsNestedDefinition(name) || strings.Contains(name, "/"+MetadataFolder+"/")
}

// IsPublisherMarker recognises the file that the publishing service writes after the seal, so that no BOM need list it.
// It lies at the package's top.
func IsPublisherMarker(name string) bool {
	return strings.EqualFold(path.Ext(name), ".wrapp") && !strings.Contains(name, "/")
}

// IsAnnotation reports whether a name is that of metadata which some other tool wrote, and which may name files.
func IsAnnotation(name string) bool {
	inside, isMetadata := strings.CutPrefix(name, MetadataFolder+"/")
	return isMetadata && inside != BOMName && inside != RootsName && inside != ExtrasName && !IsTemporary(inside)
}
