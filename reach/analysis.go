package reach

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/formats"
	"github.com/usdreach/usdreach/internal/graph"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/words"
)

// analysis is the work on one package.
type analysis struct {
	*run
	*opened
	draft
	declared *simready.Roots
	graph    *graph.Graph
	roots    []*store.File
	walk     *graph.Walk
	// holdsCode is set for a Luma package, which may load any of its files.
	holdsCode bool
	// doubt, if set, is why no file may be called unreachable.
	doubt string
	// listed holds the files of the report, and standings those among them that are not simply reachable.
	listed    []*store.File
	standings map[*store.File]standing
}

func (r *run) newAnalysis(o *opened, kind Kind) *analysis {
	a := &analysis{run: r, opened: o, standings: map[*store.File]standing{}}
	a.Path, a.Kind = o.shown, kind
	if o.zip == nil {
		a.Base = display(o.folder)
	}
	return a
}

func (a *analysis) readRoots() *simready.Roots {
	if a.layer != "" {
		return nil
	}
	if m := simready.Read(a.tree, simready.RootsPath); m != nil {
		return simready.JudgeRoots(m, a.tree)
	}
	return nil
}

// reach chooses the roots, walks from them and gives every file its status.
func (a *analysis) reach(ctx context.Context, fallback RootSource) error {
	// The names are sorted beside the walk, which starts with one file and so leaves a core idle.
	var walkErr error
	steps := []func(){func() { walkErr = a.walkFromRoots(ctx, fallback) }, func() { a.tree.Names("") }}
	if err := a.pool.Each(ctx, len(steps), func(i int) { steps[i]() }); err != nil || walkErr != nil {
		return cmp.Or(err, walkErr)
	}
	if err := a.graph.Suggest(ctx, a.walk); err != nil {
		return err
	}
	a.adviseOnEscapes()
	a.add(a.walk.Findings...)
	if a.walk.Blind != nil && a.doubt == "" {
		a.doubt = "what " + a.walk.Blind.Path + " needs could not be read"
	}
	a.judgeListing()
	a.judgeNames()
	return a.classify(ctx)
}

func (a *analysis) walkFromRoots(ctx context.Context, fallback RootSource) (err error) {
	a.graph = graph.New(a.tree, a.pool, graph.Options{Variables: a.opts.Variables, RuntimeModules: a.opts.RuntimeModules})
	switch {
	case a.layer != "":
		a.takeRoots(append([]string{a.layer}, a.opts.Roots...))
	case len(a.opts.Roots) > 0:
		a.takeRoots(a.opts.Roots)
	case a.declared != nil:
		a.Roots, a.roots = Roots{Declared, slices.Clone(a.declared.Entries)}, a.declared.Files
		if !a.declared.Whole() {
			a.doubt = "the roots file is broken or names a root that is missing"
		}
	default:
		err = a.findRoots(ctx, fallback)
	}
	if err == nil && a.walk == nil {
		a.walk, err = a.graph.Walk(ctx, a.roots, nil)
	}
	return err
}

func (a *analysis) takeRoots(given []string) {
	a.Roots.Source = Given
	seen := map[string]bool{}
	for _, written := range given {
		name := simready.Meant(written)
		if a.tree.File(written) != nil {
			name = written
		}
		m, found := simready.Locate(a.tree, name)
		if found {
			name = m.Name
		}
		if seen[name] {
			continue
		}
		seen[name], a.Roots.Entries = true, append(a.Roots.Entries, name)
		if m.File != nil && found {
			a.roots = append(a.roots, m.File)
			continue
		}
		a.doubt = "the root " + name + " is missing"
		f := finding.Finding{
			Rule: finding.RootMissing, Target: written, Message: "the root " + written + " is not in the package",
			Hint: simready.MissingRootHint(a.tree, name, len(a.findings)),
		}
		if found {
			f = linkFinding(m.Via[0])
		} else if store.Escapes(name) {
			f.Rule, f.Message = finding.RootPath, "the root "+written+" lies outside the package"
		}
		a.add(f)
	}
}

// findRoots infers the roots. Discovered roots are all layers, but the walk starts from the inferred ones, so
// that a layer is judged with the variables and search paths that it is really loaded with.
func (a *analysis) findRoots(ctx context.Context, source RootSource) (err error) {
	layers := slices.DeleteFunc(simready.Content(a.tree), func(f *store.File) bool {
		return formats.Of(f.Name) != formats.USD || isResourceFork(f.Name)
	})
	if a.roots, err = a.graph.Infer(ctx, layers); err != nil {
		return err
	}
	var further []*store.File
	if source == Discovered {
		further = layers
	}
	if a.walk, err = a.graph.Walk(ctx, a.roots, further); err != nil {
		return err
	}
	if source == Discovered {
		a.roots = a.withoutNamedUsdz(layers)
	}
	a.Roots.Source = source
	for _, root := range a.roots {
		a.Roots.Entries = append(a.Roots.Entries, root.Name)
	}
	switch {
	case len(a.roots) == 0 && !a.holdsCode:
		a.doubt = "the package has no root"
		a.add(finding.Finding{Rule: finding.NoRoots, Message: "there is no USD file to start from", Hint: "Check that this is the right folder."})
	case len(a.roots) > 1 && source == Inferred:
		a.add(a.severalRoots())
	}
	return nil
}

// isResourceFork recognises the ._name files that macOS leaves beside each file on foreign disks and in zips.
func isResourceFork(name string) bool { return strings.HasPrefix(path.Base(name), "._") }

func (a *analysis) withoutNamedUsdz(layers []*store.File) []*store.File {
	named := map[*store.File]bool{}
	for _, edge := range a.walk.Edges {
		if !edge.Maybe && formats.IsUsdz(edge.To.Name) && edge.From.Outermost() != edge.To {
			named[edge.To] = true
		}
	}
	for _, root := range a.roots {
		delete(named, root)
	}
	return slices.DeleteFunc(slices.Clone(layers), func(f *store.File) bool { return named[f] })
}

func (a *analysis) severalRoots() finding.Finding {
	each := make([]string, len(a.roots))
	for i, count := range a.walk.Exclusive(a.roots) {
		each[i] = fmt.Sprintf("%s (%s)", a.roots[i].Name, words.Count(count, "file"))
	}
	return finding.Finding{
		Rule:    finding.SeveralRoots,
		Message: fmt.Sprintf("%d USD files look like roots, each with the files that only it reaches: %s", len(each), words.List(each, 100)),
		Hint:    "A stale layer looks like a root. Name the true ones with --root to see what the others keep alive.",
	}
}

// adviseOnEscapes tells someone who named one layer how to name the package around it.
func (a *analysis) adviseOnEscapes() {
	if a.layer == "" {
		return
	}
	for i, f := range a.walk.Findings {
		if f.Rule != finding.PathEscapes || strings.HasSuffix(f.File, "]") {
			continue
		}
		climb := strings.Count(path.Join(path.Dir(f.File), strings.ReplaceAll(f.Target, `\`, "/"))+"/", "../")
		top := path.Join(display(a.folder), strings.Repeat("../", max(1, climb)))
		root := strings.TrimPrefix(display(absolute(a.shown)), strings.TrimSuffix(display(absolute(top)), "/")+"/")
		a.walk.Findings[i].Hint = fmt.Sprintf("If the package is a folder further up, name that: usdreach audit %s --root %s", words.Quote(top), words.Quote(root))
	}
}
