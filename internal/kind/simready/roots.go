package simready

import (
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Roots is the roots file.
type Roots struct {
	*manifest.Manifest
	// Entries holds each usable entry once, as the package spells it; Files holds those that exist.
	Entries []string
	Files   []*store.File
	// Lost holds the findings that leave some root unknown. They are in Findings too.
	Lost []rule.Finding
}

// ReadRoots returns a package's roots file, judged, or nil if there is none.
func ReadRoots(tree *store.Tree) *Roots {
	if m := Read(tree, RootsPath); m != nil {
		return JudgeRoots(m, tree)
	}
	return nil
}

// JudgeRoots checks the roots file against the package.
func JudgeRoots(m *manifest.Manifest, tree *store.Tree) *Roots {
	r := &Roots{Manifest: m}
	if m.Root == nil {
		r.Lost = m.Findings
		return r
	}
	judgeCommon(m)
	var entries manifest.Field
	r.losing(func() {
		entries = m.Top().Required("entries", jsondoc.Array)
		if entries.Present() && len(entries.Items()) == 0 {
			entries.Invalid("must name at least one root", "Run `usdreach roots DIR --write --force`.")
		}
	})
	seen := map[string]bool{}
	for _, entry := range entries.Children() {
		var name string
		var file *store.File
		r.losing(func() { name, file = locateRoot(entry.As(jsondoc.String), tree) })
		switch {
		case name == "":
		case seen[name]:
			entry.Report(rule.RootDuplicate, entry.Text()+" is listed twice", "Remove the repeat.")
		default:
			seen[name], r.Entries = true, append(r.Entries, name)
			if file != nil {
				r.Files = append(r.Files, file)
				judgeSpelling(entry, name)
			}
		}
	}
	return r
}

// Whole reports whether every root is known.
func (r *Roots) Whole() bool {
	return r.Root != nil && len(r.Lost) == 0 && len(r.Files) == len(r.Entries)
}

func (r *Roots) losing(judge func()) {
	before := len(r.Findings)
	judge()
	r.Lost = append(r.Lost, r.Findings[before:]...)
}

func locateRoot(entry manifest.Field, tree *store.Tree) (string, *store.File) {
	if !entry.Present() {
		return "", nil
	}
	name, complaint := cleanPath(entry.Text())
	if name == "" {
		entry.Report(rule.RootPath, "the root \""+entry.Text()+"\" "+complaint, "Write its path from the package's top.")
		return "", nil
	}
	m, ok := Locate(tree, name)
	if !ok {
		entry.Report(rule.RootMissing, "the root "+entry.Text()+" is not in the package", rule.MissingRootHint(format.NearestLayer(tree, name, entry.Faults())))
		return name, nil
	}
	return m.Name, m.File
}

func judgeSpelling(entry manifest.Field, actual string) {
	name, complaint := cleanPath(entry.Text())
	hint := "Write \"" + actual + "\"."
	switch {
	case complaint != "":
	case name != actual:
		complaint = "differs in case or Unicode form from the file"
	case format.Of(name) != format.USD:
		complaint, hint = "is not a USD file", "List a layer that names it instead."
	default:
		return
	}
	entry.Report(rule.RootPath, "the root "+entry.Text()+" "+complaint, hint)
}
