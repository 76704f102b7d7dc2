package gltf

import (
	"io"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
)

// keptKeyBytes is as much of a key as a Site shows. The keys that matter are far shorter.
const keptKeyBytes = 128

// walker checks the JSON's structure and collects its URIs.
type walker struct {
	scanner
	doc      *Document
	path     []step
	keys     []byte // the keys along path, end to end
	refBytes int
	onURI    uriHandler
}

// uriHandler is told of each Ref, and of where its string lies in the JSON, quotes included. It may be nil.
type uriHandler func(ref asset.Ref, from, to int64)

// step is one level of a JSON pointer: an array index, or where an object's key lies in walker.keys.
type step struct {
	isIndex                 bool
	index, keyStart, keyEnd int
	// inExtension and inExtras say whether this step or one before it has such a key.
	inExtension, inExtras bool
}

func (w *walker) descend(next step) {
	key := w.keys[next.keyStart:next.keyEnd]
	next.inExtension, next.inExtras = string(key) == "extensions", string(key) == "extras"
	if len(w.path) > 0 {
		parent := w.path[len(w.path)-1]
		next.inExtension, next.inExtras = next.inExtension || parent.inExtension, next.inExtras || parent.inExtras
	}
	w.path = append(w.path, next)
}

func (doc *Document) readJSON(r io.Reader, inGLB bool, onURI uriHandler) error {
	source, form, err := textenc.NewReader(r)
	if err != nil {
		return err
	}
	w := walker{doc: doc, onURI: onURI, scanner: scanner{
		source: source, buffer: make([]byte, bufferSize), at: position{line: 1, column: 1}, inGLB: inGLB,
	}}
	err = w.document()
	if doc.Encoding = form; w.sawLegacy {
		doc.Encoding = textenc.Legacy
	}
	return err
}

func (w *walker) document() error {
	if w.next() != '{' {
		return w.unexpected("a JSON object")
	}
	if err := w.value(); err != nil {
		return err
	}
	// Some exporters pad the chunk with zeros instead of spaces.
	for w.next() == 0 && w.inGLB {
		w.skip(1)
	}
	if w.peek() != endOfInput || w.readErr != io.EOF {
		return w.unexpected("the end of the JSON")
	}
	return nil
}

func (w *walker) value() error {
	switch c := w.next(); {
	case c == '{':
		return w.container('}')
	case c == '[':
		return w.container(']')
	case c == '"':
		return w.scanString(0)
	case c == 't':
		return w.scanWord("true")
	case c == 'f':
		return w.scanWord("false")
	case c == 'n':
		return w.scanWord("null")
	case c == '-', isDigit(c):
		return w.scanNumber()
	}
	return w.unexpected("a value")
}

func (w *walker) container(closer int) error {
	depth, keyStart := len(w.path), len(w.keys)
	if depth >= MaxDepth {
		return w.pastLimit(w.at, "nested more than %d deep", MaxDepth)
	}
	w.skip(1)
	for index := 0; index > 0 || w.next() != closer; index++ {
		var err error
		if closer == ']' {
			w.descend(step{isIndex: true, index: index})
			err = w.value()
		} else {
			err = w.member()
		}
		if err != nil {
			return err
		}
		w.path, w.keys = w.path[:depth], w.keys[:keyStart]
		if w.next() == closer {
			break
		}
		if !w.accept(',') {
			return w.unexpected("a comma or " + string(rune(closer)))
		}
	}
	w.skip(1)
	return nil
}

func (w *walker) member() error {
	if w.next() != '"' {
		return w.unexpected("a key in quotes")
	}
	if err := w.scanString(keptKeyBytes); err != nil {
		return err
	}
	w.keys = append(w.keys, w.text...)
	w.descend(step{keyStart: len(w.keys) - len(w.text), keyEnd: len(w.keys)})
	if w.next() != ':' {
		return w.unexpected("a colon")
	}
	w.skip(1)
	switch c, core := w.next(), w.atCoreURI(); {
	case c == '"' && (core || w.atExtensionURI()):
		return w.uri()
	case core && c != 'n':
		return w.unexpected("a string as the uri")
	}
	return w.value()
}
