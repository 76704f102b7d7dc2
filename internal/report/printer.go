package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// Printer writes text for people. Every string that it is given to format is escaped, so no name from a
// package can drive the terminal.
type Printer struct {
	Settings
	w   io.Writer
	err error
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer, s Settings) *Printer { return &Printer{Settings: s, w: w} }

// Err returns the first error in writing.
func (p *Printer) Err() error { return p.err }

// Select Graphic Rendition codes.
const (
	bold   = "1"
	dim    = "2"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
	cyan   = "1;36"
)

// styled is text that is already escaped, and perhaps coloured.
type styled string

func (p *Printer) paint(style, text string) styled {
	if text = words.Printable(text); !p.Color || text == "" {
		return styled(text)
	}
	return styled("\x1b[" + style + "m" + text + "\x1b[0m")
}

// Linef writes one line.
func (p *Printer) Linef(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = words.Printable(text)
		}
	}
	line := fmt.Sprintf(format+"\n", args...)
	if !strings.HasPrefix(format, "::") { // else the line is a command of our own
		line = withoutLogCommands(line)
	}
	if p.err == nil {
		_, p.err = io.WriteString(p.w, line)
	}
}

// withoutLogCommands escapes what the runners of GitHub and Azure obey in a job's log: :: at the start of a
// line, and ##[ or ##vso[ anywhere.
func withoutLogCommands(line string) string {
	if strings.HasPrefix(strings.TrimSpace(line), "::") {
		line = strings.Replace(line, ":", `\x3a`, 1)
	}
	return strings.ReplaceAll(strings.ReplaceAll(line, "##[", `#\x23[`), "##vso[", `#\x23vso[`)
}

func (p *Printer) verdict(v reach.Verdict) styled {
	switch v {
	case reach.Pass:
		return p.paint(green, "PASS")
	case reach.Fail:
		return p.paint(red, "FAIL")
	default:
		return p.paint(yellow, "INCOMPLETE")
	}
}

func styleOf(s reach.Severity) string {
	switch s {
	case reach.Error:
		return red
	case reach.Warning:
		return yellow
	default:
		return cyan
	}
}

// most returns how many items of a list to show, unless all are asked for.
func (p *Printer) most(usually, of int) int {
	if p.All {
		return of
	}
	return min(usually, of)
}
