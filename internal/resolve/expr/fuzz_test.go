package expr

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

// FuzzEval takes an expression, and a value for the variable X.
func FuzzEval(f *testing.F) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	for range 20 {
		f.Add(g.expression(), "")
		f.Add("`if(${T}, '${X}/${X}', ${X})`", g.expression())
		f.Add(g.match(), "")
	}
	f.Fuzz(func(t *testing.T, text, x string) {
		vars := sampleVars()
		vars["X"] = x
		parsed, parseErr := Parse(text)
		value, err := parsed.Eval(vars)
		switch {
		case parseErr != nil && (err == nil || !errors.As(parseErr, new(*asset.Error))):
			t.Fatalf("Parse gave %v, and Eval %v", parseErr, err)
		case err != nil && !errors.As(err, new(*asset.Error)) && !errors.As(err, new(*UndefinedError)):
			t.Fatalf("error of type %T", err)
		case typeName(value) == "":
			t.Fatalf("value of type %T", value)
		}
		alternatives := parsed.Alternatives(vars)
		if result, _ := value.(string); len(alternatives) > MaxAlternatives || result != "" && len(alternatives) == 0 {
			t.Fatalf("%d alternatives to %q", len(alternatives), result)
		}
	})
}
