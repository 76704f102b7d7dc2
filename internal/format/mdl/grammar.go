package mdl

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

type importStatement struct {
	Imports []*qualifiedName `parser:"  'import' @@ (',' @@)* ';'"`
	Alias   *aliasStatement  `parser:"| 'using' (@@"`
	Using   *usingStatement  `parser:"         | @@) ';'"`
}

type aliasStatement struct {
	Name string   `parser:"@Identifier '='"`
	Path []string `parser:"@(Identifier | String | '::' | '..' | '.')+"`
}

type usingStatement struct {
	Module *qualifiedName `parser:"@@ 'import'"`
	Names  []string       `parser:"(@'*' | @Identifier (',' @Identifier)*)"`
}

type qualifiedName struct {
	Pos    lexer.Position
	Anchor []string `parser:"@('.' '::' | ('..' '::')+ | '::')?"`
	Names  []string `parser:"@(Identifier | QuotedName) ('::' @(Identifier | QuotedName | '*'))*"`
}

var importGrammar = sync.OnceValue(func() *participle.Parser[importStatement] {
	return participle.MustBuild[importStatement](participle.Lexer(tokenKinds{}), participle.UseLookahead(2))
})

// tokenKinds tells the grammar of the tokenizer's kinds. Tokens reach it through a tokenList.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Identifier": lexer.TokenType(identifier),
		"QuotedName": lexer.TokenType(quotedName), "String": lexer.TokenType(stringLiteral),
	}
}

func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type tokenList struct {
	tokens []token
	end    int
}

func (l *tokenList) Next() (lexer.Token, error) {
	if len(l.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: l.end}), nil
	}
	t := l.tokens[0]
	l.tokens = l.tokens[1:]
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: t.text, Pos: lexer.Position{Offset: t.offset}}, nil
}

// parseImport reads from the keyword to the semicolon.
func (r *reader) parseImport(keyword token) (*importStatement, error) {
	list := tokenList{tokens: []token{keyword}}
	for t := keyword; t.text != ";"; list.tokens = append(list.tokens, t) {
		t = r.tokens.next()
		switch r.importTokens++; {
		case t.kind == malformed:
			return nil, r.fault(t.offset, "%s", t.text)
		case t.kind == endOfFile:
			return nil, r.fault(t.offset, "the file ends in the middle of an import")
		case r.importTokens > MaxImportTokens:
			return nil, r.pastLimit(t.offset, "the imports have more than %d tokens", MaxImportTokens)
		}
		list.end = t.offset
	}
	peeking, err := lexer.Upgrade(&list)
	if err != nil {
		return nil, r.fault(keyword.offset, "%v", err)
	}
	statement, err := importGrammar().ParseFromLexer(peeking)
	if err == nil {
		return statement, nil
	}
	var unexpected *participle.UnexpectedTokenError
	if errors.As(err, &unexpected) {
		return nil, r.fault(unexpected.Unexpected.Pos.Offset, "unexpected %.40q in an import", unexpected.Unexpected.Value)
	}
	return nil, r.fault(keyword.offset, "the import is not valid")
}
