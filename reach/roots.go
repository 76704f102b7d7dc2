package reach

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/write"
)

// RootsOptions adjusts InferRoots.
type RootsOptions struct {
	Options
	// Write stores the roots file. Force lets it replace a different one, whose unknown fields are kept.
	Write, Force bool
}

// RootsReport is the outcome of InferRoots. As JSON it is itself a valid roots file.
type RootsReport struct {
	SchemaVersion int    `json:"schema_version"`
	FormatVersion string `json:"format_version"`
	// Verdict is Pass when there is a roots file to give, and it was stored if that was asked. Faults of the
	// content, such as unreachable files, have no part in it.
	Verdict Verdict  `json:"verdict"`
	Entries []string `json:"entries"`
	// Roots says what each entry contributes.
	Roots []RootShare `json:"roots"`
	// Unreachable lists the files that these roots leave unreachable.
	Unreachable []File `json:"unreachable"`
	// Document is the roots file's text, or empty if there is none to give.
	Document string `json:"document"`
	// Written is true if the file was stored, and false too if it was already right.
	Written bool `json:"written"`
	// Findings says why the verdict is not Pass, or warns that the write broke a seal.
	Findings []Finding `json:"findings"`
}

// RootShare is a root, and how many files no other root reaches, itself included.
type RootShare struct {
	Path  string `json:"path"`
	Files int    `json:"files"`
}

// InferRoots works out the roots file that a folder needs, from Options.Roots or else from the USD files that
// no other file names. A roots file that is there has no say in it.
func InferRoots(ctx context.Context, opts RootsOptions, dir string) (*RootsReport, error) {
	report := &RootsReport{SchemaVersion: SchemaVersion, FormatVersion: simready.FormatVersion, Roots: []RootShare{}}
	err := withFolder(ctx, opts.Options, dir, func(a *analysis) error {
		if err := a.reach(ctx, Inferred); err != nil {
			return err
		}
		for i, count := range a.result.Shares() {
			report.Roots = append(report.Roots, RootShare{a.result.Roots.Files[i].Name, count})
		}
		old := a.readRoots()
		planned := seal.RootsFile(old, a.Roots.Entries)
		refusals := a.rootRefusals(planned)
		if len(refusals) == 0 {
			report.Document = string(seal.SortedRootsFile(old, a.Roots.Entries).Data)
			if opts.Write && !opts.Force && planned.Existed && !planned.Unchanged {
				refusals = append(refusals, writeOnce(old))
			}
		}
		a.findings = nil
		p := a.report(refusals...)
		report.Verdict, report.Entries, report.Findings = p.Verdict, p.Roots.Entries, p.Findings
		report.Unreachable = filesWith(p.Files, Unreachable)
		if !opts.Write || report.Verdict != Pass {
			return nil
		}
		if report.Written = !planned.Unchanged; report.Written && planned.Existed {
			report.Findings = append(report.Findings, a.brokenSeal()...)
		}
		return write.Store(a.folder, []write.Manifest{planned})
	})
	if err != nil {
		return nil, err
	}
	return report, nil
}

// rootRefusals returns why there is no roots file to give: an unreadable layer may name what looks like a root.
func (a *analysis) rootRefusals(planned write.Manifest) []rule.Finding {
	refusals := slices.DeleteFunc(slices.Clone(a.findings), func(f rule.Finding) bool {
		return !f.Rule.Has(rule.LeavesIncomplete | rule.LosesRoot)
	})
	if len(refusals) > 0 {
		return refusals
	}
	for _, f := range simready.JudgeRoots(simready.Parse(planned.Data, planned.Path), a.tree).Findings {
		f.Line, f.Column = 0, 0 // they are those of a file that is not written yet
		refusals = append(refusals, f)
	}
	return refusals
}

func writeOnce(old *simready.Roots) rule.Finding {
	message := "is there already and differs, and metadata is write-once"
	if len(old.Entries) > 0 {
		message += ": it lists " + words.List(old.Entries, 5)
	}
	return rule.Finding{
		Rule: rule.MetadataModified, File: simready.RootsPath, Message: message,
		Hint: "If the package was never published, pass --force. If it was, also seal it under a new id.",
	}
}

// brokenSeal warns if a definition holds the hash of the roots file that is being replaced.
func (a *analysis) brokenSeal() []Finding {
	m := simready.Read(a.tree, simready.DefinitionName)
	if m == nil || !simready.JudgeDefinition(m).Registers(simready.RootsName) {
		return nil
	}
	return (&run{}).finish(&draft{findings: []rule.Finding{{
		Rule: rule.MetadataModified, File: simready.RootsPath, Mild: true,
		Message: "is registered in the definition, so the package fails a check until it is sealed again",
		Hint:    "Run `usdreach seal` with a new --id, or with --force if the package was never published.",
	}}}).Findings
}

// filesWith returns the files on disk that have a status.
func filesWith(files []File, status Status) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.Status != status || f.Archive != "" })
}
