package kind

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// PlainTerms are those of a working folder of which no manifest is read.
func PlainTerms() *Terms {
	layout := audit.Layout{IsContent: simready.IsContent, IsAnnotation: simready.IsAnnotation, IsInnerManifest: simready.IsInnerManifest}
	return &Terms{Layout: layout, Fallback: audit.Inferred}
}

// WorkingTerms says how to audit a folder or zip before it is published. Its manifests are obeyed, not judged.
func WorkingTerms(p *Package) *Terms {
	terms := PlainTerms()
	if k := Of(p.Evidence()); k != nil {
		if finished := k.Terms(p); finished != nil && finished.HoldsCode {
			terms = finished
		}
	}
	if holders := codeHolders(p.Tree); len(holders) > 0 {
		terms.IsInnerManifest = func(name string) bool { return simready.IsInnerManifest(name) || liesIn(name, holders) }
	}
	terms.Declared = declared(p.Roots())
	terms.obey(p.Extras())
	return terms
}

// codeHolders returns the folders of a tree that are Luma packages or registries. No root names their files, which
// are as little the folder's to drop as the manifests of a package inside it.
func codeHolders(tree *store.Tree) map[string]bool {
	holders := map[string]bool{}
	for _, file := range tree.Files {
		for _, k := range []Kind{Luma, LumaRegistry} {
			if !strings.HasSuffix(file.Name, k.Manifest()) || path.Base(file.Name) != k.Manifest() {
				continue
			}
			if folder := path.Dir(file.Name); k.fit(Evidence{Folder: listed{tree, folder}}) == sure {
				holders[folder] = true
			}
		}
	}
	return holders
}

func liesIn(name string, folders map[string]bool) bool {
	for name != "." {
		if name = path.Dir(name); folders[name] {
			return true
		}
	}
	return false
}

// WorkingFaults returns the faults of what WorkingTerms obeys, and of a zip. withRoots is false if the roots file
// has no say.
func (p *Package) WorkingFaults(withRoots bool) []rule.Finding {
	findings := p.ZipFaults(RezipHint)
	if p.Zip != nil {
		findings = append(findings, p.GitFolders(true)...)
	}
	if roots := p.Roots(); roots != nil && withRoots {
		findings = append(findings, roots.Lost...)
	}
	if extras := p.Extras(); extras != nil && !extras.Whole {
		findings = append(findings, extras.Findings...)
	}
	return findings
}

// obey takes a list of extras, which may be nil.
func (t *Terms) obey(extras *simready.Extras) {
	if extras == nil {
		return
	}
	if t.Extras = extras.Files; !extras.Whole {
		t.Doubt = "the list of extras is broken"
	}
}

func declared(roots *simready.Roots) *audit.Declared {
	if roots == nil {
		return nil
	}
	return &audit.Declared{Entries: roots.Entries, Files: roots.Files, Whole: roots.Whole()}
}
