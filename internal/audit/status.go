package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

// listFiles returns the content files and the entries of each needed usdz. All that is not needed starts as
// unreachable.
func listFiles(req *Request, roots Roots, walk *resolve.Walk) []File {
	files := make([]File, 0, len(req.Tree.Files))
	add := func(file *store.File) {
		status := Unreachable
		if walk.Needs(file) {
			status = Reachable
		}
		files = append(files, File{File: file, Status: status})
	}
	for _, file := range req.Tree.Files {
		if req.IsContent(file.Name) && (req.Layer == "" || walk.Needs(file)) {
			add(file)
		}
	}
	seen := map[*store.Tree]bool{}
	for _, entries := range walk.Archives {
		if !seen[entries] {
			seen[entries] = true
			for _, file := range entries.Files {
				add(file)
			}
		}
	}
	if len(seen) > 0 {
		slices.SortFunc(files, func(a, b File) int { return byPath(a.File, b.File) })
	}
	for _, root := range roots.Files {
		if file := lookUp(files, root.Path); file != nil {
			file.Status = Root
		}
	}
	return files
}

func lookUp(files []File, path string) *File {
	if at, found := slices.BinarySearchFunc(files, path, func(f File, path string) int { return strings.Compare(f.Path, path) }); found {
		return &files[at]
	}
	return nil
}

// sorter decides on the files that no root needs.
type sorter struct {
	*Request
	pool  *work.Pool
	files []File
	walk  *resolve.Walk
	// trail goes on from the files that stay although no root needs them, and steps holds what it has found.
	trail resolve.Trail
	steps []*resolve.Walk
	index *names.Index
	// spare holds the files that are not needed, and open counts those that nothing speaks for yet.
	spare map[*store.File]*File
	open  int
	// hints holds what to do about a file, where that is not the usual.
	hints map[*File]string
}

func newSorter(req *Request, pool *work.Pool, resolver *resolve.Resolver, walk *resolve.Walk, files []File) *sorter {
	s := &sorter{Request: req, pool: pool, files: files, walk: walk, trail: resolver.NewTrail(), spare: map[*store.File]*File{}, hints: map[*File]string{}}
	var named []*store.File
	for i := range files {
		if file := &files[i]; file.Status == Unreachable {
			if s.spare[file.File] = file; !isSystemLitter(file.Name) {
				named = append(named, file.File)
			}
		}
	}
	s.index, s.open = names.NewIndex(named), len(s.spare)
	return s
}

// undecided returns a file if nothing speaks for it yet, and otherwise nil.
func (s *sorter) undecided(file *store.File) *File {
	if f := s.spare[file]; f != nil && f.Status == Unreachable && f.Caution == "" {
		return f
	}
	return nil
}

func (s *sorter) eachUndecided(do func(*File)) {
	for i := range s.files {
		if file := &s.files[i]; file.Status == Unreachable && file.Caution == "" {
			do(file)
		}
	}
}

func (s *sorter) decide(file *File, status Status, reason string) {
	file.Status, file.Reason = status, reason
	s.open--
}

// follow walks on from files that stay, and returns the edges that it finds.
func (s *sorter) follow(ctx context.Context, files []*store.File) ([]resolve.Edge, error) {
	if len(files) == 0 || s.open == 0 {
		return nil, nil
	}
	step, err := s.trail.Follow(ctx, files)
	s.steps = append(s.steps, step)
	return step.Edges, err
}

// sort gives each spare file its status. doubt, if set, is why none may be called unreachable.
func (s *sorter) sort(ctx context.Context, roots Roots, kept map[*store.File]bool, leads leads, doubt string) error {
	if s.HoldsCode {
		s.eachUndecided(func(file *File) { s.decide(file, Unknown, "code may load any file of a Luma package") })
	}
	if s.open == 0 {
		return nil
	}
	if err := s.findCompanions(ctx, roots, kept); err != nil {
		return err
	}
	var doubted []*store.File
	s.eachUndecided(func(file *File) {
		if edge, isDoubted := s.walk.Doubts(file.File); doubt != "" {
			s.decide(file, Unknown, doubt)
		} else if isDoubted {
			s.decide(file, Unknown, whyDoubted(edge))
			s.hints[file], doubted = "Keep it with --keep if it is wanted. Remove it only if you know that it is not.", append(doubted, file.File)
		}
	})
	if err := s.findCautions(ctx, doubted, leads); err != nil {
		return err
	}
	if err := s.explainUnreachable(ctx, leads.likely); err != nil {
		return err
	}
	if s.Strict {
		s.disownCompanions(doubt)
	}
	return nil
}

// disownCompanions follows the spec's letter, by which only what the user keeps may stay.
func (s *sorter) disownCompanions(doubt string) {
	for i := range s.files {
		switch file := &s.files[i]; {
		case file.Status != Companion || file.Kept:
		case doubt != "":
			file.Status, file.Reason, file.Extra = Unknown, doubt, false
		default:
			file.Status, file.Reason, file.Extra = Unreachable, file.Reason+", which --strict does not excuse", false
			file.Caution = Expected
		}
	}
}

func whyDoubted(edge resolve.Edge) string {
	switch where := locate(edge); edge.Doubt {
	case resolve.OtherValues:
		return fmt.Sprintf("the expression %s in %s could name it under other values", edge.Ref.Path, where)
	case resolve.OtherFrames:
		return fmt.Sprintf("it resembles the clip template %s in %s, which does not load it", edge.Ref.Path, where)
	case resolve.InFolder:
		return fmt.Sprintf("%s in %s names its folder", edge.Ref.Path, where)
	case resolve.NameInBytes:
		return "its name occurs in " + where
	case resolve.UnknownToken:
		return fmt.Sprintf("the token in %s in %s could name it", edge.Ref.Path, where)
	default:
		return "it is named by " + where + ", which may be needed"
	}
}

// locate says where an edge starts: by line, or in a crate by prim and property.
func locate(edge resolve.Edge) string {
	switch {
	case edge.Ref.Line > 0:
		return fmt.Sprintf("%s:%d", edge.From.Path, edge.Ref.Line)
	case edge.Ref.Site != "" && edge.Ref.Site != "/":
		return edge.From.Path + " at " + edge.Ref.Site
	}
	return edge.From.Path
}
