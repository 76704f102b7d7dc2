package resolve

import (
	"path"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// route is a file together with all that decides what its own paths mean, short of a scope.
type route struct {
	file *store.File
	// name is the path that the file was reached by; behind a link it is not the file's own.
	name string
	// includer is set for a file that takes places and a prefix from the one that names it.
	includer includer
	format   format.Format
	// container marks a usdz that is only opened for one of its entries.
	container bool
}

// routeTo reads file as its extension promises.
func routeTo(file *store.File) route {
	return route{file: file, name: file.Name, format: format.Of(file.Name)}
}

// node is a route, and what reading it gave.
type node struct {
	route
	id     int
	folder string
	// needs is what the node, or any node below it, takes from a scope.
	needs   needs
	parents []int32

	content format.Content // less its Refs
	links   []link
	entries *store.Tree
	faults  []*Fault
	// blind is set when the file may name others that could not be seen.
	blind bool
	*deferred
}

// deferred holds the paths that only a scope can resolve. Most files have none.
type deferred struct {
	// bare holds the search paths that may lie beside the root layer; scoped holds expressions, and paths to folders.
	bare, scoped []*use
	clips        []clipSet
}

func newNode(r route, id int) *node { return &node{route: r, id: id, folder: path.Dir(r.name)} }

func (n *node) defers() *deferred {
	if n.deferred == nil {
		n.deferred = &deferred{}
	}
	return n.deferred
}

// use is a path, how often the file holds it, and its place among the file's paths.
type use struct {
	ref          *asset.Ref
	count, order int32
}

// link is a use, resolved.
type link struct {
	use
	outcome
}

// outcome is what a path resolves to.
type outcome struct {
	targets  []target
	*remarks // nil for most paths
}

type target struct {
	route
	node *node
	// doubt is set when the path only might name the file.
	doubt Doubt
}

type remarks struct {
	faults  []*Fault
	*asides // nil for most faults too
}

type asides struct {
	via []*store.Link
	// search is set when a place after the one that held the file went untried.
	search *search
	uses   []Use
	blind  bool
}

func (o *outcome) remark() *remarks {
	if o.remarks == nil {
		o.remarks = &remarks{}
	}
	return o.remarks
}

func (o *outcome) aside() *asides {
	if o.remark().asides == nil {
		o.asides = &asides{}
	}
	return o.asides
}

func (o *outcome) merge(other outcome) {
	if o.targets = append(o.targets, other.targets...); other.remarks == nil {
		return
	}
	if o.remark().faults = append(o.remark().faults, other.faults...); other.asides != nil {
		a := o.aside()
		a.via, a.uses, a.blind = append(a.via, other.via...), append(a.uses, other.uses...), a.blind || other.blind
	}
}
