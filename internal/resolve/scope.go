package resolve

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/store"
)

// MaxVariableSets bounds the sets of values that one layer is walked under. References that each add a
// variable double them at every level.
const MaxVariableSets = 1024

// needs says which parts of a scope matter. Dropping the others lets most files be walked once.
type needs uint8

const (
	needsRoot needs = 1 << iota
	needsVariables
	needsStack
)

func (n *node) ownNeeds() (wanted needs) {
	if n.deferred == nil {
		return 0
	}
	add := func(uses []*use) {
		for _, u := range uses {
			if expr.IsExpression(u.ref.Path) {
				wanted |= needsVariables
			}
			if u.ref.Kind == asset.Sublayer { // it may lead to clips
				wanted |= needsStack
			}
		}
	}
	add(n.bare)
	add(n.scoped)
	for _, set := range n.clips {
		wanted |= needsStack
		add(slices.Concat(set.list, set.template, set.manifest))
	}
	return wanted | needsRoot
}

// scope is how a file was reached.
type scope struct {
	rootFolder string
	variables  *variables
	stack      *stack
	shared     *scopes
}

func (s scope) reducedTo(wanted needs) scope {
	if wanted&needsRoot == 0 {
		s.rootFolder = ""
	}
	if wanted&needsVariables == 0 {
		s.variables = s.shared.empty
	}
	if wanted&needsStack == 0 {
		s.stack = nil
	}
	return s
}

// variables is one set of values. Equal sets are the same pointer.
type variables struct {
	authored map[string]any
	// readings holds the authored values with the user's laid over them. The user's are text, which may
	// stand for a truth value or a number, so there may be several readings, the plainest first.
	readings []map[string]any
}

// scopes is what the scopes of one walk share.
type scopes struct {
	given   map[string]string
	empty   *variables
	sets    map[string]*variables
	doubted map[doubtKey]bool
	listed  map[folderKey]bool
}

type doubtKey struct {
	tree *store.Tree
	path string
	kind asset.Kind
	scope
}

func newScopes(given map[string]string) *scopes {
	s := &scopes{given: given, sets: map[string]*variables{}, doubted: map[doubtKey]bool{}, listed: map[folderKey]bool{}}
	s.empty = s.intern(map[string]any{})
	return s
}

// enter returns the values of a new layer stack: its root layer's own, unless the referring stack has them.
func (s *scopes) enter(referring *variables, own map[string]any) *variables {
	merged := maps.Clone(own)
	if len(merged) == 0 {
		return referring
	}
	maps.Copy(merged, referring.authored)
	return s.intern(merged)
}

func (s *scopes) intern(authored map[string]any) *variables {
	key := fmt.Sprintf("%#v", authored) // fmt sorts a map's keys
	if s.sets[key] == nil {
		s.sets[key] = &variables{authored: authored, readings: s.readingsOver(authored)}
	}
	return s.sets[key]
}

func (s *scopes) readingsOver(authored map[string]any) []map[string]any {
	if len(s.given) == 0 {
		return []map[string]any{authored}
	}
	var readings []map[string]any
	for _, guess := range []struct{ truths, numbers bool }{{}, {truths: true}, {true, true}} {
		reading := maps.Clone(authored)
		for name, text := range s.given {
			_, isTruth := authored[name].(bool)
			_, isNumber := authored[name].(int64)
			_, declared := authored[name]
			reading[name] = typed(text, isTruth || guess.truths && !declared, isNumber || guess.numbers && !declared)
		}
		readings = append(readings, reading)
	}
	return readings
}

func typed(text string, mayBeTruth, mayBeNumber bool) any {
	if lower := strings.ToLower(text); mayBeTruth && (lower == "true" || lower == "false") {
		return lower == "true"
	}
	if number, err := strconv.ParseInt(text, 10, 64); mayBeNumber && err == nil {
		return number
	}
	return text
}

// firstToDoubt keeps many layers that share one wide pattern from each listing all its files.
func (s *scope) firstToDoubt(r request) bool {
	key := doubtKey{r.from.file.Tree, r.from.folder + "\x01" + r.written, r.ref.Kind, *s}
	if isAnchored(r.written) {
		key.path = path.Join(r.from.folder, r.written)
	}
	first := !s.shared.doubted[key]
	s.shared.doubted[key] = true
	return first
}

type folderKey struct {
	place
	scope
}

// firstToList does the same for a folder that many layers name.
func (s *scope) firstToList(folder place) bool {
	key := folderKey{folder, *s}
	first := !s.shared.listed[key]
	s.shared.listed[key] = true
	return first
}
