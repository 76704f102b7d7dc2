package audit

import (
	"context"
	"fmt"
	"slices"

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
	// Shares is set for several inferred roots: for each, how many files no other reaches, itself included.
	Shares []int
}

// walked is the roots, what is wrong with them, and all that they lead to.
type walked struct {
	Roots
	walk     *resolve.Walk
	findings []rule.Finding
	// doubt, if set, is why no file may be called unreachable.
	doubt string
}

func walkFromRoots(ctx context.Context, resolver *resolve.Resolver, req *Request) (w walked, err error) {
	switch {
	case req.Layer != "":
		w = takeRoots(req, append([]string{req.Layer}, req.Roots...))
	case len(req.Roots) > 0:
		w = takeRoots(req, req.Roots)
	case req.Declared != nil:
		w.Roots = Roots{Source: InRootsFile, Entries: slices.Clone(req.Declared.Entries), Files: req.Declared.Files}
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
	var wanted [][2]string
	for _, written := range given {
		for _, name := range req.rootsFor(written) {
			wanted = append(wanted, [2]string{written, name})
		}
	}
	for _, pair := range wanted {
		written, name := pair[0], pair[1]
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
func findRoots(ctx context.Context, resolver *resolve.Resolver, req *Request) (w walked, err error) {
	layers := slices.DeleteFunc(content(req), func(f *store.File) bool { return !resolve.IsLayer(f.Name) })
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
	case w.Source == Inferred && len(req.Tree.Links) == 0 && len(content(req)) == 0:
		w.findings = []rule.Finding{{Rule: rule.RootMissing, Message: "there is no root, nor any other file", Hint: "Check that this is the right folder."}}
	case len(w.Files) == 0 && !req.HoldsCode:
		w.doubt = "the package has no root"
		w.findings = []rule.Finding{{Rule: rule.NoRoots, Message: "there is no USD file to start from", Hint: "Check that this is the right folder."}}
	case len(w.Files) > 1 && w.Source == Inferred:
		w.Shares = shares(w.walk, w.Files)
		w.findings = []rule.Finding{severalRoots(w.Roots)}
	}
	return w, nil
}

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

func severalRoots(roots Roots) rule.Finding {
	each := make([]string, len(roots.Files))
	for i, count := range roots.Shares {
		each[i] = fmt.Sprintf("%s (%s)", roots.Files[i].Name, words.Count(count, "file"))
	}
	return rule.Finding{
		Rule:    rule.SeveralRoots,
		Message: fmt.Sprintf("%d USD files look like roots, each with the files that only it reaches: %s", len(each), words.List(each, 3)),
		Hint:    "A stale layer looks like a root. Name the true ones with --root to see what the others keep alive.",
	}
}
