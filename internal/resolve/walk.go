package resolve

import (
	"context"
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// visit is a node in a scope.
type visit struct {
	node *node
	scope
	// sameStack is set for a sublayer, whose own variables do not count.
	sameStack bool
}

type walker struct {
	*Resolver
	*Walk
	segments *segments
	scopes   *scopes
	// opened marks, by id, the nodes whose links are recorded. A node that needs no scope is visited only then.
	opened  []bool
	visited map[visit]bool
	// dependent holds, for a node visited again, the links that lead to nodes which need a scope.
	dependent map[*node][]link
	bare      map[*node]*bareIndex
	sets      map[*node]map[*variables]bool
	clipFiles map[clipRequest][]*store.File
	// recorded holds what the paths that need a scope have given so far.
	recorded map[record]bool
	// certain is set while all that is visited is needed. A thorough walk takes every doubt for a need.
	certain, thorough, overflowed bool
	next, doubtful, withClips     []visit
}

// record is an edge, a fault or a use.
type record struct {
	Edge
	kind       FaultKind
	path, more string
}

func (g *Resolver) newWalker() *walker {
	return &walker{
		Resolver: g, segments: g.segments, scopes: newScopes(g.opts.Variables), certain: true,
		Walk:    &Walk{Links: map[*store.Link]bool{}, rootFolders: map[string]bool{}, segments: g.segments},
		visited: map[visit]bool{}, dependent: map[*node][]link{}, bare: map[*node]*bareIndex{}, sets: map[*node]map[*variables]bool{},
		clipFiles: map[clipRequest][]*store.File{}, recorded: map[record]bool{},
	}
}

// Walk follows every dependency of the roots. Each of the further roots is walked too: in the scope of a layer
// that leads to it if there is one, since alone it might lack its variables or search paths.
func (g *Resolver) Walk(ctx context.Context, roots, further []*store.File) (*Walk, error) {
	w := g.newWalker()
	w.Edges = make([]Edge, 0, len(g.tree.Files))
	w.start(roots)
	for len(w.next) > 0 {
		if err := w.drain(ctx); err != nil {
			return nil, err
		}
		w.startFurther(further)
	}
	w.certain, w.next, w.doubtful = false, w.doubtful, nil
	if err := w.drain(ctx); err != nil {
		return nil, err
	}
	w.Faults = append(w.Faults, includeCycles(w.Edges)...)
	return w.Walk, nil
}

// Trail is a walk that goes on from more files, again and again, and takes every doubt for a need.
type Trail struct{ w *walker }

// NewTrail returns a Trail that has been nowhere.
func (g *Resolver) NewTrail() Trail {
	w := g.newWalker()
	w.thorough = true
	return Trail{w}
}

// Follow walks from those of the files that the trail has not met. The result's lists hold only what is new.
func (t Trail) Follow(ctx context.Context, files []*store.File) (*Walk, error) {
	w := t.w
	w.Walk = &Walk{marks: w.marks, Links: w.Links, rootFolders: map[string]bool{}, segments: w.segments}
	w.start(slices.DeleteFunc(slices.Clone(files), w.Needs))
	return w.Walk, w.drain(ctx)
}

func (w *walker) start(roots []*store.File) {
	for _, root := range roots {
		if w.marks.at(root).needed = true; root.Original != nil {
			w.marks.at(root.Original).needed = true
		}
		if n := w.node(routeTo(root)); n != nil {
			in := scope{rootFolder: path.Dir(root.Outermost().Name), variables: w.scopes.empty, shared: w.scopes}
			w.rootFolders[in.rootFolder], w.next = true, append(w.next, visit{node: n, scope: in})
		}
	}
}

func (w *walker) startFurther(further []*store.File) {
	further = slices.DeleteFunc(slices.Clone(further), w.Needs)
	left := make(map[*store.File]bool, len(further))
	for _, file := range further {
		left[file] = true
	}
	for _, v := range w.doubtful {
		if left[v.node.file] {
			w.marks.at(v.node.file).needed, w.next = true, append(w.next, v)
		}
	}
	if len(w.next) == 0 {
		w.start(further)
	}
}

func (w *walker) drain(ctx context.Context) error {
	for len(w.next) > 0 || len(w.withClips) > 0 {
		if err := w.load(ctx); err != nil {
			return err
		}
		w.opened = append(w.opened, make([]bool, len(w.nodes)-len(w.opened))...)
		level, step := w.next, w.visit
		if w.next = nil; len(level) == 0 {
			level, step, w.withClips = w.withClips, w.followClips, nil
		}
		for _, v := range level {
			if err := ctx.Err(); err != nil {
				return err
			}
			step(v)
		}
	}
	return nil
}

func (w *walker) visit(v visit) {
	n := v.node
	if !w.enter(&v) {
		return
	}
	if !w.opened[n.id] {
		w.opened[n.id] = true
		w.open(n)
		for i := range n.links {
			w.follow(v, n.links[i].ref, n.links[i].outcome, firstUse)
		}
	} else {
		for _, l := range w.dependentLinks(n) {
			w.follow(v, l.ref, l.outcome, knownUse)
		}
	}
	if n.deferred == nil {
		return
	}
	in := v.scope
	in.stack = nil
	for _, u := range slices.Concat(w.bareUses(n, v.rootFolder), n.scoped) {
		w.follow(v, u.ref, w.resolve(n.request(*u), &in), scopedUse)
	}
	if len(n.clips) > 0 {
		w.withClips = append(w.withClips, v)
	}
}

// enter narrows a visit's scope to what its node needs, and reports whether the node is new in that scope.
func (w *walker) enter(v *visit) bool {
	n := v.node
	if n.needs == 0 {
		return !w.opened[n.id]
	}
	if v.scope = v.reducedTo(n.needs); !v.sameStack {
		if v.stack = nil; n.needs&needsVariables != 0 {
			v.variables = w.scopes.enter(v.variables, n.content.Variables)
		}
	}
	// Only a usdz has any further use for sameStack: it hands it to its root layer.
	v.sameStack = v.sameStack && n.entries != nil
	if w.visited[*v] || !w.admit(*v) {
		return false
	}
	if w.visited[*v] = true; v.stack == nil && n.needs&needsStack != 0 {
		v.stack = &stack{head: n, in: v.scope}
	}
	return true
}

func (w *walker) dependentLinks(n *node) []link {
	links, known := w.dependent[n]
	if !known {
		links = slices.DeleteFunc(slices.Clone(n.links), func(l link) bool {
			return !slices.ContainsFunc(l.targets, func(t target) bool { return t.node != nil && t.node.needs != 0 })
		})
		w.dependent[n] = links
	}
	return links
}

// admit enforces MaxVariableSets.
func (w *walker) admit(v visit) bool {
	if v.node.needs&needsVariables == 0 {
		return true
	}
	if w.sets[v.node] == nil {
		w.sets[v.node] = map[*variables]bool{}
	}
	if sets := w.sets[v.node]; len(sets) < MaxVariableSets || sets[v.variables] {
		sets[v.variables] = true
		return true
	}
	if !w.overflowed {
		w.overflowed, w.Blind, w.Faults = true, append(w.Blind, v.node.file), append(w.Faults, &Fault{Kind: TooManySets, File: v.node.file})
	}
	return false
}

// open records what holds of a node in any scope.
func (w *walker) open(n *node) {
	if !w.certain {
		// A damaged file loads nothing for anyone, but a pointer will once it is pulled.
		if n.blind && n.faults[len(n.faults)-1].Kind == Pointer {
			w.Blind, w.Faults = append(w.Blind, n.file), append(w.Faults, n.faults[len(n.faults)-1])
		}
		return
	}
	w.Faults = append(w.Faults, n.faults...)
	switch {
	case n.blind:
		w.Blind = append(w.Blind, n.file)
	case n.entries != nil:
		w.Archives = append(w.Archives, n.entries)
	case n.format == format.USD:
		w.Layers = append(w.Layers, Layer{n.file, &n.content.Layer})
	}
	for i := range n.content.Mentions {
		w.Mentions = append(w.Mentions, Edge{From: n.file, Ref: &n.content.Mentions[i]})
	}
}

// novelty says how much of what a path gives is recorded already.
type novelty uint8

const (
	firstUse  novelty = iota // nothing
	knownUse                 // all
	scopedUse                // whatever other scopes gave too
)

func (w *walker) isNew(r record, known novelty) bool {
	if known != scopedUse {
		return known == firstUse
	}
	was := w.recorded[r]
	w.recorded[r] = true
	return !was
}

// follow passes a scope on to a path's targets, and records what is new.
func (w *walker) follow(from visit, ref *asset.Ref, result outcome, known novelty) {
	for _, t := range result.targets {
		edge := Edge{From: from.node.file, To: t.file, Ref: ref, Doubt: t.doubt, Maybe: t.doubt != Certain && !w.thorough || !w.certain}
		if w.isNew(record{Edge: edge}, known) {
			w.addEdge(edge)
		}
		if known == scopedUse {
			t.node = w.node(t.route)
		}
		if t.node == nil {
			continue
		}
		next := visit{t.node, from.scope, ref.Kind == asset.Sublayer || ref.Kind == ArchiveRoot && from.sameStack}
		if w.certain && edge.Maybe {
			w.doubtful = append(w.doubtful, next)
		} else {
			w.next = append(w.next, next)
		}
	}
	if result.remarks != nil {
		w.addRemarks(from.node, ref, result.remarks, known)
	}
}

func (w *walker) addEdge(edge Edge) {
	w.Edges = append(w.Edges, edge)
	if m := w.marks.at(edge.To); !edge.Maybe {
		m.needed = true
	} else if m.doubt == 0 {
		m.doubt = int32(len(w.Edges))
	}
}

func (w *walker) addAsides(n *node, ref *asset.Ref, a *asides, known novelty) {
	for _, u := range a.uses {
		if u.Maybe = u.Maybe || !w.certain; w.isNew(record{Edge{Ref: ref, Maybe: u.Maybe}, 0, u.Value, u.Folder + "\x00" + u.Base}, known) {
			w.Uses = append(w.Uses, u)
		}
	}
	if !w.certain || known == knownUse {
		return
	}
	for _, link := range a.via {
		w.Links[link] = true
	}
	if a.blind {
		w.Blind = append(w.Blind, n.file)
	}
	if a.search != nil && w.isNew(record{Edge: Edge{Ref: ref}, more: a.search.path}, known) {
		w.searches = append(w.searches, a.search)
	}
}

func (w *walker) addRemarks(n *node, ref *asset.Ref, r *remarks, known novelty) {
	if r.asides != nil {
		w.addAsides(n, ref, r.asides, known)
	}
	if !w.certain {
		return
	}
	for _, fault := range r.faults {
		key := record{Edge: Edge{From: n.file, Ref: ref}, kind: fault.Kind, path: fault.Path}
		if fault.Detail != nil {
			key.more = fault.Actual
		}
		if w.isNew(key, known) {
			w.Faults = append(w.Faults, fault)
		}
	}
}
