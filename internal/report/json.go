package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// JSON writes any result as one indented document.
func JSON(w io.Writer, value any) error { return encode(w, value, "", "  ", "\n") }

func encode(w io.Writer, value any, prefix, indent, end string) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, indent)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(append(escapeHidden(bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))), end...))
	return err
}

// escapeHidden escapes the characters that JSON allows raw but a terminal would obey.
func escapeHidden(text []byte) []byte {
	var out []byte
	copied := 0
	for i := 0; i < len(text); i++ {
		if text[i] < 0x7f {
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		if words.IsHidden(r) {
			out, copied = fmt.Appendf(append(out, text[copied:i]...), `\u%04x`, r), i+size
		}
		i += size - 1
	}
	if out == nil {
		return text
	}
	return append(out, text[copied:]...)
}

// jsonWriter writes a reach.Report one package at a time, so the verdict comes last.
type jsonWriter struct {
	w       io.Writer
	verdict reach.Verdict
}

func newJSON(w io.Writer, _ Settings) Writer { return &jsonWriter{w: w} }

const jsonOpening = "{\n  \"schema_version\": %d,\n  \"packages\": ["

func (j *jsonWriter) Package(p *reach.Package) error {
	lead := ","
	if j.verdict == "" {
		lead = fmt.Sprintf(jsonOpening, reach.SchemaVersion)
	}
	j.verdict = j.verdict.Worse(p.Verdict)
	if _, err := io.WriteString(j.w, lead+"\n    "); err != nil {
		return err
	}
	// The long lists go out an item a line, since the whole of a large package would take several times its memory.
	rest := *p
	rest.Files, rest.Findings = []reach.File{}, []reach.Finding{}
	var frame strings.Builder
	if err := encode(&frame, rest, "    ", "  ", ""); err != nil {
		return err
	}
	head, tail, _ := strings.Cut(frame.String(), `"files": [],`)
	_, tail, _ = strings.Cut(tail, `"findings": []`)
	return errors.Join(writeList(j.w, head+`"files": `, p.Files, ",\n      "), writeList(j.w, `"findings": `, p.Findings, tail))
}

func writeList[T any](w io.Writer, before string, items []T, after string) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	lead, end := before+"[", "]"
	for i := range items {
		line.Reset()
		line.WriteString(lead)
		line.WriteString("\n        ")
		if err := encoder.Encode(&items[i]); err != nil {
			return err
		}
		if _, err := w.Write(escapeHidden(line.Bytes()[:line.Len()-len("\n")])); err != nil {
			return err
		}
		lead, end = ",", "\n      ]"
	}
	if len(items) == 0 {
		end = lead + end
	}
	_, err := io.WriteString(w, end+after)
	return err
}

func (j *jsonWriter) Close() error {
	lead := ""
	if j.verdict == "" {
		lead, j.verdict = fmt.Sprintf(jsonOpening, reach.SchemaVersion), reach.Pass
	}
	_, err := fmt.Fprintf(j.w, "%s\n  ],\n  \"verdict\": %q\n}\n", lead, j.verdict)
	return err
}

// ndjsonWriter writes each package as one line.
type ndjsonWriter struct{ w io.Writer }

func newNDJSON(w io.Writer, _ Settings) Writer { return ndjsonWriter{w} }

func (n ndjsonWriter) Package(p *reach.Package) error {
	return encode(n.w, struct {
		SchemaVersion int `json:"schema_version"`
		*reach.Package
	}{reach.SchemaVersion, p}, "", "", "\n")
}

func (ndjsonWriter) Close() error { return nil }

// EscapeJSON returns a JSON text that means the same, and is safe to print on a terminal.
func EscapeJSON(text string) string { return string(escapeHidden([]byte(text))) }
