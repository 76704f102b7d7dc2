package collect

import (
	"cmp"
	"context"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/fix"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// planner turns the last walk into a package.
type planner struct {
	*gatherer
	*Plan
	guard  *guard
	layout *layout
	// taken holds the files on disk that go into the package.
	taken   map[*store.File]bool
	changes map[*store.File]*changes
	patches map[*store.File]asset.Patch
}

func (g *gatherer) plan(ctx context.Context, out string) (*Plan, error) {
	p := &planner{
		gatherer: g, Plan: &Plan{Home: examine.Display(filepath.Dir(g.Roots[0]))}, guard: g.newGuard(), layout: newLayout(g.home),
		taken: map[*store.File]bool{}, changes: map[*store.File]*changes{},
	}
	for _, step := range []func(context.Context) error{p.judge, p.choose, p.respell, p.rewrite, func(ctx context.Context) error { return p.assemble(ctx, out) }} {
		if err := step(ctx); err != nil {
			return nil, err
		}
		if len(p.Obstacles) > 0 {
			return &Plan{Home: p.Home, Obstacles: p.Obstacles}, nil
		}
	}
	slices.SortFunc(p.Changes, fix.Compare)
	return p.Plan, nil
}

// shown spells a name of the disk's tree for a report: from home on.
func (p *planner) shown(name string) string {
	return cmp.Or(p.disk.servers.url(name), strings.TrimPrefix(resolve.Relative(p.home, name), "./"))
}

func (p *planner) refuse(f rule.Finding, broken *rule.Rule, message, hint string) {
	f.File, f.Rule, f.Message, f.Hint = p.shown(f.File), broken, message, hint
	p.Obstacles = append(p.Obstacles, f)
}

// judge refuses to go on if a needed file cannot be had.
func (p *planner) judge(ctx context.Context) error {
	lost := map[rule.Finding]*resolve.Fault{}
	isBroken := len(p.walk.Blind) > 0
	for _, f := range p.walk.Faults {
		if f.IsLost() {
			lost[placeOf(f.File, f.Ref)] = f
		}
		isBroken = isBroken || f.Kind == resolve.Unreadable || f.Kind == resolve.Pointer || f.Kind == resolve.BadExpression
	}
	if len(lost) == 0 && !isBroken {
		return nil
	}
	result, err := p.audit(ctx)
	if err != nil {
		return err
	}
	for _, f := range result.Findings {
		switch fault := lost[placeOnly(f)]; {
		case fault != nil && f.Rule.Has(rule.BreaksPath):
			message, hint := wordLost(fault, f)
			f.Fix = rule.Fix{}
			p.refuse(f, f.Rule, message, hint)
		case f.Rule.Has(rule.LeavesIncomplete) || f.Rule == rule.ExpressionUnresolved:
			p.refuse(f, f.Rule, f.Message, f.Hint)
		}
	}
	// A path that the user says to ignore stays as it is.
	p.Obstacles = slices.DeleteFunc(p.Obstacles, func(f rule.Finding) bool {
		return slices.Contains(p.run.Ignore, f.Rule.ID) && !f.Rule.Has(rule.LeavesIncomplete)
	})
	return nil
}

// wordLost says what is wrong in terms of the disk, where an audit speaks of a package.
func wordLost(fault *resolve.Fault, f rule.Finding) (message, hint string) {
	switch message = fault.Ref.Path + " names no file"; {
	case fault.File.Tree.Archive != nil:
		return f.Message, "Nothing is added to a usdz. Unpack it, and collect its root layer."
	case fault.Kind == resolve.Remote:
		message, hint = fault.Ref.Path+" is a URL", "Allow its folder with --download PREFIX or, if there is a copy on disk, say where with --map OLD=NEW."
	case fault.Kind == resolve.Absolute:
		message, hint = fault.Ref.Path+" is a path of another system", "Say where those files are here with --map OLD=NEW."
	case fault.Kind == resolve.Absent, fault.Kind == resolve.NoTiles, fault.Kind == resolve.Escapes:
		hint = "Restore the file, or say where it is with --map OLD=NEW or --search-path DIR."
	default:
		return f.Message, f.Hint
	}
	if f.Fix.Path != "" {
		hint = "--guess would take " + f.Fix.Path + "."
	}
	return message, hint
}

// choose takes each file that is or may be needed, unless it may be private, and makes room for it.
func (p *planner) choose(context.Context) error {
	for _, root := range p.roots {
		p.take(p.tree.File(root))
	}
	for _, file := range p.kept {
		// The user's glob names the file, but not where a link of that name leads.
		if why := p.guard.objection(file.Name); why != "" && p.guard.isLinked(file.Name) {
			p.refuse(rule.Finding{File: file.Path}, rule.Symlink, "leads to a file that may be private: it "+why, "If it is meant to be published, name it with --allow.")
		}
		p.take(file)
	}
	outgoing := map[*store.File][]*resolve.Edge{}
	for i, e := range p.walk.Edges {
		outgoing[e.From.Outermost()] = append(outgoing[e.From.Outermost()], &p.walk.Edges[i])
	}
	for pending := slices.Collect(maps.Keys(p.taken)); len(pending) > 0; pending = pending[1:] {
		for _, e := range outgoing[pending[0]] {
			to := e.To.Outermost()
			if p.taken[to] || e.Doubt == resolve.InFolder && !p.mayTakeUnnamed(to.Name) {
				continue
			}
			if why := p.objectionTo(e); why == "" {
				p.take(to)
				pending = append(pending, to)
			} else if !e.Maybe {
				p.refuse(placeOf(e.From, e.Ref), rule.PathEscapes, e.Ref.Path+" may be private: it "+why,
					"If it is meant to be published, add --allow "+words.Quote(filepath.ToSlash(pathOf(to.Name)))+".")
			}
		}
	}
	for i := range p.walk.Uses {
		if u := &p.walk.Uses[i]; p.taken[u.From.Outermost()] {
			p.makeRoom(u)
		}
	}
	p.layout.settle()
	return nil
}

func (p *planner) take(file *store.File) {
	p.taken[file] = true
	p.layout.add(file.Name)
}

// mayTakeUnnamed reports whether a file comes along because a path names its folder, which may be anyone's pictures.
func (p *planner) mayTakeUnnamed(name string) bool {
	return p.isBelowRoot(name) || p.guard.allows(name)
}

// makeRoom keeps the shape of the folder that a use names, or that its markers start in.
func (p *planner) makeRoom(u *resolve.Use) {
	if folder := p.folderOf(u); folder != "" {
		switch {
		case !p.mayTakeUnnamed(folder) && !u.Maybe:
			p.refuse(placeOf(u.From, u.Ref), rule.PathEscapes, u.Ref.Path+" may be private: it is a whole folder outside the roots' folders",
				"If it is meant to be published, add --allow "+words.Quote(filepath.ToSlash(pathOf(folder)))+".")
		case p.disk.cut[folder]:
			p.refuse(placeOf(u.From, u.Ref), rule.LimitExceeded, u.Ref.Path+" is a folder of more than "+words.Count(mostBelow, "file"), "Name the files that are needed.")
		case p.mayTakeUnnamed(folder):
			p.layout.add(folder + "/_")
		}
		return
	}
	if u.From.Tree != p.tree || !p.leadsToTaken(u) {
		return
	}
	folder := path.Dir(outerOf(u.Spelled))
	for folder != "." && !p.tree.HasFolder(folder) {
		folder = path.Dir(folder)
	}
	p.layout.add(path.Join(folder, "_"))
}

func (p *planner) leadsToTaken(u *resolve.Use) bool {
	return u.Spelled != "" && slices.ContainsFunc(u.Targets, func(t resolve.Target) bool { return p.taken[t.File.Outermost()] })
}

// outerOf returns a name up to the first usdz that it enters.
func outerOf(name string) string {
	if at := strings.Index(strings.ToLower(name), ".usdz["); at >= 0 && len(strings.ToLower(name)) == len(name) {
		return name[:at+len(".usdz")]
	}
	return name
}
