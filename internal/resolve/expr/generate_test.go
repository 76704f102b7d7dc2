package expr

import (
	"math/rand/v2"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// sampleVars has a variable of each kind. U is left undefined.
func sampleVars() map[string]any {
	return map[string]any{
		"S": "oak", "DIR": "t/wood", "EMPTY": "", "T": true, "F": false, "I": int64(1), "NEG": int64(-2),
		"SS": []string{"oak", "ash", "`1`"}, "BS": []bool{true, false}, "IS": []int64{3, 1}, "NOSS": []string{},
		"ODD": asset.Unsupported{}, "XS": "`\"${S}.png\"`", "XB": "`not(${T})`", "XN": "`None`", "XL": "`[1, 2]`",
		"XU": "`${U}`", "XSU": "`'${U}'`", "BAD": "`if(`", "LOOP": "`${POOL}`", "POOL": "`'${LOOP}'`",
		"SELF": "`if(${T}, 'a', ${SELF})`",
	}
}

// generator writes expressions that are mostly well typed, so that evaluation gets far, and spoils some.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) some(most int, choices ...string) string {
	var out strings.Builder
	for range g.IntN(most + 1) {
		out.WriteString(g.pick(choices...))
	}
	return out.String()
}

func (g generator) kind() byte { return "ssbbil"[g.IntN(6)] }

func (g generator) expression() string {
	text := []rune(g.value(g.kind(), g.IntN(5)))
	if g.IntN(4) == 0 {
		at := g.IntN(len(text))
		damage := g.pick("", "", " ", " ", "\t", ",", "(", ")", "[", "]", `"`, "'", "`", `\`, "$", "${", "}", "-", "x", "1")
		return "`" + string(text[:at]) + damage + string(text[at+g.IntN(2):]) + "`"
	}
	return "`" + string(text) + "`"
}

func (g generator) call(name string, depth int, kinds ...byte) string {
	args := make([]string, len(kinds))
	for i, kind := range kinds {
		args[i] = g.value(kind, depth-1)
	}
	return name + g.pick("(", "(", " ( ") + strings.Join(args, g.pick(",", ", ", " , ")) + g.pick(")", ")", " ) ")
}

func (g generator) value(kind byte, depth int) string {
	if g.IntN(25) == 0 {
		kind = g.kind()
	}
	switch {
	case g.IntN(30) == 0:
		return g.pick("None", "none", "${U}", "${ODD}", "${XN}", "${XU}", "${BAD}", "${LOOP}", "[]", "[ ]")
	case depth <= 0:
		return g.leaf(kind)
	case g.IntN(4) == 0:
		return g.call("if", depth, []byte{'b', kind, kind}[:3-g.IntN(5)/4]...)
	case kind == 'b':
		return g.test(depth)
	case kind == 'i':
		return g.call("len", depth, "sl"[g.IntN(2)])
	case kind == 's':
		return g.call("at", depth, "sll"[g.IntN(3)], 'i')
	}
	item := "ssbi"[g.IntN(4)]
	return "[" + g.value(item, depth-1) + g.pick(",", " , ") + g.value(item, depth-1) + "]"
}

func (g generator) test(depth int) string {
	switch kind := g.kind(); g.IntN(7) {
	case 0, 1:
		return g.call(g.pick("eq", "neq", "lt", "leq", "gt", "geq"), depth, kind, kind)
	case 2:
		return g.call(g.pick("and", "or"), depth, []byte("bbb")[:2+g.IntN(2)]...)
	case 3:
		return g.call("not", depth, 'b')
	case 4:
		return g.call("contains", depth, "sl"[g.IntN(2)], "ssbi"[g.IntN(4)])
	case 5:
		return g.call("matches_regex", depth, "sl"[g.IntN(2)], 's')
	}
	return "defined(" + g.pick("'S'", "'U'", "'ODD', 'BAD'", "'S', 'U'", "'U', 1", "'U', ${U}", "${S}") + ")"
}

func (g generator) leaf(kind byte) string {
	switch kind {
	case 'b':
		return g.pick("true", "True", "false", "False", "${T}", "${F}", "${XB}")
	case 'i':
		return g.pick("0", "0", "1", "-1", "02", "${I}", "${NEG}", "-9223372036854775808", "9223372036854775807")
	case 'l':
		return g.pick("${SS}", "${SS}", "${BS}", "${IS}", "${NOSS}", "${XL}", "['a']")
	}
	if g.IntN(4) == 0 {
		return g.pick("${S}", "${EMPTY}", "${XS}", "${SELF}", "${XSU}")
	}
	quote := g.pick(`"`, "'")
	return quote + g.some(3, "a", "oak", "k", "/", " ", "é", "$", "${S}", "${S}", "${XS}", "${XN}", "${U}", "${I}",
		`\${S}`, `\\`, `\"`, `\'`, "\\`", `\n`, `\q`, `\x41`, `\101`, `\x4a4`) + quote
}

// match writes a call of matches_regex whose pattern may be invalid.
func (g generator) match() string {
	pattern := g.some(5, "a", "a", "b", "1", ".", "*", "+", "?", "|", "^", "$", "(", ")", "(a|b)", "]", "}", "-",
		"{2}", "{1,}", "{,1}", "{01,2}", "{2,1}", "{", "[ab]", "[^a]", "[^-a]", "[]a]", "[a-c]", "[[:digit:]]", `[\\]`, "[",
		`\\.`, `\\d`, `\\w`, `\\s`, `\\(`)
	subject := g.some(4, "a", "a", "b", "1", "d", ".", " ", "-", "]", ")", `\\`)
	return "`matches_regex('" + subject + "', '" + pattern + "')`"
}
