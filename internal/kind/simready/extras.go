package simready

import (
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// The list of extras is usdreach's own metadata file.
const (
	ExtrasName = "io.github.usdreach.extras.json"
	ExtrasPath = MetadataFolder + "/" + ExtrasName
)

const extrasHint = "Correct it, or remove the list and seal again with --keep and a new --id."

// Extras is the list of the files that a package ships on purpose although no root needs them.
type Extras struct {
	*manifest.Manifest
	// Files holds the usable entries, as the package spells them. One that is gone is for the BOM to report.
	Files []string
	// Whole is set when every entry could be read.
	Whole bool
}

// ReadExtras returns a package's list of extras, judged, or nil if there is none.
func ReadExtras(tree *store.Tree) *Extras {
	m := Read(tree, ExtrasPath)
	if m == nil {
		return nil
	}
	judgeCommon(m)
	list := m.Top().Required("files", jsondoc.Array)
	e := &Extras{Manifest: m, Whole: list.Present()}
	for _, entry := range list.Children() {
		if entry = entry.As(jsondoc.String); !entry.Present() {
			e.Whole = false
			continue
		}
		name, complaint := cleanPath(entry.Text())
		if complaint != "" {
			entry.Report(rule.MetadataInvalid, "the extra \""+entry.Text()+"\" "+complaint, extrasHint)
		}
		if found, ok := Locate(tree, name); ok && found.File != nil {
			e.Files = append(e.Files, found.File.Name)
		}
	}
	return e
}

// IsDisowned reports whether a definition that can be read fails to register the list of extras. Anyone may have
// added such a list, so it is not the author's word.
func IsDisowned(d *Definition) bool { return d.Root != nil && !d.Registers(ExtrasName) }

func disownedExtras() rule.Finding {
	return rule.Finding{
		Rule: rule.MetadataInvalid, File: ExtrasPath, Mild: true,
		Message: "is not registered in the definition, so it is not the author's word and was disregarded",
		Hint:    "If you are the author, run `usdreach seal` with a new --id.",
	}
}
