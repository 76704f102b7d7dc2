package graph

import (
	"fmt"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/words"
)

const remakeUsdz = "Make the archive again with usdzip, or export it again."

func (n *node) openArchive() {
	entries, err := n.file.Entries()
	switch {
	case err != nil && n.file.IsPointer():
		n.fail(finding.Pointer(n.file.Path))
	case err != nil:
		n.fail(finding.Unreadable(n.file.Path, err))
	default:
		n.entries = entries
		n.faults = append(n.faults, ArchiveFindings(entries, n.file.Path, remakeUsdz)...)
		if formats.Of(entries.First) != formats.USD {
			n.faults = append(n.faults, finding.Finding{
				Rule: finding.ArchiveInvalid, File: n.file.Path, Target: entries.First, Hint: remakeUsdz,
				Message: "its first entry, " + entries.First + ", is no USD layer",
			})
		}
	}
}

func (n *node) linkRootLayer() {
	if n.entries == nil {
		return
	}
	if root := RootLayer(n.entries); root != nil {
		n.links = append(n.links, link{
			use{ref: asset.Ref{Kind: ArchiveRoot, Path: root.Name}, count: 1},
			outcome{targets: []target{{route: routeTo(root)}}},
		})
	}
}

// RootLayer returns a usdz's first entry or, where that is no layer, its first layer. It may be nil.
func RootLayer(entries *store.Tree) *store.File {
	for _, name := range entries.Order {
		if formats.Of(name) == formats.USD {
			return entries.File(name)
		}
	}
	return nil
}

// ArchiveFindings gives one finding for each kind of fault that a zip or usdz has.
func ArchiveFindings(tree *store.Tree, file, hint string) []finding.Finding {
	byKind := map[store.FaultKind][]store.Fault{}
	var kinds []store.FaultKind
	for _, fault := range tree.Faults {
		if byKind[fault.Kind] == nil && fault.Kind != store.Unlistable {
			kinds = append(kinds, fault.Kind)
		}
		byKind[fault.Kind] = append(byKind[fault.Kind], fault)
	}
	var findings []finding.Finding
	for _, kind := range kinds {
		first := byKind[kind][0]
		f := finding.Finding{Rule: finding.ArchiveInvalid, File: file, Target: first.Name, Message: first.String(), Hint: hint}
		if more := len(byKind[kind]) - 1; more > 0 {
			f.Message += fmt.Sprintf(" (and %s more)", words.Number(int64(more)))
		}
		f.Mild = kind == store.Misaligned || kind == store.Backslashes && tree.Archive == nil
		findings = append(findings, f)
	}
	return findings
}
