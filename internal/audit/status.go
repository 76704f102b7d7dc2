package audit

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

type classifier struct {
	*Request
	resolver *resolve.Graph
	walk     *resolve.Walk
	roots    Roots
	findings []rule.Finding
}

// classify lists the files, and gives a status and a finding to each that is not needed.
func classify(ctx context.Context, resolver *resolve.Graph, req *Request, roots Roots, walk *resolve.Walk, doubt string) ([]File, []rule.Finding, error) {
	a := &classifier{Request: req, resolver: resolver, walk: walk, roots: roots}
	files := a.listFiles()
	isRoot := map[*store.File]bool{}
	for _, root := range roots.Files {
		isRoot[root] = true
	}
	var spare, kept []*File
	for i := range files {
		switch file := &files[i]; {
		case isRoot[file.File]:
			file.Status = Root
		case a.walk.Needed[file.File]:
		case a.HoldsCode:
			file.Status, file.Reason = Unknown, "code may load any file of a Luma package"
		case a.keeps(file.File):
			a.companion(file, "it is kept on request")
			file.Kept, kept = true, append(kept, file)
		default:
			spare = append(spare, file)
		}
	}
	if len(spare) == 0 {
		return files, a.findings, nil
	}
	keptWalk, err := a.walkFrom(ctx, kept)
	if err != nil {
		return nil, nil, err
	}
	keptNeeds := firstNamers(keptWalk)
	companions := NewCompanions(roots.Files, a.walk.Needed)
	var unreachable []*File
	for _, file := range spare {
		role := companions.Role(file.Name)
		edge, doubted := a.walk.Doubted[file.File]
		switch {
		case keptNeeds[file.File] != nil && !doubted:
			a.companion(file, "it is needed by "+keptNeeds[file.File].Path+", which is kept")
			file.Kept = true
		case role != "" && !a.Strict:
			a.companion(file, "it is "+role)
		case !a.Strict && slices.Contains(a.Extras, file.Name):
			file.Status, file.Reason, file.Extra = Companion, "its author lists it as an extra", true
		case doubt != "":
			file.Status, file.Reason = Unknown, doubt
		case doubted:
			a.maybeReachable(file, edge)
		default:
			unreachable = append(unreachable, file)
		}
	}
	err = a.explainUnreachable(ctx, unreachable, companions)
	return files, a.findings, err
}

func (a *classifier) add(f rule.Finding) { a.findings = append(a.findings, f) }

func (a *classifier) listFiles() []File {
	var files []File
	for _, file := range content(a.Request) {
		if a.Layer == "" || a.walk.Needed[file] {
			files = append(files, File{File: file, Status: Reachable})
		}
	}
	seen := map[*store.Tree]bool{}
	for _, entries := range a.walk.Archives {
		if !seen[entries] {
			seen[entries] = true
			for _, file := range entries.Files {
				files = append(files, File{File: file, Status: Reachable})
			}
		}
	}
	if len(seen) > 0 {
		slices.SortFunc(files, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	}
	return files
}

// keeps matches the globs against a file, and against each folder or usdz that holds it.
func (a *classifier) keeps(file *store.File) bool {
	for _, glob := range a.Keep {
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
func (a *classifier) walkFrom(ctx context.Context, files []*File) (*resolve.Walk, error) {
	var readable []*store.File
	for _, file := range files {
		if format.Of(file.Name) != format.Leaf {
			readable = append(readable, file.File)
		}
	}
	if len(readable) == 0 {
		return &resolve.Walk{}, nil
	}
	return a.resolver.Walk(ctx, readable, nil)
}

// firstNamers returns, for each file that another names, the first that does.
func firstNamers(walk *resolve.Walk) map[*store.File]*store.File {
	namers := map[*store.File]*store.File{}
	for _, edge := range walk.Edges {
		if namers[edge.To] == nil && edge.From.Outermost() != edge.To {
			namers[edge.To] = edge.From
		}
	}
	return namers
}

func (a *classifier) companion(file *File, reason string) {
	file.Status, file.Reason = Companion, reason
	a.add(rule.Finding{Rule: rule.CompanionFile, File: file.Path, Message: "no root needs it, but " + reason, Hint: "It stays in the package."})
}

func (a *classifier) maybeReachable(file *File, edge resolve.Edge) {
	where := locate(edge)
	var reason string
	switch edge.Doubt {
	case resolve.OtherValues:
		reason = fmt.Sprintf("the expression %s in %s could name it under other values", edge.Ref.Path, where)
	case resolve.OtherFrames:
		reason = fmt.Sprintf("it resembles the clip template %s in %s, which does not load it", edge.Ref.Path, where)
	case resolve.InFolder:
		reason = fmt.Sprintf("%s in %s names its folder", edge.Ref.Path, where)
	case resolve.NameInBytes:
		reason = "its name occurs in " + where
	case resolve.UnknownToken:
		reason = fmt.Sprintf("the token in %s in %s could name it", edge.Ref.Path, where)
	default:
		reason = "it is named by " + where + ", which may be needed"
	}
	file.Status, file.Reason = Unknown, reason
	a.add(rule.Finding{
		Rule: rule.MaybeReachable, File: file.Path, Message: "may be needed: " + reason,
		Hint: "Keep it with --keep if it is wanted. Remove it only if you know that it is not.",
	})
}

// locate says where an edge starts: by line, or in a crate by prim and property.
func locate(edge resolve.Edge) string {
	switch {
	case edge.Ref.Line > 0:
		return fmt.Sprintf("%s:%d", edge.From.Path, edge.Ref.Line)
	case edge.Ref.Site != "":
		return edge.From.Path + " at " + edge.Ref.Site
	}
	return edge.From.Path
}
