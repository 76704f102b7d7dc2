package expr

import (
	"errors"
	"fmt"
	"strconv"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/usdreach/usdreach/asset"
)

type source struct {
	Body *node `parser:"Start @@ End"`
}

// node is one value in an expression. Exactly one of its grammar fields is set.
type node struct {
	Pos      lexer.Position
	Variable *variableName `parser:"  @Variable"`
	String   *template     `parser:"| @String"`
	Constant *constant     `parser:"| @(Integer | Keyword)"`
	Call     *call         `parser:"| @@"`
	List     *list         `parser:"| @@"`
}

type call struct {
	Name string  `parser:"@Name Open"`
	Args []*node `parser:"(@@ (Comma @@)*)? Close"`
}

type list struct {
	Empty bool    `parser:"  @EmptyList"`
	Items []*node `parser:"| '[' @@ (Comma @@)* ']'"`
}

type variableName string

func (v *variableName) Capture(tokens []string) error {
	*v = variableName(tokens[0][len("${") : len(tokens[0])-1])
	return nil
}

type constant struct {
	value     any
	overflows bool
}

func (c *constant) Capture(tokens []string) error {
	switch text := tokens[0]; text {
	case "true", "True":
		c.value = true
	case "false", "False":
		c.value = false
	case "none", "None":
		c.value = nil
	default:
		n, err := strconv.ParseInt(text, 10, 64)
		c.value, c.overflows = n, err != nil
	}
	return nil
}

// OpenUSD allows spaces only around parentheses and commas and in an empty list, so those tokens own them.
// It ignores whatever follows the closing backtick.
var grammar = sync.OnceValue(func() *participle.Parser[source] {
	return participle.MustBuild[source](participle.UseLookahead(0), participle.Lexer(lexer.MustStateful(lexer.Rules{
		"Root": {{Name: "Start", Pattern: "`", Action: lexer.Push("Body")}},
		"Body": {
			{Name: "Comma", Pattern: ` *, *`},
			{Name: "String", Pattern: `(?s)"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`},
			{Name: "Variable", Pattern: `\$\{[A-Za-z_]\w*\}`},
			{Name: "Integer", Pattern: `-?\d+`},
			{Name: "Open", Pattern: ` *\( *`},
			{Name: "Close", Pattern: ` *\) *`},
			{Name: "Keyword", Pattern: `(?:[Tt]rue|[Ff]alse|[Nn]one)\b`},
			{Name: "Name", Pattern: `[A-Za-z_]\w*`},
			{Name: "EmptyList", Pattern: `\[ *\]`},
			{Name: "Bracket", Pattern: `[\[\]]`},
			{Name: "End", Pattern: "(?s)`.*"},
		},
	})))
})

func parse(text string) (*node, error) {
	if len(text) > MaxLength {
		return nil, pastLimit("the expression is longer than %d KiB", MaxLength>>10)
	}
	if nestsTooDeep(text) {
		return nil, pastLimit("the expression is nested more than %d deep", MaxDepth)
	}
	parsed, err := grammar().ParseString("", text)
	if err != nil {
		return nil, syntaxError(text, err)
	}
	if err := parsed.Body.check(); err != nil {
		return nil, err
	}
	return parsed.Body, nil
}

// nestsTooDeep runs before the parser, which recurses.
func nestsTooDeep(text string) bool {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text) && depth <= MaxDepth; i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"', c == '\'':
			quote = c
		case c == '(', c == '[':
			depth++
		case c == ')', c == ']':
			depth--
		}
	}
	return depth > MaxDepth
}

// syntaxError rewords the parser's error, which speaks of the grammar's token names.
func syntaxError(text string, err error) error {
	var located participle.Error
	if !errors.As(err, &located) {
		return invalid("%v", err)
	}
	at := located.Position()
	rest := text[min(at.Offset, len(text)):]
	switch {
	case rest == "" || rest == "`" && at.Offset > 0:
		return errorAt(at, "the expression ends too soon")
	case errors.As(err, new(*lexer.Error)) && (rest[0] == '"' || rest[0] == '\'') && at.Offset > 0:
		return errorAt(at, "a string is not closed")
	}
	return errorAt(at, "unexpected %.20q", rest)
}

func errorAt(at lexer.Position, format string, args ...any) error {
	return &asset.Error{Line: at.Line, Column: at.Column, Message: fmt.Sprintf(format, args...)}
}
