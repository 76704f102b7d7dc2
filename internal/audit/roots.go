package audit

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// RootSource says how the roots were chosen. Package reach describes each.
type RootSource string

// The sources of roots.
const (
	Given       RootSource = "given"
	InRootsFile RootSource = "declared"
	Discovered  RootSource = "discovered"
	Inferred    RootSource = "inferred"
)

// Declared is what a package's roots file says.
type Declared struct {
	// Entries holds each usable entry, and Files those that exist.
	Entries []string
	Files   []*store.File
	// Whole is set when every root is known.
	Whole bool
}

// Roots are the files that the walk started from. Entries also holds those that are missing.
type Roots struct {
	Source  RootSource
	Entries []string
	Files   []*store.File
}

// walked is the roots, what is wrong with them, and all that they lead to.
type walked struct {
	Roots
	walk     *resolve.Walk
	findings []rule.Finding
	// doubt, if set, is why no file may be called unreachable.
	doubt string
}

func walkFromRoots(ctx context.Context, resolver *resolve.Graph, req *Request) (w walked, err error) {
	switch {
	case req.Layer != "":
		w = takeRoots(req, append([]string{req.Layer}, req.Roots...))
	case len(req.Roots) > 0:
		w = takeRoots(req, req.Roots)
	case req.Declared != nil:
		w.Roots = Roots{InRootsFile, slices.Clone(req.Declared.Entries), req.Declared.Files}
		if !req.Declared.Whole {
			w.doubt = "the roots file is broken or names a root that is missing"
		}
	default:
		return findRoots(ctx, resolver, req)
	}
	w.walk, err = resolver.Walk(ctx, w.Files, nil)
	return w, err
}

func takeRoots(req *Request, given []string) (w walked) {
	w.Source = Given
	seen := map[string]bool{}
	for _, written := range given {
		name := store.Meant(written)
		if req.Tree.File(written) != nil {
			name = written
		}
		m, found := req.Tree.Locate(name)
		if found = found && req.IsContent(m.Name); found {
			name = m.Name
		}
		if seen[name] {
			continue
		}
		seen[name], w.Entries = true, append(w.Entries, name)
		if m.File != nil && found {
			w.Files = append(w.Files, m.File)
			continue
		}
		w.doubt = "the root " + name + " is missing"
		f := rule.Finding{
			Rule: rule.RootMissing, Target: written, Message: "the root " + written + " is not in the package",
			Hint: rule.MissingRootHint(format.NearestLayer(req.Tree, name, len(w.findings))),
		}
		if found {
			f = LinkFinding(m.Via[0])
		} else if store.Escapes(name) {
			f.Rule, f.Message = rule.RootPath, "the root "+written+" lies outside the package"
		}
		w.findings = append(w.findings, f)
	}
	return w
}

// findRoots infers the roots. Discovered roots are all layers, but the walk starts from the inferred ones, so
// that a layer is judged with the variables and search paths that it is really loaded with.
func findRoots(ctx context.Context, resolver *resolve.Graph, req *Request) (w walked, err error) {
	layers := slices.DeleteFunc(content(req), func(f *store.File) bool { return format.Of(f.Name) != format.USD || isResourceFork(f.Name) })
	if w.Files, err = resolver.Infer(ctx, layers); err != nil {
		return w, err
	}
	var further []*store.File
	if w.Source = req.Fallback; w.Source == Discovered {
		further = layers
	}
	if w.walk, err = resolver.Walk(ctx, w.Files, further); err != nil {
		return w, err
	}
	if w.Source == Discovered {
		w.Files = withoutNamedUsdz(layers, w.Files, w.walk)
	}
	w.Entries = pathsOf(w.Files)
	switch {
	case len(w.Files) == 0 && !req.HoldsCode:
		w.doubt = "the package has no root"
		w.findings = []rule.Finding{{Rule: rule.NoRoots, Message: "there is no USD file to start from", Hint: "Check that this is the right folder."}}
	case len(w.Files) > 1 && w.Source == Inferred:
		w.findings = []rule.Finding{severalRoots(w.Files, w.walk)}
	}
	return w, nil
}

// isResourceFork recognises the ._name files that macOS leaves beside each file on foreign disks and in zips.
func isResourceFork(name string) bool { return strings.HasPrefix(path.Base(name), "._") }

func withoutNamedUsdz(layers, inferred []*store.File, walk *resolve.Walk) []*store.File {
	named := map[*store.File]bool{}
	for _, edge := range walk.Edges {
		if !edge.Maybe && format.IsUsdz(edge.To.Name) && edge.From.Outermost() != edge.To {
			named[edge.To] = true
		}
	}
	for _, root := range inferred {
		delete(named, root)
	}
	return slices.DeleteFunc(slices.Clone(layers), func(f *store.File) bool { return named[f] })
}

func severalRoots(roots []*store.File, walk *resolve.Walk) rule.Finding {
	each := make([]string, len(roots))
	for i, count := range shares(walk, roots) {
		each[i] = fmt.Sprintf("%s (%s)", roots[i].Name, words.Count(count, "file"))
	}
	return rule.Finding{
		Rule:    rule.SeveralRoots,
		Message: fmt.Sprintf("%d USD files look like roots, each with the files that only it reaches: %s", len(each), words.List(each, 100)),
		Hint:    "A stale layer looks like a root. Name the true ones with --root to see what the others keep alive.",
	}
}

// adviseOnEscapes tells someone who named one layer how to name the package around it.
func adviseOnEscapes(req *Request, walk *resolve.Walk) {
	if req.Layer == "" {
		return
	}
	absolute := func(name string) string {
		full, _ := filepath.Abs(name) // without a working folder, nothing could have been opened
		return filepath.ToSlash(full)
	}
	for i, f := range walk.Findings {
		if f.Rule != rule.PathEscapes || strings.HasSuffix(f.File, "]") {
			continue
		}
		climb := strings.Count(path.Join(path.Dir(f.File), strings.ReplaceAll(f.Target, `\`, "/"))+"/", "../")
		top := path.Join(req.Folder, strings.Repeat("../", max(1, climb)))
		root := strings.TrimPrefix(absolute(path.Join(req.Folder, req.Layer)), strings.TrimSuffix(absolute(top), "/")+"/")
		walk.Findings[i].Hint = fmt.Sprintf("If the package is a folder further up, name that: usdreach audit %s --root %s", words.Quote(top), words.Quote(root))
	}
}
