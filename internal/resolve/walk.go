package resolve

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Walk is all that some roots lead to.
type Walk struct {
	// Needed holds the roots and what they certainly need.
	Needed map[*store.File]bool
	// Doubted holds, for each further file that might be needed, the first edge that says so.
	Doubted map[*store.File]Edge
	// Edges is in the order of a breadth-first walk.
	Edges []Edge
	// Archives holds the trees of the needed usdz files.
	Archives []*store.Tree
	// Links holds the symbolic links that needed paths run through.
	Links map[*store.Link]bool
	// Mentions holds, by BaseKey, the first string in a needed layer that ends in a file's name.
	Mentions map[string]Edge
	// Missing holds the paths that name nothing in the package. Their To is nil.
	Missing []Missing
	// Findings holds the faults of the needed files.
	Findings []rule.Finding
	// Blind is a file whose dependencies could not be seen, so that no file may be called unreachable.
	Blind *store.File
}

// Edge says that one file names another.
type Edge struct {
	From, To *store.File
	Ref      *asset.Ref
	Doubt    Doubt
	// Maybe is set when the edge is doubtful, or From is.
	Maybe bool
}

// Missing is a path that names nothing in the package.
type Missing struct {
	Edge
	// Wanted is the file path, with slashes.
	Wanted string
	// Likely is the file that Suggest takes it to mean, if any.
	Likely *store.File
	// finding indexes Walk.Findings.
	finding int
	folder  string
}

// visit is a node in a scope.
type visit struct {
	node *node
	scope
	// sameStack is set for a sublayer, whose own variables do not count.
	sameStack bool
}

type walker struct {
	*Graph
	*Walk
	scopes  *scopes
	visited map[visit]bool
	// opened holds the nodes whose unscoped links are recorded.
	opened      map[*node]bool
	sets        map[*node]map[*variables]bool
	reported    map[rule.Finding]bool
	scopedEdges map[Edge]bool
	// certain is set while all that is visited is needed.
	certain, overflowed bool
	next, doubtful      []visit
}

// Walk follows every dependency of the roots. Each of the further roots is walked too: in the scope of a layer
// that leads to it if there is one, since alone it might lack its variables or search paths.
func (g *Graph) Walk(ctx context.Context, roots, further []*store.File) (*Walk, error) {
	w := &walker{
		Graph: g, scopes: newScopes(g.opts.Variables), certain: true,
		Walk: &Walk{
			Needed: make(map[*store.File]bool, len(g.tree.Files)), Doubted: map[*store.File]Edge{},
			Edges: make([]Edge, 0, len(g.tree.Files)),
			Links: map[*store.Link]bool{}, Mentions: map[string]Edge{},
		},
		visited: map[visit]bool{}, opened: map[*node]bool{}, sets: map[*node]map[*variables]bool{},
		reported: map[rule.Finding]bool{}, scopedEdges: map[Edge]bool{},
	}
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
	for file := range w.Doubted {
		if w.Needed[file] {
			delete(w.Doubted, file)
		}
	}
	w.reportIncludeCycles()
	return w.Walk, nil
}

func (w *walker) start(roots []*store.File) {
	for _, root := range roots {
		w.Needed[root] = true
		if root.Original != nil {
			w.Needed[root.Original] = true
		}
		in := scope{rootFolder: path.Dir(root.Name), variables: w.scopes.empty, shared: w.scopes}
		w.next = append(w.next, visit{node: w.node(routeTo(root)), scope: in})
	}
}

func (w *walker) startFurther(further []*store.File) {
	left := map[*store.File]bool{}
	var inOrder []*store.File
	for _, file := range further {
		if !w.Needed[file] {
			left[file], inOrder = true, append(inOrder, file)
		}
	}
	for _, a := range w.doubtful {
		if left[a.node.file] {
			w.Needed[a.node.file], w.next = true, append(w.next, a)
		}
	}
	if len(w.next) == 0 {
		w.start(inOrder)
	}
}

func (w *walker) drain(ctx context.Context) error {
	for len(w.next) > 0 {
		if err := w.load(ctx); err != nil {
			return err
		}
		level := w.next
		w.next = nil
		for _, a := range level {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.visit(a)
		}
	}
	return nil
}

func (w *walker) visit(a visit) {
	n := a.node
	if n.body == nil {
		return
	}
	a.scope = a.reducedTo(n.needs)
	if !a.sameStack && n.needs&needsVariables != 0 {
		a.variables = w.scopes.enter(a.variables, n.variables)
	}
	// Only a usdz has any further use for sameStack: it hands it to its root layer.
	a.sameStack = a.sameStack && n.entries != nil
	if w.visited[a] || !w.admit(a) {
		return
	}
	w.visited[a] = true
	opened := w.opened[n]
	if !opened {
		w.opened[n] = true
		w.open(n)
	}
	for i := range n.links {
		w.follow(a, &n.links[i].use, n.links[i].outcome, !opened)
	}
	for i := range n.scoped {
		result, _ := w.resolve(n, &n.scoped[i].ref, &a.scope)
		w.follow(a, &n.scoped[i], result, true)
	}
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
		w.overflowed, w.Blind = true, v.node.file
		w.report(rule.Finding{
			Rule: rule.LimitExceeded, File: v.node.file.Path, Hint: "Set fewer expression variables on the layers that lead to it.",
			Message: fmt.Sprintf("is reached with more than %d sets of expression variables", MaxVariableSets),
		})
	}
	return false
}

// open records what holds of a node in any scope.
func (w *walker) open(n *node) {
	if !w.certain {
		// A damaged file loads nothing for anyone, but a pointer will once it is pulled.
		if n.blind && n.faults[len(n.faults)-1].Rule == rule.LFSPointer {
			w.Blind = n.file
			w.report(rule.Pointer(n.file.Path))
		}
		return
	}
	for _, fault := range n.faults {
		w.report(fault)
	}
	w.reserve(n)
	if n.blind && w.Blind == nil {
		w.Blind = n.file
	}
	if n.entries != nil {
		w.Archives = append(w.Archives, n.entries)
	}
	for i, mention := range n.mentions {
		if key := BaseKey(mention.Path); w.Mentions[key].From == nil {
			w.Mentions[key] = Edge{From: n.file, Ref: &n.mentions[i]}
		}
	}
}

// reserve makes room at once for a node's faults, which may be very many.
func (w *walker) reserve(n *node) {
	faulty := 0
	for i := range n.links {
		if n.links[i].remarks != nil {
			faulty++
		}
	}
	w.Findings, w.Missing = slices.Grow(w.Findings, faulty), slices.Grow(w.Missing, faulty)
}

// follow passes a scope on to a use's targets. With record, it also notes the edges and faults.
func (w *walker) follow(from visit, u *use, result outcome, record bool) {
	for _, t := range result.targets {
		edge := Edge{From: from.node.file, To: t.file, Ref: &u.ref, Doubt: t.doubt, Maybe: t.doubt != Certain || !w.certain}
		if record {
			w.addEdge(edge, t.node == nil)
		}
		if t.node == nil {
			t.node = w.node(t.route)
		} else if t.node.body == nil {
			continue
		}
		next := visit{t.node, from.scope, u.ref.Kind == asset.Sublayer || u.ref.Kind == ArchiveRoot && from.sameStack}
		if w.certain && edge.Maybe {
			w.doubtful = append(w.doubtful, next)
		} else {
			w.next = append(w.next, next)
		}
	}
	if record && w.certain && result.remarks != nil {
		w.addRemarks(from.node, u, result.remarks)
	}
}

func (w *walker) addEdge(edge Edge, scoped bool) {
	if scoped {
		if w.scopedEdges[edge] {
			return
		}
		w.scopedEdges[edge] = true
	}
	if !edge.Maybe {
		w.Needed[edge.To] = true
	} else if _, known := w.Doubted[edge.To]; !known {
		w.Doubted[edge.To] = edge
	}
	w.Edges = append(w.Edges, edge)
}

func (w *walker) addRemarks(n *node, u *use, r *remarks) {
	for _, link := range r.via {
		w.Links[link] = true
	}
	if r.blind && w.Blind == nil {
		w.Blind = n.file
	}
	for _, fault := range r.faults {
		fault.File, fault.Line, fault.Column, fault.Site, fault.Target = n.file.Path, u.ref.Line, u.ref.Column, u.ref.Site, u.ref.Path
		if u.count > 1 {
			fault.Count = u.count
		}
		if w.report(fault) && r.wanted != "" {
			w.Missing = append(w.Missing, Missing{Edge{From: n.file, Ref: &u.ref}, r.wanted, nil, len(w.Findings) - 1, n.folder()})
		}
	}
}

// report adds a finding unless another route or scope gave it already.
func (w *walker) report(f rule.Finding) bool {
	if w.reported[f] {
		return false
	}
	w.reported[f], w.Findings = true, append(w.Findings, f)
	return true
}
