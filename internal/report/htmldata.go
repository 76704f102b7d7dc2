package report

import (
	"fmt"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// Page makes the blocks of data that the page's script draws, each with the id that it asks for.
type Page struct {
	// Reword, if set, changes each hint.
	Reword   func(hint string) string
	settings Settings
	run      pageRun
}

// NewPage returns a Page without packages.
func NewPage(s Settings) *Page {
	s.All = false // each entry opens to all its findings
	return &Page{settings: s, run: pageRun{Verdict: reach.Pass, Rules: reach.Rules(), Packages: []pageSummary{}}}
}

// Add returns the block of one more package.
func (page *Page) Add(p *reach.Package) (id string, block any) {
	id, sections := fmt.Sprint("package-", len(page.run.Packages)), page.settings.sections(p)
	page.run.Verdict, page.run.Packages = page.run.Verdict.Worse(p.Verdict), append(page.run.Packages, page.summarize(p, sections))
	return id, page.packDetails(p, sections)
}

// Run returns the block that sums up all packages.
func (page *Page) Run() (id string, block any) { return "run", page.run }

// pageRun is what the page needs before any package is opened. page/model.js reads all types of this file.
type pageRun struct {
	Verdict  reach.Verdict `json:"verdict"`
	Rules    []reach.Rule  `json:"rules"`
	Packages []pageSummary `json:"packages"`
}

type pageSummary struct {
	Path             string           `json:"path"`
	Name             string           `json:"name"`
	Kind             reach.Kind       `json:"kind"`
	Strays           bool             `json:"strays"`
	Verdict          reach.Verdict    `json:"verdict"`
	Summary          string           `json:"summary"`
	Config           string           `json:"config"`
	RootSource       reach.RootSource `json:"rootSource"`
	Roots            int              `json:"roots"`
	Errors           int              `json:"errors"`
	Warnings         int              `json:"warnings"`
	Ignored          int              `json:"ignored"`
	HashesSkipped    bool             `json:"hashesSkipped"`
	FileCount        int              `json:"fileCount"`
	Bytes            int64            `json:"bytes"`
	UnreachableBytes int64            `json:"unreachableBytes"`
	// PathsFirst says that mending a path or a root may show more files to be needed.
	PathsFirst bool         `json:"pathsFirst"`
	NextSteps  []suggestion `json:"nextSteps"`
	Faults     []pageFault  `json:"faults"`
}

// pageFault is a rule that gave errors or warnings.
type pageFault struct {
	Rule      string         `json:"rule"`
	Severity  reach.Severity `json:"severity"`
	Cautioned bool           `json:"cautioned"`
	Rank      int            `json:"rank"`
}

func (page *Page) summarize(p *reach.Package, sections []section) pageSummary {
	t := p.Totals()
	s := pageSummary{
		Path: words.Printable(p.Path), Name: words.Printable(packageTitle(p)), Kind: p.Kind, Strays: p.Strays, Verdict: p.Verdict, Summary: Summary(p),
		Config: words.Printable(p.Config), RootSource: p.Roots.Source, Roots: len(p.Roots.Entries),
		Errors: t.Errors, Warnings: t.Warnings, Ignored: t.Ignored, HashesSkipped: p.HashesSkipped,
		FileCount: t.Files, Bytes: t.Bytes, UnreachableBytes: t.UnreachableBytes, Faults: []pageFault{},
		PathsFirst: anyHas(p, rule.BreaksPath|rule.LosesRoot), NextSteps: page.settings.nextSteps(p, 1),
	}
	for i := range s.NextSteps {
		s.NextSteps[i].Command = words.Printable(s.NextSteps[i].Command)
	}
	for _, part := range sections {
		if part.severity != reach.Note {
			s.Faults = append(s.Faults, pageFault{part.rule, part.severity, part.cautioned, urgencyRank(part.entries[0].head)})
		}
	}
	return s
}
