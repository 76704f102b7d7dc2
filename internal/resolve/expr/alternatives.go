package expr

import (
	"slices"
	"strings"
)

// Wildcard stands for a variable's value in what Alternatives returns. No path can hold it.
const Wildcard = "\x00"

// Alternatives returns, sorted, the non-empty strings that e could give under other values than vars: both
// branches of each if() and each item for at(), with Wildcard for each variable. A variable that holds an
// expression also gives that one's alternatives. One that holds a string also gives that string where Wildcard
// would not match it: it has a slash, or no literal text stands beside it.
func (e *Expression) Alternatives(vars map[string]any) []string {
	if e.root == nil {
		return nil
	}
	x := explorer{scope{vars: vars}}
	found := slices.DeleteFunc(x.strings(e.root), func(text string) bool { return text == "" })
	slices.Sort(found)
	return slices.Compact(found)
}

// explorer follows every branch. Once its work is spent it opens no more variables, and they give Wildcard alone.
type explorer struct{ scope }

// strings returns the strings that n could be.
func (x *explorer) strings(n *node) []string {
	x.work++
	switch {
	case n.Variable != nil:
		return x.variable(string(*n.Variable), true)
	case n.String != nil:
		return x.substitute(n.String.parts)
	case n.Call != nil && n.Call.Name == "if":
		return x.union(n.Call.Args[1:], x.strings)
	case n.Call != nil && n.Call.Name == "at":
		return x.items(n.Call.Args[0])
	}
	return nil
}

// items returns the strings that indexing n could give.
func (x *explorer) items(n *node) []string {
	x.work++
	switch {
	case n.List != nil:
		return x.union(n.List.Items, x.strings)
	case n.Call != nil && n.Call.Name == "if":
		return x.union(n.Call.Args[1:], x.items)
	case n.Variable != nil:
		name := string(*n.Variable)
		found := x.expand(name, x.items)
		if items, ok := x.vars[name].([]string); ok && x.work <= MaxWork {
			found = append(found, items[:min(len(items), MaxAlternatives-1)]...)
			x.work += len(found)
		}
		return found
	}
	return []string{Wildcard} // one character of a string
}

func (x *explorer) union(nodes []*node, explore func(*node) []string) []string {
	var all []string
	for _, n := range nodes {
		found := explore(n)
		all = append(all, found[:min(len(found), MaxAlternatives-len(all))]...)
	}
	x.work += len(all) / itemsPerStep
	return all
}

func (x *explorer) variable(name string, standsAlone bool) []string {
	found := x.expand(name, x.strings)
	if text, ok := x.vars[name].(string); ok && !IsExpression(text) && x.spend(len(text)/itemsPerStep) == nil {
		if standsAlone || strings.ContainsAny(text, `/\`) {
			found = append(found, text)
		}
	}
	return found
}

// expand returns Wildcard, and then what explore finds in the expression that a variable holds.
func (x *explorer) expand(name string, explore func(*node) []string) []string {
	found := []string{Wildcard}
	text, _ := x.vars[name].(string)
	if !IsExpression(text) {
		return found
	}
	root, err := x.enter(name, text)
	if err != nil {
		return found
	}
	defer x.leave()
	inner := explore(root)
	return append(found, inner[:min(len(inner), MaxAlternatives-1)]...)
}

func (x *explorer) substitute(parts []part) []string {
	allVariables := !slices.ContainsFunc(parts, func(p part) bool { return !p.isVariable })
	choices := make([][]string, len(parts))
	count, longest := 1, 0
	for i, p := range parts {
		choices[i] = []string{p.text}
		if p.isVariable {
			choices[i] = x.variable(p.text, allVariables)
		}
		// Where the combinations grow too many, the most general choice, which is the first, stands for the rest.
		more, longer := count*len(choices[i]), longest+1+len(slices.MaxFunc(choices[i], byLength))
		if more > MaxAlternatives || x.work+more*longer/itemsPerStep > MaxWork {
			choices[i] = choices[i][:1]
			more, longer = count, longest+1+len(choices[i][0])
		}
		count, longest = more, longer
	}
	x.work += len(parts) + count*longest/itemsPerStep
	return combinations(choices, count)
}

func byLength(a, b string) int { return len(a) - len(b) }

func combinations(choices [][]string, count int) []string {
	all := make([]string, count)
	for i := range all {
		var text strings.Builder
		rest := i
		for _, options := range choices {
			text.WriteString(options[rest%len(options)])
			rest /= len(options)
		}
		all[i] = text.String()
	}
	return all
}
