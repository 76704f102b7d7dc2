package expr

import "strings"

type evaluator struct {
	scope
	// leftStanding is the first undefined variable met in a string. Evaluation goes on as OpenUSD's does,
	// because the string's type still counts in a branch that is not taken.
	leftStanding string
}

func (ev *evaluator) eval(n *node) (any, error) {
	if err := ev.spend(1); err != nil {
		return nil, err
	}
	switch {
	case n.Variable != nil:
		return ev.variable(string(*n.Variable))
	case n.String != nil:
		return ev.substitute(n.String.parts)
	case n.Call != nil:
		return ev.call(n.Call)
	case n.List != nil:
		items, err := ev.evalAll(n.List.Items)
		if err != nil {
			return nil, err
		}
		return makeList(items)
	}
	return n.Constant.value, nil
}

func (ev *evaluator) evalAll(nodes []*node) ([]any, error) {
	values := make([]any, 0, min(len(nodes), 8))
	for _, n := range nodes {
		value, err := ev.eval(n)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (ev *evaluator) variable(name string) (any, error) {
	value, defined := ev.vars[name]
	if !defined {
		return nil, &UndefinedError{Name: name}
	}
	if typeName(value) == "" {
		return nil, invalid("variable %.80s has a type that expressions cannot use", name)
	}
	text, _ := value.(string)
	if !IsExpression(text) {
		return value, nil
	}
	root, err := ev.enter(name, text)
	if err != nil {
		return nil, err
	}
	defer ev.leave()
	return ev.eval(root)
}

func (ev *evaluator) substitute(parts []part) (any, error) {
	var out strings.Builder
	for _, p := range parts {
		text, err := ev.partText(p)
		if err != nil {
			return nil, err
		}
		if err := ev.spend(1 + len(text)); err != nil {
			return nil, err
		}
		out.WriteString(text)
	}
	return out.String(), nil
}

func (ev *evaluator) partText(p part) (string, error) {
	if !p.isVariable {
		return p.text, nil
	}
	if _, defined := ev.vars[p.text]; !defined {
		if ev.leftStanding == "" {
			ev.leftStanding = p.text
		}
		return "${" + p.text + "}", nil
	}
	value, err := ev.variable(p.text)
	text, isString := value.(string)
	if err == nil && !isString && value != nil {
		err = invalid("variable %.80s is %s, and only a string can stand in a string", p.text, typeName(value))
	}
	return text, err
}
