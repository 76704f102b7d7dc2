package expr

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

var oracleCount = flag.Int("expressions", 3000, "how many expressions to compare with OpenUSD")

// notInstalled is the oracle's exit code when it cannot import what it needs.
const notInstalled = 77

func askOpenUSD(t *testing.T, expressions []string) []string {
	request, err := json.Marshal(map[string]any{"vars": sampleVars(), "expressions": expressions})
	if err != nil {
		t.Fatal(err)
	}
	python := cmp.Or(os.Getenv("USDREACH_PYTHON"), "python3")
	oracle := exec.Command(python, "testdata/oracle.py")
	oracle.Stdin = bytes.NewReader(request)
	out, err := oracle.Output()
	var exit *exec.ExitError
	switch {
	case errors.Is(err, exec.ErrNotFound), errors.As(err, &exit) && exit.ExitCode() == notInstalled:
		stop := t.Skipf
		if os.Getenv("USDREACH_REQUIRE_TOOLS") == "1" {
			stop = t.Fatalf
		}
		stop("%s has no pxr of 26.11 or later: install usd-core, or set USDREACH_PYTHON", python)
	case exit != nil:
		t.Fatalf("%v\n%s", err, exit.Stderr)
	case err != nil:
		t.Fatal(err)
	}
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
