package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/reach"
)

//go:embed page
var pageSources embed.FS

// The sources are joined in these orders. The scripts share one scope.
const (
	pageStyles = "theme.css page.css treemap.css"
	pageViews  = "dom.js words.js model.js tree.js squarify.js tiles.js treemap.js verdict.js findings.js table.js files.js detail.js catalogue.js theme.js views.js"
	pageStart  = "main.js"
)

// htmlWriter writes one page that needs no other file. Each package is a block of JSON, which the page's script
// draws. The text report goes with it, for viewers that run no script.
type htmlWriter struct {
	w    io.Writer
	tail string
	page *Page
	// text writes to plain.
	text  Writer
	plain bytes.Buffer
}

func newHTML(w io.Writer, s Settings) Writer {
	h := &htmlWriter{w: w, page: NewPage(s)}
	h.text = newText(&h.plain, Settings{All: s.All, Flags: s.Flags})
	return h
}

// open waits for the first package, so that a usage error writes nothing.
func (h *htmlWriter) open() error {
	if h.tail != "" {
		return nil
	}
	style, script := PageStyle(), PageScript(joinSources(pageStart))
	policy := fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'",
		HashSource(style), HashSource(script))
	head, tail, _ := strings.Cut(joinSources("page.html"), "{{results}}\n")
	h.tail = strings.Replace(tail, "{{script}}", script, 1)
	_, err := strings.NewReplacer("{{policy}}", policy, "{{style}}", style).WriteString(h.w, head)
	return err
}

// PageStyle returns the style sheet of the page.
func PageStyle() string { return joinSources(pageStyles) }

// PageScript returns the script of the page's views, with start in their scope to open them.
func PageScript(start string) string {
	return "\"use strict\";\n{\n" + joinSources(pageViews) + start + "}\n"
}

func joinSources(names string) string {
	var joined strings.Builder
	for name := range strings.FieldsSeq(names) {
		source, err := pageSources.ReadFile("page/" + name)
		if err != nil {
			panic(err) // the names are constants
		}
		joined.Write(source)
	}
	return joined.String()
}

// HashSource returns what lets a script or style through a content security policy.
func HashSource(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func (h *htmlWriter) Package(p *reach.Package) error {
	return cmp.Or(h.open(), h.text.Package(p), h.writeData(h.page.Add(p)))
}

func (h *htmlWriter) Close() error {
	if err := cmp.Or(h.open(), h.text.Close(), h.writeData(h.page.Run())); err != nil {
		return err
	}
	_, err := fmt.Fprintf(h.w, "<pre id=\"plain\">%s</pre>\n%s", escapeMarkup(h.plain.String()), h.tail)
	return err
}

// writeData relies on json.Marshal, which escapes every <, so that no name can end the block.
func (h *htmlWriter) writeData(id string, value any) error {
	data, err := json.Marshal(value)
	if err == nil {
		_, err = fmt.Fprintf(h.w, "<script type=\"application/json\" id=%q>%s</script>\n", id, data)
	}
	return err
}
