package luma

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// RuntimeFolder is the one folder that every package has.
const RuntimeFolder = "Runtime"

// Options says what to hold a package against. Each may be nil.
type Options struct {
	Engine   *Version
	Registry *Registry
	// Zip is the archive that the package came in.
	Zip *store.File
}

// Package is the outcome of Check.
type Package struct {
	Name, Version string
	// Listed is the registry's entry for this zip, if it has one.
	Listed   *Listing
	Findings []rule.Finding
}

// Check judges a package's manifest, structure, paths and dependencies. It runs nothing, and hashes nothing.
func Check(tree *store.Tree, opts Options) Package {
	found, _ := tree.Find(ManifestName)
	if found.File == nil {
		hint := "Add it. Every Luma package has one."
		if other := tree.FindFolded(ManifestName); len(other) > 0 && other[0].Name != ManifestName {
			hint = "The name must be in lower case: rename " + other[0].Name + "."
		}
		return Package{Findings: []rule.Finding{{Rule: rule.LumaStructure, Target: ManifestName, Message: "there is no package.json at the top", Hint: hint}}}
	}
	m := manifest.Read(found.File, ManifestName, rule.LumaManifest)
	r := judgeManifest(m, opts.Engine)
	judgePaths(m.Top(), tree)
	p := Package{Name: r.name, Version: r.number}
	if runtime, _ := tree.Find(RuntimeFolder); runtime.Folder == "" {
		p.Findings = append(p.Findings, rule.Finding{
			Rule: rule.LumaStructure, Target: RuntimeFolder, Message: "there is no Runtime folder",
			Hint: "Add it, spelled in that case. It is the one folder that every package has.",
		})
	}
	identified := r.name != "" && r.version != nil
	if want := zipName(r.name, r.number); identified && opts.Zip != nil && path.Base(opts.Zip.Name) != want {
		p.Findings = append(p.Findings, rule.Finding{
			Rule: rule.LumaArchive, Target: path.Base(opts.Zip.Name), Message: "the zip's name does not match its package.json",
			Hint: "Name it " + want + ", or correct the name and version inside.",
		})
	}
	if opts.Registry != nil {
		opts.Registry.resolve(r, opts.Registry.holds(opts.Zip))
		if opts.Zip != nil {
			p.Listed = opts.Registry.compare(r, m, opts.Zip)
		}
	}
	p.Findings = append(p.Findings, m.Findings...)
	return p
}

// IsManifest tells a Luma package.json from one of npm's or Unity's, by the key that only Luma has.
func IsManifest(file *store.File) bool {
	return manifest.Read(file, ManifestName, rule.LumaManifest).Root.Get("engine").Get("luma") != nil
}

func judgePaths(top manifest.Field, tree *store.Tree) {
	for _, sample := range top.Optional("samples", jsondoc.Array).Children() {
		sample = sample.As(jsondoc.Object)
		sample.Required("displayName", jsondoc.String)
		judgePath(sample.Required("path", jsondoc.String), tree, true)
	}
	for _, script := range top.Optional("postInstall", jsondoc.Array).Children() {
		judgePath(script.As(jsondoc.String), tree, false)
	}
}

func judgePath(field manifest.Field, tree *store.Tree, wantFolder bool) {
	if !field.Present() {
		return
	}
	slashed := strings.ReplaceAll(field.Text(), `\`, "/")
	name := path.Clean(slashed)
	m, found := tree.Find(name)
	complaint, hint := "", "Add it, or correct the path, which counts from the package's top."
	switch {
	case store.Escapes(name):
		complaint = "leaves the package"
	case !found || slashed == "":
		complaint = "is not in the package"
		if other := tree.FindFolded(name); len(other) > 0 && slashed != "" {
			hint = "Did you mean " + other[0].Name + "? Letter case matters on Linux."
		}
	case wantFolder && m.Folder == "":
		complaint = "is no folder"
	case !wantFolder && m.File == nil:
		complaint = "is no file"
	case slashed != field.Text():
		complaint, hint = "has backslashes, which work on Windows only", "Write "+slashed+"."
	default:
		return
	}
	field.Report(rule.LumaPath, field.Name()+", \""+field.Text()+"\", "+complaint, hint)
}
