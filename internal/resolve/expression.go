package resolve

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/rule"
)

// resolveExpression resolves what a path in backticks gives in a scope, and doubts what other values would give.
func (g *Graph) resolveExpression(r request, in *scope) (o outcome) {
	parsed, err := g.parse(r.written)
	alternatives := guessAlternatives
	if err == nil {
		alternatives = func(string) []string { return parsed.Alternatives(in.variables.readings[0]) }
		var value string
		if value, err = evaluate(parsed, in.variables); value != "" {
			actual := r
			actual.shown, actual.written = value+" (from "+r.shown+")", value
			o, _ = g.resolvePath(actual, in)
		}
	}
	if err != nil {
		reportExpression(&o, r.shown, err)
	}
	for _, other := range alternatives(r.written) {
		if strings.Trim(other, expr.Wildcard+"/") == "" {
			continue // a path that is all variable names no others
		}
		r.written, r.doubt = other, OtherValues
		if in.firstToDoubt(r) {
			possible, _ := g.resolvePath(r, in)
			o.targets = append(o.targets, possible.targets...)
		}
	}
	return o
}

type parsedExpression struct {
	*expr.Expression
	err error
}

func (g *Graph) parse(text string) (*expr.Expression, error) {
	p, ok := g.expressions[text]
	if !ok {
		p.Expression, p.err = expr.Parse(text)
		g.expressions[text] = p
	}
	return p.Expression, p.err
}

// evaluate returns the path of the first reading of the variables that gives one, or the first error.
func evaluate(e *expr.Expression, in *variables) (string, error) {
	var first error
	for _, reading := range in.readings {
		value, err := e.Eval(reading)
		if text, isText := value.(string); err == nil && (isText || value == nil) {
			return text, nil
		}
		if err == nil {
			err = errors.New("it gives a number, a truth value or a list, not a path")
		}
		if first == nil {
			first = err
		}
	}
	return "", first
}

func reportExpression(o *outcome, shown string, err error) {
	var undefined *expr.UndefinedError
	var malformed *asset.Error
	switch {
	case errors.As(err, &undefined):
		o.report(rule.ExpressionUnresolved, shown+" uses "+undefined.Name+", which has no value",
			"Set it in expressionVariables on the root layer, or for this run with --var "+undefined.Name+"=VALUE.")
	case errors.As(err, &malformed) && malformed.Limit:
		o.report(rule.LimitExceeded, "an expression cannot be evaluated: "+malformed.Message, "Simplify it.")
		o.blind = true
	case malformed != nil:
		o.report(rule.ExpressionUnresolved, shown+" cannot be evaluated: "+malformed.Message, "Correct the expression.")
	default:
		o.report(rule.ExpressionUnresolved, shown+" cannot be evaluated: "+err.Error(), "Correct the expression.")
	}
}

var substitutions = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\$\{\w*\}?`) })

// guessAlternatives takes each quoted run of an expression that does not parse for a path that was meant.
func guessAlternatives(text string) []string {
	runs := strings.FieldsFunc(text, func(r rune) bool { return r == '"' || r == '\'' || r == '`' })
	var paths []string
	for _, run := range runs[:min(len(runs), 100)] {
		if strings.Contains(run, ".") {
			paths = append(paths, substitutions().ReplaceAllLiteralString(run, expr.Wildcard))
		}
	}
	return paths
}
