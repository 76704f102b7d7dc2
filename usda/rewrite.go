package usda

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// Rewrite returns the patch that replaces a text layer's asset paths, and leaves every other byte alone. A layer in a
// form that OpenUSD refuses (see Layer.Encoding) also becomes plain UTF-8. Its errors are as those of Read; a path
// that no layer can hold is an *asset.Error too.
func Rewrite(r io.ReaderAt, size int64, replace asset.Replace) (asset.Patch, error) {
	patch, form, err := findEdits(io.NewSectionReader(r, 0, size), replace)
	if err != nil || form == textenc.Plain {
		return patch, err
	}
	text, err := recode(r, size)
	if err != nil {
		return nil, err
	}
	if patch, _, err = findEdits(bytes.NewReader(text), replace); err != nil {
		return nil, err
	}
	text, err = io.ReadAll(patch.Apply(bytes.NewReader(text), int64(len(text))))
	return asset.Patch{{To: size, Text: text}}, err
}

// findEdits also returns the form that the layer is saved in. The edits fit only a plain one.
func findEdits(r io.Reader, replace asset.Replace) (patch asset.Patch, form string, err error) {
	text, form, err := textenc.NewReader(r)
	if err != nil {
		return nil, form, fmt.Errorf("reading the layer: %w", err)
	}
	source := &countingReader{r: text}
	p := parsers.Get().(*parser)
	defer p.release()
	p.start(source, form)
	p.found = usdlayer.NewCollector()
	p.onPath = func(kind asset.Kind, path []byte) {
		if spelling, size := p.respell(kind, string(path), replace); spelling != "" {
			from := source.count - int64(len(p.ahead()))
			patch = append(patch, asset.Splice{From: from, To: from + int64(size), Text: []byte(spelling)})
		}
	}
	p.layer()
	switch {
	case p.readErr != nil:
		return nil, form, fmt.Errorf("reading the layer: %w", p.readErr)
	case p.fault != nil:
		return nil, form, p.fault
	}
	return patch, p.encoding, nil
}

// respell returns what is to stand for the token that the scanner is on, if anything, and that token's size.
func (p *parser) respell(kind asset.Kind, path string, replace asset.Replace) (spelling string, size int) {
	if path == "" || !p.ok() || p.muted && kind != asset.Reference && kind != asset.Payload {
		return "", 0
	}
	if p.muted {
		kind = asset.Cancelled
	}
	wanted := replace(kind, path)
	if wanted == path {
		return "", 0
	}
	if fault := usdlayer.CheckNewPath(wanted); fault != "" {
		p.failf("%s", fault)
		return "", 0
	}
	opener := p.peek()
	delimiter := strings.Repeat(string(opener), p.delimiterWidth(opener))
	if opener != '@' {
		_, size = p.quoted("")
		return delimiter + strings.NewReplacer(`\`, `\\`, string(opener), `\`+string(opener)).Replace(wanted) + delimiter, size
	}
	if _, size = p.assetPath(); strings.Contains(wanted, "@") {
		delimiter = "@@@"
	}
	if delimiter == "@@@" && strings.HasSuffix(strings.TrimRight(wanted, "@"), `\`) {
		p.failf("the path %s ends in a backslash, which would escape its closing @@@", usdlayer.Quote([]byte(wanted)))
	}
	return delimiter + strings.ReplaceAll(wanted, "@@@", `\@@@`) + delimiter, size
}

type countingReader struct {
	r     io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}
