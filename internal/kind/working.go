package kind

import (
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
)

// Working is the name in reports for what is not judged as a package.
const Working = "folder"

// PlainTerms are those of a working folder of which no manifest is read.
func PlainTerms() *Terms {
	return &Terms{Layout: audit.Layout{IsContent: simready.IsContent, IsInnerManifest: simready.IsInnerManifest}, Fallback: audit.Inferred}
}

// WorkingTerms says how to audit a folder or zip before it is published. Its manifests are obeyed, not judged.
func WorkingTerms(p *Package) *Terms {
	terms := PlainTerms()
	if k := Of(p.Evidence()); k != nil {
		if finished := k.Terms(p); finished != nil && finished.HoldsCode {
			terms = finished
		}
	}
	terms.Declared = declared(p.Roots())
	return terms
}

// LostRoots returns the faults of the roots file that leave some root unknown.
func (p *Package) LostRoots() []rule.Finding {
	if roots := p.Roots(); roots != nil {
		return roots.Lost
	}
	return nil
}

func declared(roots *simready.Roots) *audit.Declared {
	if roots == nil {
		return nil
	}
	return &audit.Declared{Entries: roots.Entries, Files: roots.Files, Whole: roots.Whole()}
}
