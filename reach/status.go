package reach

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/graph"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/store"
)

// standing is a file's status, and why it has it.
type standing struct {
	status Status
	reason string
}

// classify lists the files, and gives a status and a finding to each that is not needed.
func (a *analysis) classify(ctx context.Context) error {
	a.listFiles()
	for _, root := range a.roots {
		a.standings[root] = standing{status: Root}
	}
	var spare, kept []*store.File
	for _, file := range a.listed {
		switch {
		case a.walk.Needed[file]:
		case a.holdsCode:
			a.standings[file] = standing{Unknown, "code may load any file of a Luma package"}
		case a.keeps(file):
			a.companion(file, "it is kept on request")
			kept = append(kept, file)
		default:
			spare = append(spare, file)
		}
	}
	if len(spare) == 0 {
		return nil
	}
	keptWalk, err := a.walkFrom(ctx, kept)
	if err != nil {
		return err
	}
	keptNeeds := firstNamers(keptWalk)
	companions := simready.NewCompanions(a.roots, a.walk.Needed)
	var unreachable []*store.File
	for _, file := range spare {
		role := companions.Role(file.Name)
		edge, doubted := a.walk.Doubted[file]
		switch {
		case keptNeeds[file] != nil && !doubted:
			a.companion(file, "it is needed by "+keptNeeds[file].Path+", which is kept")
		case role != "" && !a.opts.Strict:
			a.companion(file, "it is "+role)
		case a.doubt != "":
			a.standings[file] = standing{Unknown, a.doubt}
		case doubted:
			a.maybeReachable(file, edge)
		default:
			unreachable = append(unreachable, file)
		}
	}
	return a.explainUnreachable(ctx, unreachable, companions)
}

func (a *analysis) listFiles() {
	for _, file := range simready.Content(a.tree) {
		if a.layer == "" || a.walk.Needed[file] {
			a.listed = append(a.listed, file)
		}
	}
	seen := map[*store.Tree]bool{}
	for _, entries := range a.walk.Archives {
		if !seen[entries] {
			seen[entries], a.listed = true, append(a.listed, entries.Files...)
		}
	}
	if len(seen) > 0 {
		slices.SortFunc(a.listed, func(a, b *store.File) int { return strings.Compare(a.Path, b.Path) })
	}
}

func (a *analysis) statusOf(file *store.File) Status {
	if s, ok := a.standings[file]; ok {
		return s.status
	}
	return Reachable
}

func (a *analysis) withStatus(status Status) (files []*store.File) {
	for _, file := range a.listed {
		if a.statusOf(file) == status && file.Tree.Archive == nil {
			files = append(files, file)
		}
	}
	return files
}

// keeps matches the globs against a file, and against each folder or usdz that holds it.
func (a *analysis) keeps(file *store.File) bool {
	for _, glob := range a.opts.Keep {
		glob = path.Clean(filepath.ToSlash(glob))
		for name := file.Outermost().Name; name != "."; name = path.Dir(name) {
			if name == glob || file.Path == glob || doublestar.MatchUnvalidated(glob, name) {
				return true
			}
		}
	}
	return false
}

// walkFrom walks from files that are not needed, only to learn what they name. Their faults are nobody's concern.
func (a *analysis) walkFrom(ctx context.Context, files []*store.File) (*graph.Walk, error) {
	readable := slices.DeleteFunc(slices.Clone(files), func(f *store.File) bool { return formats.Of(f.Name) == formats.Leaf })
	if len(readable) == 0 {
		return &graph.Walk{}, nil
	}
	return a.graph.Walk(ctx, readable, nil)
}

// firstNamers returns, for each file that another names, the first that does.
func firstNamers(walk *graph.Walk) map[*store.File]*store.File {
	namers := map[*store.File]*store.File{}
	for _, edge := range walk.Edges {
		if namers[edge.To] == nil && edge.From.Outermost() != edge.To {
			namers[edge.To] = edge.From
		}
	}
	return namers
}

func (a *analysis) companion(file *store.File, reason string) {
	a.standings[file] = standing{Companion, reason}
	a.add(finding.Finding{Rule: finding.CompanionFile, File: file.Path, Message: "no root needs it, but " + reason, Hint: "It stays in the package."})
}

func (a *analysis) maybeReachable(file *store.File, edge graph.Edge) {
	where := locate(edge)
	var reason string
	switch edge.Doubt {
	case graph.OtherValues:
		reason = fmt.Sprintf("the expression %s in %s could name it under other values", edge.Ref.Path, where)
	case graph.OtherFrames:
		reason = fmt.Sprintf("it resembles the clip template %s in %s, which does not load it", edge.Ref.Path, where)
	case graph.InFolder:
		reason = fmt.Sprintf("%s in %s names its folder", edge.Ref.Path, where)
	case graph.NameInBytes:
		reason = "its name occurs in " + where
	case graph.UnknownToken:
		reason = fmt.Sprintf("the token in %s in %s could name it", edge.Ref.Path, where)
	default:
		reason = "it is named by " + where + ", which may be needed"
	}
	a.standings[file] = standing{Unknown, reason}
	a.add(finding.Finding{
		Rule: finding.MaybeReachable, File: file.Path, Message: "may be needed: " + reason,
		Hint: "Keep it with --keep if it is wanted. Remove it only if you know that it is not.",
	})
}

// locate says where an edge starts: by line, or in a crate by prim and property.
func locate(edge graph.Edge) string {
	switch {
	case edge.Ref.Line > 0:
		return fmt.Sprintf("%s:%d", edge.From.Path, edge.Ref.Line)
	case edge.Ref.Site != "":
		return edge.From.Path + " at " + edge.Ref.Site
	}
	return edge.From.Path
}
