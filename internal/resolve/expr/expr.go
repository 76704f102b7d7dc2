// Package expr evaluates OpenUSD's variable expressions: asset paths in backticks, such as
//
//	`if(${HIGH}, "./${LOOK}_4k.png", "./flat.png")`
//
// A value is a string, a bool, an int64, a list of one of those, or None. A variable may hold another expression.
// Results are OpenUSD's, but for one case: it leaves an undefined ${NAME} standing in a string, and we call that
// an error, since no file has such a name.
package expr

import (
	"fmt"

	"github.com/usdreach/usdreach/asset"
)

const (
	// MaxLength bounds an expression's text. Real ones are a line long.
	MaxLength = 64 << 10
	// MaxDepth bounds calls inside calls, and variables that name variables. A chain of if() has one level a case.
	MaxDepth = 250
	// MaxWork bounds one evaluation, which variables that each name the next twice would make exponential.
	// A unit is about one value visited or one byte built; real expressions take a few hundred.
	MaxWork = 1 << 20
	// MaxPatternLength bounds a pattern of matches_regex(), whose translation can take quadratic time.
	MaxPatternLength = 4 << 10
	// MaxAlternatives bounds what Alternatives returns.
	MaxAlternatives = 10_000
)

// Expression is a parsed expression. It is safe for concurrent use.
type Expression struct{ root *node }

// UndefinedError says that evaluation reached a variable that has no value.
type UndefinedError struct{ Name string }

func (e *UndefinedError) Error() string { return "variable " + e.Name + " has no value" }

// IsExpression reports whether OpenUSD takes text for an expression, valid or not.
func IsExpression(text string) bool {
	return len(text) > 2 && text[0] == '`' && text[len(text)-1] == '`'
}

// Parse reads an expression, backticks included. Its errors are of type *asset.Error, with positions inside text.
// The result is never nil: after an error it fails to evaluate and has no alternatives.
func Parse(text string) (*Expression, error) {
	root, err := parse(text)
	return &Expression{root: root}, err
}

// Eval returns a string, bool, int64, []string, []bool, []int64, an empty []any for [], or nil for None.
// Its errors are of type *UndefinedError or *asset.Error.
func (e *Expression) Eval(vars map[string]any) (any, error) {
	if e.root == nil {
		return nil, invalid("the expression is not valid")
	}
	ev := evaluator{scope: scope{vars: vars}}
	value, err := ev.eval(e.root)
	switch {
	case ev.leftStanding != "" && !asset.IsLimit(err):
		return nil, &UndefinedError{Name: ev.leftStanding}
	case err != nil:
		return nil, err
	}
	return value, nil
}

func invalid(format string, args ...any) error {
	return &asset.Error{Message: fmt.Sprintf(format, args...)}
}

func pastLimit(format string, args ...any) error {
	return &asset.Error{Limit: true, Message: fmt.Sprintf(format, args...)}
}
