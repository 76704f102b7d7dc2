package simready

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// MetadataFiles returns the files in .metadata by their names there, such as com.acme.physics.json.
func MetadataFiles(tree *store.Tree) (names []string) {
	m, ok := tree.Find(MetadataFolder)
	if !ok || m.Folder == "" {
		return nil
	}
	for _, file := range tree.Below(m.Folder) {
		names = append(names, strings.TrimPrefix(file.Name, m.Folder+"/"))
	}
	for _, link := range tree.Links {
		if name, ok := strings.CutPrefix(link.Name, m.Folder+"/"); ok {
			names = append(names, name)
		}
	}
	return names
}

// ReadMetadata reads a file of .metadata. One that is not named as JSON has that fault alone.
func ReadMetadata(tree *store.Tree, name string) *manifest.Manifest {
	if path := MetadataFolder + "/" + name; IsTemporary(name) {
		return &manifest.Manifest{Path: path, Findings: []rule.Finding{{
			Rule: rule.MetadataName, File: path, Message: "was left by an interrupted `usdreach seal` or `usdreach roots --write`",
			Hint: "Run that command again, which completes its work.",
		}}}
	}
	m := Read(tree, MetadataFolder+"/"+name)
	if m == nil {
		m = &manifest.Manifest{Path: MetadataFolder + "/" + name}
	}
	misnamed := rule.Finding{
		Rule: rule.MetadataName, File: m.Path, Message: "is not named in reverse domain notation, ending in .json",
		Hint: "Rename it, as in com.acme.physics.json, or move it out of .metadata.",
	}
	switch isNamedWell := isReverseDomain(name); {
	case IsLitter(name):
		return unjudged(m, "is litter that a system or an editor left, not metadata", "Remove it.")
	case isCentralRecord(name) && (!isNamedWell || m.Root.Get("format_version") == nil):
		return unjudged(m, "is named as SimReady Central asks, which the spec for metadata does not allow", "Keep it if you publish there.")
	case isNamedWell:
		return m
	case path.Ext(name) != ".json" && m.Data != nil:
		return &manifest.Manifest{Path: m.Path, Data: m.Data, Findings: []rule.Finding{misnamed}}
	}
	m.Findings = append(m.Findings, misnamed)
	return m
}

// unjudged returns a file that is only warned of, whatever it holds.
func unjudged(m *manifest.Manifest, message, hint string) *manifest.Manifest {
	if m.Data == nil && len(m.Findings) > 0 {
		return m
	}
	return &manifest.Manifest{Path: m.Path, Data: m.Data, Findings: []rule.Finding{{Rule: rule.MetadataName, File: m.Path, Mild: true, Message: message, Hint: hint}}}
}

// IsLitter reports whether a name in .metadata is that of a file which a system or an editor left.
func IsLitter(name string) bool { return audit.IsLitter(name) }

// isCentralRecord recognises the two files that NVIDIA's catalogue requires of each asset.
func isCentralRecord(name string) bool {
	return !strings.Contains(name, "/") && (strings.HasSuffix(name, "_validation.json") || strings.HasSuffix(name, "_benchmark.json"))
}

// IsWrittenBySeal reports whether a name in .metadata is that of the BOM, the roots file or the list of extras.
func IsWrittenBySeal(name string) bool {
	return name == BOMName || name == RootsName || name == ExtrasName
}

// IsTemporary reports whether a name in .metadata is that of a file that we did not finish writing.
func IsTemporary(name string) bool { return strings.HasPrefix(name, store.TemporaryPrefix) }

func isReverseDomain(name string) bool {
	stem, isJSON := strings.CutSuffix(name, ".json")
	if !isJSON || strings.Contains(name, "/") {
		return false
	}
	if IsConformance(name) { // the profile's part has rules of its own
		return true
	}
	labels := strings.Split(stem, ".")
	const alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	for i, label := range labels {
		allowed := alphanumeric + "-_@%"
		if i == 0 {
			allowed = alphanumeric
		}
		if label == "" || !strings.Contains(alphanumeric, label[:1]) || strings.Trim(label, allowed) != "" {
			return false
		}
	}
	return len(labels) > 1
}

// JudgeMetadata checks a metadata file that no seal writes. content is the buffer of the
// package's content hash, or nil.
func JudgeMetadata(m *manifest.Manifest, content []byte) {
	judgeCommon(m)
	if IsConformance(path.Base(m.Path)) {
		judgeConformance(m, content)
	}
}
