package expr

import "math"

// check applies the rules of syntax that the grammar leaves out, for the sake of clear messages.
func (n *node) check() error {
	var children []*node
	switch {
	case n.Constant != nil && n.Constant.overflows:
		return errorAt(n.Pos, "the integer does not fit 64 bits")
	case n.String != nil && n.String.badVariable:
		return errorAt(n.Pos, "${ must be followed by a variable's name and }")
	case n.Call != nil:
		least, most := arity(n.Call.Name)
		children = n.Call.Args
		if most == 0 {
			return errorAt(n.Pos, "unknown function %.40s", n.Call.Name)
		}
		if len(children) < least || len(children) > most {
			return errorAt(n.Pos, "wrong number of arguments for %s: %d", n.Call.Name, len(children))
		}
	case n.List != nil:
		children = n.List.Items
	}
	for _, child := range children {
		if n.List != nil && child.List != nil {
			return errorAt(child.Pos, "a list cannot hold a list")
		}
		if err := child.check(); err != nil {
			return err
		}
	}
	return nil
}

// arity returns how many arguments a function takes, or zeros if there is no such function.
func arity(function string) (least, most int) {
	switch function {
	case "not", "len":
		return 1, 1
	case "eq", "neq", "lt", "leq", "gt", "geq", "contains", "at", "matches_regex":
		return 2, 2
	case "if":
		return 2, 3
	case "defined":
		return 1, math.MaxInt
	case "and", "or":
		return 2, math.MaxInt
	}
	return 0, 0
}
