package expr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// itemsPerStep is how many bytes or list items a function may search for one unit of work.
const itemsPerStep = 16

func (ev *evaluator) call(c *call) (any, error) {
	switch c.Name {
	case "if":
		return ev.choose(c.Args)
	case "and", "or":
		return ev.combine(c)
	}
	args, err := ev.evalAll(c.Args)
	if err != nil {
		return nil, err
	}
	size, _ := length(args[0])
	if err := ev.spend(size / itemsPerStep); err != nil {
		return nil, err
	}
	switch c.Name {
	case "not":
		truth, err := boolean(c.Name, args[0])
		return !truth, err
	case "len":
		if _, ok := length(args[0]); !ok {
			return nil, invalid("len needs a string or a list, not %s", typeName(args[0]))
		}
		return int64(size), nil
	case "defined":
		return ev.defined(args)
	case "contains":
		return contains(args[0], args[1])
	case "at":
		return at(args[0], args[1])
	case "matches_regex":
		return ev.matches(args[0], args[1])
	}
	return compare(c.Name, args[0], args[1])
}

func boolean(function string, value any) (bool, error) {
	truth, ok := value.(bool)
	if !ok {
		return false, invalid("%s needs a boolean, not %s", function, typeName(value))
	}
	return truth, nil
}

func (ev *evaluator) condition(function string, n *node) (bool, error) {
	value, err := ev.eval(n)
	if err != nil {
		return false, err
	}
	return boolean(function, value)
}

// choose is if(). The branch not taken may fail, but if it has a value, the types must agree.
func (ev *evaluator) choose(args []*node) (any, error) {
	truth, err := ev.condition("if", args[0])
	switch {
	case err != nil, len(args) == 2 && !truth:
		return nil, err
	case len(args) == 2:
		return ev.eval(args[1])
	}
	taken, spare := args[1], args[2]
	if !truth {
		taken, spare = spare, taken
	}
	value, err := ev.eval(taken)
	if err != nil {
		return nil, err
	}
	leftStanding := ev.leftStanding
	other, err := ev.eval(spare)
	ev.leftStanding = leftStanding
	switch {
	case asset.IsLimit(err):
		return nil, err
	case err == nil && value != nil && other != nil && typeName(value) != typeName(other):
		return nil, invalid("one branch of if is %s and the other %s", typeName(value), typeName(other))
	}
	return value, nil
}

// combine is and() and or(), which stop at the first argument that settles them.
func (ev *evaluator) combine(c *call) (any, error) {
	settling := c.Name == "or"
	for _, arg := range c.Args {
		if truth, err := ev.condition(c.Name, arg); err != nil || truth == settling {
			return settling, err
		}
	}
	return !settling, nil
}

func (ev *evaluator) defined(names []any) (any, error) {
	all := true
	for _, value := range names {
		name, ok := value.(string)
		if !ok {
			return nil, invalid("defined needs strings, not %s", typeName(value))
		}
		_, defined := ev.vars[name]
		all = all && defined
	}
	return all, nil
}

func contains(whole, item any) (any, error) {
	switch item := item.(type) {
	case string:
		if text, ok := whole.(string); ok {
			return strings.Contains(text, item), nil
		}
		if items, ok := whole.([]string); ok {
			return slices.Contains(items, item), nil
		}
	case bool:
		if items, ok := whole.([]bool); ok {
			return slices.Contains(items, item), nil
		}
	case int64:
		if items, ok := whole.([]int64); ok {
			return slices.Contains(items, item), nil
		}
	}
	if isEmptyList(whole) {
		return false, nil
	}
	return nil, invalid("contains cannot look for %s in %s", typeName(item), typeName(whole))
}

func at(whole, index any) (any, error) {
	size, hasItems := length(whole)
	i, isInteger := index.(int64)
	if !hasItems || !isInteger {
		return nil, invalid("at cannot index %s with %s", typeName(whole), typeName(index))
	}
	if i < 0 {
		i += int64(size)
	}
	if 0 <= i && i < int64(size) {
		switch items := whole.(type) {
		case string:
			return items[i : i+1], nil
		case []string:
			return items[i], nil
		case []bool:
			return items[i], nil
		case []int64:
			return items[i], nil
		}
	}
	return nil, invalid("at: index %d is out of range for length %d", index, size)
}

func compare(function string, x, y any) (any, error) {
	order, ok := ordering(x, y)
	if x == nil && y == nil {
		ok = function == "eq" || function == "neq"
	}
	if !ok {
		return nil, invalid("%s cannot compare %s with %s", function, typeName(x), typeName(y))
	}
	switch function {
	case "eq":
		return order == 0, nil
	case "neq":
		return order != 0, nil
	case "lt":
		return order < 0, nil
	case "leq":
		return order <= 0, nil
	case "gt":
		return order > 0, nil
	}
	return order >= 0, nil
}

func ordering(x, y any) (order int, ok bool) {
	switch x := x.(type) {
	case string:
		y, ok := y.(string)
		return cmp.Compare(x, y), ok
	case int64:
		y, ok := y.(int64)
		return cmp.Compare(x, y), ok
	case bool:
		y, ok := y.(bool)
		return cmp.Compare(rank(x), rank(y)), ok
	}
	return 0, false
}

func rank(truth bool) int {
	if truth {
		return 1
	}
	return 0
}
