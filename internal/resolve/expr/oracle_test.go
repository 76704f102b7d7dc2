package expr

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/testpack"
)

var oracleCount = flag.Int("expressions", 3000, "how many expressions to compare with OpenUSD")

func askOpenUSD(t *testing.T, expressions []string) []string {
	request, err := json.Marshal(map[string]any{"vars": sampleVars(), "expressions": expressions})
	if err != nil {
		t.Fatal(err)
	}
	oracle := testpack.Python(t, "testdata/oracle.py")
	oracle.Stdin = bytes.NewReader(request)
	out := testpack.Output(t, oracle, "usd-core 26.11 or later")
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(out), "\r", "")), "\n")
}

// describe words a value as the oracle does.
func describe(value any) string {
	if value == nil {
		return "None"
	}
	if text, ok := value.(string); ok {
		if !utf8.ValidString(text) {
			return "not UTF-8"
		}
		return fmt.Sprintf("x%x", text)
	}
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return fmt.Sprint(value)
	}
	items := make([]string, list.Len())
	for i := range items {
		if items[i] = describe(list.Index(i).Interface()); items[i] == "not UTF-8" {
			return items[i]
		}
	}
	return fmt.Sprint(items)
}

// answer evaluates below Eval, where an undefined variable still stands in its string as it does in OpenUSD.
func answer(t *testing.T, text string) string {
	parsed, err := Parse(text)
	if err != nil {
		return "syntax"
	}
	ev := evaluator{scope: scope{vars: sampleVars()}}
	value, err := ev.eval(parsed.root)
	public, publicErr := parsed.Eval(sampleVars())
	switch {
	case ev.leftStanding != "" && !errors.As(publicErr, new(*UndefinedError)):
		t.Errorf("%s: got %v, want an undefined variable", text, publicErr)
	case ev.leftStanding == "" && ((err == nil) != (publicErr == nil) || err == nil && !reflect.DeepEqual(value, public)):
		t.Errorf("%s: Eval gives %v, %v for %v, %v", text, public, publicErr, value, err)
	}
	if err != nil {
		return "error"
	}
	return describe(value)
}

func TestAgreesWithOpenUSD(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(26, 11))}
	expressions := make([]string, *oracleCount)
	for i := range expressions {
		if expressions[i] = g.expression(); i%5 == 0 {
			expressions[i] = g.match()
		}
	}
	answers := askOpenUSD(t, expressions)
	if len(answers) != len(expressions) {
		t.Fatalf("%d answers to %d expressions", len(answers), len(expressions))
	}
	counts := map[string]int{}
	for i, text := range expressions {
		want := answers[i]
		if got := answer(t, text); got != want && want != "assertion" {
			t.Errorf("%s: got %s, OpenUSD %s", text, got, want)
		}
		if want != "syntax" && want != "error" && want != "assertion" {
			want = "value"
		}
		counts[want]++
	}
	t.Log(counts)
	if min(counts["value"], counts["error"], counts["syntax"]) < len(expressions)/10 {
		t.Errorf("the generator is lopsided: %v", counts)
	}
}
