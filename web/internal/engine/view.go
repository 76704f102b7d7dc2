package engine

import (
	"context"
	"regexp"
	"strings"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/gate"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

// View is what the page shows of a run.
type View struct {
	// Blocks holds the report's data, by id.
	Blocks map[string]any `json:"blocks"`
	// Command is check or audit, and CommandLine all that does the same in a terminal.
	Command     string `json:"command"`
	CommandLine string `json:"commandLine"`
	// Profiles names the gates that can be chosen.
	Profiles []string `json:"profiles"`
	// Package is nil unless there is just one.
	Package *Offer `json:"package"`
}

// Offer is what can be chosen for a package, and done with it.
type Offer struct {
	ID     string   `json:"id"`
	Roots  []string `json:"roots"`
	Layers []string `json:"layers"`
	// RootsGuessed says that several files look like roots, and nobody has said that they are.
	RootsGuessed bool `json:"rootsGuessed"`
	// Sure and Guessed count the paths that can be mended.
	Sure    int `json:"sure"`
	Guessed int `json:"guessed"`
	// Spare counts the files that pruning leaves out.
	Spare      int   `json:"spare"`
	SpareBytes int64 `json:"spareBytes"`
	// Packable is false for a kind of package that cannot be pruned or sealed.
	Packable bool `json:"packable"`
}

func (j *Job) view(ctx context.Context) (*View, error) {
	view, page := &View{Blocks: map[string]any{}, Profiles: gate.Profiles()}, report.NewPage(report.Settings{})
	page.Reword = forThePage
	err := j.examine(ctx, true, func(p *reach.Package) error {
		id, block := page.Add(p)
		if view.Blocks[id], view.Package = block, nil; len(view.Blocks) == 1 {
			view.Package = offerFor(p)
		}
		return nil
	})
	id, block := page.Run()
	view.Blocks[id], view.Command = block, j.Command
	at := j.path
	if strings.HasPrefix(at, "-") {
		at = "./" + at
	}
	view.CommandLine = report.CommandLine(append([]string{j.Command, at}, j.flags()...))
	return view, err
}

// examine runs check or audit, with the edges and excerpts that a page needs if detailed is set.
func (j *Job) examine(ctx context.Context, detailed bool, yield func(*reach.Package) error) error {
	if j.Command == "" {
		j.Command = j.fittingCommand(ctx)
	}
	each, name := reach.AuditEach, "Following the paths"
	if j.Command == "check" {
		each, name = reach.CheckEach, "Verifying the files"
	}
	opts := j.options(name, j.files)
	opts.Edges, opts.Quote = detailed, detailed
	return each(ctx, opts, []string{j.path}, yield)
}

// fittingCommand leaves what cannot be opened to audit, which says why.
func (j *Job) fittingCommand(ctx context.Context) string {
	r, o, err := j.open(ctx, "Listing the files", j.files, j.path)
	if err != nil {
		return "audit"
	}
	defer r.Close()
	if o.Layer == "" && (kind.Of(o.Evidence()) != nil || o.Zip != nil && len(kind.FoldersInZip(o.Whole)) > 0) {
		return "check"
	}
	return "audit"
}

func offerFor(p *reach.Package) *Offer {
	offer := &Offer{ID: p.ID, Roots: p.Roots.Entries, Layers: []string{}, Packable: p.Kind == reach.Folder || p.Kind == reach.SimReady}
	offer.RootsGuessed = p.Roots.Source == reach.Inferred && len(p.Roots.Entries) > 1
	for _, f := range p.Findings {
		if f.Fix.Sure {
			offer.Sure++
		} else if f.Fix.Path != "" {
			offer.Guessed++
		}
	}
	for _, file := range p.Files {
		switch {
		case file.Archive != "":
			continue
		case file.Status == reach.Unreachable && file.Caution == "":
			offer.Spare, offer.SpareBytes = offer.Spare+1, offer.SpareBytes+file.Size
		}
		if format.Of(file.Path) == format.USD {
			offer.Layers = append(offer.Layers, file.Path)
		}
	}
	return offer
}

var keepFlag = regexp.MustCompile(`with --keep( .*?)??(\.$|\. | if |, or )`)

// forThePage points a hint at the page's controls, where it names the flags that they stand for.
func forThePage(hint string) string {
	if !strings.Contains(hint, "--") {
		return hint
	}
	return strings.ReplaceAll(keepFlag.ReplaceAllString(hint, "with the Keep button$2"), "with --root", "under “Main files”")
}
