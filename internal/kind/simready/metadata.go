package simready

import (
	"path"
	"strings"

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
	if isReverseDomain(name) {
		return m
	}
	if path.Ext(name) != ".json" && m.Data != nil {
		m.Root, m.Findings = nil, nil
	}
	m.Findings = append(m.Findings, rule.Finding{
		Rule: rule.MetadataName, File: m.Path, Message: "is not named in reverse domain notation, ending in .json",
		Hint: "Rename it, as in com.acme.physics.json, or move it out of .metadata.",
	})
	return m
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

// JudgeMetadata checks a metadata file other than the BOM and the roots file. content is the buffer of the
// package's content hash, or nil.
func JudgeMetadata(m *manifest.Manifest, content []byte) {
	judgeCommon(m)
	if IsConformance(path.Base(m.Path)) {
		judgeConformance(m, content)
	}
}
