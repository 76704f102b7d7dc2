package resolve

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/resolve/expr"
)

// resolveExpression resolves what a path in backticks gives in a scope, and doubts what other values would give.
func (g *Resolver) resolveExpression(r request, in *scope) (o outcome) {
	text := r.written
	parsed, err := g.parse(text)
	alternatives := guessAlternatives
	if err == nil {
		alternatives = func(string) []string { return parsed.Alternatives(in.variables.readings[0]) }
		actual := r
		if actual.written, err = evaluate(parsed, in.variables); actual.written != "" {
			actual.evaluated = true
			o, _ = g.resolvePath(actual, in)
		}
	}
	if err != nil && r.doubt == Certain {
		r.report(&o, BadExpression, &Detail{Err: err})
		o.aside().blind = asset.IsLimit(err)
	}
	r.doubt, r.evaluated = OtherValues, true
	for _, r.written = range alternatives(text) {
		// A path that is all variable names no others.
		if strings.Trim(r.written, expr.Wildcard+"/") == "" || !in.firstToDoubt(r) {
			continue
		}
		possible, _ := g.resolvePath(r, in)
		if o.targets = append(o.targets, possible.targets...); g.opts.KeepUses {
			o.aside().uses = append(o.aside().uses, possible.uses...)
		}
		if err != nil { // the value that is lacking may have any number of folders
			r.report(&o, Unmet, nil)
		}
	}
	return o
}

type parsedExpression struct {
	*expr.Expression
	err error
}

func (g *Resolver) parse(text string) (*expr.Expression, error) {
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
