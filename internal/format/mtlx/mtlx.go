// Package mtlx finds the files that a MaterialX document names.
//
// A document is XML under one <materialx> element. It names files in the value of any element whose type is
// filename, in the href of an xi:include, and in the file of an implementation. A filename is completed by the
// nearest fileprefix and by [tokens].
//
// Real documents are not quite XML: they hold a raw <UDIM> in attribute values, which encoding/xml refuses. So
// the scanner is our own, and as lenient as the MaterialX library's. Like that one it expands no declared entity.
package mtlx

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

const (
	// MaxBytes bounds a document. The whole standard library has about one megabyte.
	MaxBytes = 32 << 20
	// MaxDepth bounds the nesting of elements. The MaterialX library stops at 256.
	MaxDepth = 1000
	// MaxElements bounds the memory that a parsed document takes.
	MaxElements = 1_000_000
	// MaxRefs bounds the file names of a document, once its tokens are substituted.
	MaxRefs = 250_000
	// MaxExpansion bounds the work of making those names: bytes built, and a fixed cost for each look-up.
	MaxExpansion = 128 << 20
)

// Document is what Read found.
type Document struct {
	// Refs lists the files in document order. A Site is a path of element names, as in "NG_oak/color/file".
	Refs []asset.Ref
	// Prefix is the fileprefix that included documents inherit.
	Prefix string
	// Tokens holds the names of the tokens that the document declares. One without a value stays in a Ref's file
	// name, in brackets. Other text in brackets, as in "oak[1].png", is part of the name.
	Tokens map[string]bool
	// Encoding is textenc.Legacy if the document is in a code page that it does not declare, or if it spells a
	// file's name in one that the MaterialX library cannot read. Every Unicode form is allowed.
	Encoding string
}

// Read reads a document. inheritedPrefix is the Prefix of the document that includes it, if any.
// Its errors are of type *asset.Error, and the Document then holds what came before the fault, or no paths
// if that is a limit.
func Read(data []byte, inheritedPrefix string) (*Document, error) {
	doc := &Document{Prefix: inheritedPrefix}
	if len(data) > MaxBytes {
		return doc, tooLarge()
	}
	text, support := decode(data)
	src := source{text: string(text), locator: textenc.NewLocator(text)}
	elements, err := parse(src, inheritedPrefix)
	if len(elements) > 0 {
		doc.Prefix = elements[0].prefix
	}
	if asset.IsLimit(err) {
		return doc, err
	}
	c := collector{source: src, doc: doc}
	if limitErr := c.collect(elements); limitErr != nil {
		doc.Refs = nil
		return doc, cmp.Or(err, limitErr)
	}
	if support == undeclared || support == asciiOnly && slices.ContainsFunc(doc.Refs, isBeyondASCII) {
		doc.Encoding = textenc.Legacy
	}
	return doc, err
}

func tooLarge() error {
	return &asset.Error{Limit: true, Message: fmt.Sprintf("larger than %d MiB", MaxBytes>>20)}
}

// source is the decoded text, and makes errors that point into it.
type source struct {
	text    string
	locator *textenc.Locator
}

func (s source) fault(offset int, format string, args ...any) *asset.Error {
	line, column := s.locator.At(offset)
	return &asset.Error{Line: line, Column: column, Message: fmt.Sprintf(format, args...)}
}

func (s source) pastLimit(offset int, format string, args ...any) error {
	err := s.fault(offset, format, args...)
	err.Limit = true
	return err
}
