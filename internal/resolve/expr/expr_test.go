package expr

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
)

func evaluate(body string, vars map[string]any) (any, error) {
	parsed, err := Parse("`" + body + "`")
	if err != nil {
		return nil, err
	}
	return parsed.Eval(vars)
}

func TestIsExpression(t *testing.T) {
	for text, want := range map[string]bool{"`1`": true, "`(`": true, "``": false, "`": false, "`1` ": false, "a.png": false} {
		if IsExpression(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestValues(t *testing.T) {
	for body, want := range map[string]any{
		`"./${DIR}/${XS}"`:                         "./t/wood/oak.png",
		`'\${S} \x41\101\\ ${XN}$'`:                `${S} AA\ $`,
		`if(${F}, "a")`:                            nil,
		`if (defined("U"), "${U}", "a") `:          "a",
		`and(defined("U"), eq(${U}, 1))`:           false,
		`or(${T}, ${U})`:                           true,
		`at(${SS}, ${NEG})`:                        "ash",
		`[len("é"), at(${XL}, -1)]`:                []int64{2, 2},
		`[ ]`:                                      []any{},
		`contains(${SS}, ${S})`:                    true,
		`[lt(false, true), geq("a", "b")]`:         []bool{true, false},
		`neq(None, ${XN})`:                         false,
		`matches_regex("a", "a\0(")`:               true,
		`${SELF}`:                                  "a",
		`matches_regex(${SS}, "^[[:alpha:]]s+?h")`: true,
		`matches_regex("1", "\\d")`:                false,
		`matches_regex("oak", "k\\'")`:             true,
	} {
		got, err := evaluate(body, sampleVars())
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", body, err, diff)
		}
	}
}

func TestUndefinedVariables(t *testing.T) {
	for _, body := range []string{`${U}`, `"a${U}"`, `"${XSU}"`, `${XU}`, `if(eq("${U}", "a"), "b", "c")`, `at("${U}", 9)`} {
		var undefined *UndefinedError
		if got, err := evaluate(body, sampleVars()); got != nil || !errors.As(err, &undefined) || undefined.Name != "U" {
			t.Errorf("%s: got %v, %v", body, got, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for body, want := range map[string]string{
		`"a`:                            "line 1, column 2: a string is not closed",
		`if(true, "a"`:                  "line 1, column 14: the expression ends too soon",
		`"a" "b"`:                       `line 1, column 5: unexpected " \"b\"` + "`\"",
		`"${a-b}"`:                      "line 1, column 2: ${ must be followed by a variable's name and }",
		`not(join(1))`:                  "line 1, column 6: unknown function join",
		`eq(1)`:                         "line 1, column 2: wrong number of arguments for eq: 1",
		`[[1]]`:                         "line 1, column 3: a list cannot hold a list",
		`9223372036854775808`:           "line 1, column 2: the integer does not fit 64 bits",
		`"${I}"`:                        "variable I is an integer, and only a string can stand in a string",
		`${ODD}`:                        "variable ODD has a type that expressions cannot use",
		`${LOOP}`:                       "variables name each other in a circle: LOOP -> POOL -> LOOP",
		`${BAD}`:                        "in variable BAD: line 1, column 5: the expression ends too soon",
		`if(true, 1, "${U}")`:           "one branch of if is an integer and the other a string",
		`at(${SS}, -4)`:                 "at: index -4 is out of range for length 3",
		`matches_regex("aa", "(a)\\1")`: `matches_regex: the pattern "(a)\\1" is not valid, or not supported`,
	} {
		if _, err := evaluate(body, sampleVars()); err == nil || err.Error() != want || asset.IsLimit(err) {
			t.Errorf("%s: got %v, want %s", body, err, want)
		}
	}
}

func TestAnInvalidExpressionIsStillUsable(t *testing.T) {
	parsed, _ := Parse("`(`")
	if _, err := parsed.Eval(nil); err == nil || parsed.Alternatives(nil) != nil {
		t.Error("an invalid expression gave a result")
	}
}

// chain makes V0 name V1 by format, V1 name V2, and so on.
func chain(links int, format string) map[string]any {
	vars := map[string]any{fmt.Sprint("V", links): "a/b"}
	for i := range links {
		vars[fmt.Sprint("V", i)] = "`" + strings.ReplaceAll(format, "NEXT", fmt.Sprint("${V", i+1, "}")) + "`"
	}
	return vars
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct {
		body string
		vars map[string]any
	}{
		"length":         {`"` + strings.Repeat("a", MaxLength) + `"`, nil},
		"nesting":        {strings.Repeat("not(", MaxDepth+1) + "true" + strings.Repeat(")", MaxDepth+1), nil},
		"long chain":     {"${V0}", chain(MaxDepth+1, "NEXT")},
		"doubling":       {"${V0}", chain(60, `"NEXTNEXT"`)},
		"wide doubling":  {"${V0}", chain(60, `"`+strings.Repeat("NEXT", 2000)+`"`)},
		"both branches":  {"${V0}", chain(60, `if(true, NEXT, NEXT)`)},
		"spare branch":   {`if(true, "a", ${V0})`, chain(60, `"NEXTNEXT"`)},
		"costly pattern": {`matches_regex("` + strings.Repeat("a", 30_000) + `", "(a|aa){1000}b")`, nil},
		"stacked repeat": {`matches_regex("a", "a` + strings.Repeat("*", 60_000) + `")`, nil},
	} {
		if _, err := evaluate(c.body, c.vars); !asset.IsLimit(err) {
			t.Errorf("%s: got %.80v, want a limit", name, err)
		}
		parsed, _ := Parse("`" + c.body + "`")
		if count := len(parsed.Alternatives(c.vars)); count > MaxAlternatives {
			t.Errorf("%s: %d alternatives", name, count)
		}
	}
}

func TestAlternatives(t *testing.T) {
	for body, want := range map[string][]string{
		`"./${S}.png"`:      {"./*.png"},
		`"./${U}_${I}.png"`: {"./*_*.png"},
		`if(${T}, "a.png", if(${F}, "b.png", ""))`: {"a.png", "b.png"},
		`at(["a", "${S}.png"], ${I})`:              {"*.png", "a"},
		`at(if(${T}, ${SS}, ["z"]), 0)`:            {"*", "`1`", "ash", "oak", "z"},
		`"t/${XS}"`:                                {"t/*", "t/*.png"},
		`if(${T}, "a", ${S})`:                      {"*", "a", "oak"},
		`"${DIR}/a.png"`:                           {"*/a.png", "t/wood/a.png"},
		`"a${LOOP}${BAD}"`:                         {"a**"},
		`eq(1, 2)`:                                 nil,
	} {
		parsed, err := Parse("`" + body + "`")
		got := parsed.Alternatives(sampleVars())
		for i := range got {
			got[i] = strings.ReplaceAll(got[i], Wildcard, "*")
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", body, got, err, want)
		}
	}
}

func TestTooManyCombinationsKeepTheMostGeneral(t *testing.T) {
	parsed, _ := Parse("`'" + strings.Repeat("${DIR}_", 40) + "'`")
	got := parsed.Alternatives(sampleVars())
	if len(got) > MaxAlternatives || !slices.Contains(got, strings.Repeat(Wildcard+"_", 40)) {
		t.Errorf("%d alternatives, starting %q", len(got), got[0])
	}
}

func TestConcurrentUse(t *testing.T) {
	parsed, _ := Parse("`'${X}.png'`")
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			vars := map[string]any{"X": fmt.Sprintf("`'%d'`", i)}
			if got, err := parsed.Eval(vars); got != fmt.Sprint(i, ".png") || len(parsed.Alternatives(vars)) != 2 {
				t.Errorf("%d: got %v, %v", i, got, err)
			}
		})
	}
	group.Wait()
}
