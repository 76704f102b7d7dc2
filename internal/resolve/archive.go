package resolve

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const remakeUsdz = "Make the archive again with usdzip, or export it again."

func (n *node) openArchive() {
	entries, err := n.file.Entries()
	switch {
	case err != nil && n.file.IsPointer():
		n.fail(rule.Pointer(n.file.Path))
	case err != nil:
		n.fail(rule.Unreadable(n.file.Path, err))
	default:
		n.entries = entries
		n.faults = append(n.faults, ArchiveFindings(entries, n.file.Path, remakeUsdz)...)
		if format.Of(entries.First) != format.USD {
			n.faults = append(n.faults, rule.Finding{
				Rule: rule.ArchiveInvalid, File: n.file.Path, Target: entries.First, Hint: remakeUsdz,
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
		if format.Of(name) == format.USD {
			return entries.File(name)
		}
	}
	return nil
}

// ArchiveFindings gives one finding for each kind of fault that a zip or usdz has.
func ArchiveFindings(tree *store.Tree, file, hint string) (findings []rule.Finding) {
	for _, fault := range tree.Summary() {
		findings = append(findings, rule.Finding{
			Rule: rule.ArchiveInvalid, File: file, Target: fault.Name, Message: fault.String(), Hint: hint,
			Mild: fault.Kind == store.Misaligned || fault.Kind == store.Backslashes && tree.Archive == nil,
		})
	}
	return findings
}
