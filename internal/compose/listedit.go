package compose

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/store"
)

// item is an entry of a list, as OpenUSD tells it from others. A selection is known by its set alone.
type item struct {
	kind          asset.Kind
	tree          *store.Tree
	path, target  string
	offset, scale float64
}

// identity returns what the arc surely equals, and what it may equal under other spellings or values.
func (a *arc) identity() (exact, loose item) {
	exact = item{kind: a.Kind, path: a.Path, target: a.Target, offset: a.Offset, scale: a.Scale}
	switch {
	case a.Kind == asset.Selection:
		exact.target = ""
		return exact, exact
	case a.Kind == asset.VariantSet, a.Path == "":
		return exact, item{kind: a.Kind, path: a.Path, target: a.Target}
	case isExpression(a.Path):
		return exact, item{kind: a.Kind, path: "`", target: a.Target}
	}
	exact.tree, exact.path = a.in.file.Tree, path.Join(path.Dir(a.in.file.Name), a.Path)
	if !strings.HasPrefix(a.Path, ".") { // a search path may lead elsewhere
		exact.path += "\x00"
	}
	return exact, item{kind: a.Kind, path: a.Path[strings.LastIndexAny(a.Path, `/\`)+1:], target: a.Target}
}

// selects reports whether a selection surely names a variant. An expression may have no value.
func (a *arc) selects() bool { return a.Target != "" && !isExpression(a.Target) }

func isExpression(text string) bool { return strings.HasPrefix(text, "`") }

// inForce takes one spec's statements, the strongest first, and returns those that may add to its lists. An item that
// several layers give is the strongest one's.
func inForce(statements []*arc) []*arc {
	addsNothing := func(a *arc) bool { return a.Edit >= asset.Delete }
	if len(statements) == 1 && !addsNothing(statements[0]) {
		return statements
	}
	if statements[0].rank == statements[len(statements)-1].rank {
		return slices.DeleteFunc(statements, addsNothing)
	}
	var kept []*arc
	replaced, settled, touched := map[asset.Kind]bool{}, map[item]bool{}, map[item]bool{}
	for len(statements) > 0 {
		end := 1
		for end < len(statements) && statements[end].rank == statements[0].rank {
			end++
		}
		for _, a := range statements[:end] {
			if exact, loose := a.identity(); !addsNothing(a) && !replaced[a.Kind] && !settled[exact] {
				anyPath := item{kind: a.Kind, path: "*", target: a.Target}
				a.doubtful = a.doubtful || touched[loose] || touched[item{kind: a.Kind, path: "`", target: a.Target}] ||
					isExpression(a.Path) && touched[anyPath]
				kept = append(kept, a)
			}
		}
		for _, a := range statements[:end] {
			exact, loose := a.identity()
			if a.Edit == asset.Delete || a.Edit == asset.Reorder {
				touched[loose], touched[item{kind: a.Kind, path: "*", target: a.Target}] = true, true
			}
			if a.Kind == asset.Selection {
				settled[exact] = settled[exact] || a.selects()
				continue
			}
			settled[exact] = settled[exact] || a.Edit != asset.Reorder
			replaced[a.Kind] = replaced[a.Kind] || a.Edit == asset.Explicit || a.Edit == asset.Clear
		}
		statements = statements[end:]
	}
	return kept
}
