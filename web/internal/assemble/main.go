// Command assemble joins the page's sources, the report's, an example and the WebAssembly into one HTML file.
// scripts/web_page.py runs it in the project's top folder.
package main

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"html"
	"io/fs"
	"log"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/usdreach/usdreach/internal/report"
)

const (
	pageFolder = "web/page"
	// The scripts share one scope with the report's views, and are joined in this order.
	pageScripts = "runner.js picking.js status.js choices.js saving.js app.js"
	example     = "examples/stool-draft"
)

func main() {
	log.SetFlags(0)
	wasm := flag.String("wasm", "", "the compiled `FILE` of ./web")
	glue := flag.String("glue", "", "the `FILE` wasm_exec.js of the Go that compiled it")
	notices := flag.String("notices", "", "the `FILE` of licences")
	scripts := flag.Bool("script", false, "print only the page's script, for a linter")
	flag.Parse()
	script := report.PageScript(sources(pageScripts))
	text := script
	if !*scripts {
		text = page(script, read(*wasm), read(*glue), read(*notices))
	}
	if _, err := os.Stdout.WriteString(text); err != nil {
		log.Fatal(err)
	}
}

func page(script string, wasm, glue, notices []byte) string {
	style := report.PageStyle() + sources("app.css")
	policy := fmt.Sprintf("default-src 'none'; style-src %s; script-src %s 'wasm-unsafe-eval'; worker-src blob:; img-src data:; "+
		"base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types worker", report.HashSource(style), report.HashSource(script))
	return strings.NewReplacer(
		"{{policy}}", policy, "{{style}}", style, "{{script}}", script, "{{notices}}", html.EscapeString(string(notices)),
		"{{worker}}", asJSON(string(glue)+sources("worker.js")), "{{example}}", asJSON(exampleFiles()), "{{wasm}}", packed(wasm),
	).Replace(sources("page.html"))
}

func packed(data []byte) string {
	var zipped bytes.Buffer
	w, _ := gzip.NewWriterLevel(&zipped, gzip.BestCompression) // the level is valid
	if _, err := w.Write(data); cmp.Or(err, w.Close()) != nil {
		log.Fatal("the WebAssembly cannot be compressed")
	}
	return base64.StdEncoding.EncodeToString(zipped.Bytes())
}

func exampleFiles() map[string][]byte {
	files := map[string][]byte{}
	err := fs.WalkDir(os.DirFS(example), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path.Join(path.Base(example), name)] = read(filepath.Join(example, name))
		}
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	return files
}

// asJSON escapes every <, so that nothing in the value can end its block.
func asJSON(value any) string {
	data, err := json.Marshal(value)
	if err != nil {
		log.Fatal(err)
	}
	return string(data)
}

func sources(names string) (joined string) {
	for name := range strings.FieldsSeq(names) {
		joined += string(read(filepath.Join(pageFolder, name)))
	}
	return joined
}

func read(name string) []byte {
	data, err := os.ReadFile(name)
	if err != nil {
		log.Fatal(err)
	}
	return data
}
