package main

import (
	"bufio"
	"cmp"
	"io"
	"os"

	"github.com/usdreach/usdreach/internal/cli/terminal"
	"github.com/usdreach/usdreach/internal/rule"
)

// output is standard output or the file of --output. Writing to it never fails: the first error is kept for
// close, so that a command still reaches its verdict.
type output struct {
	*bufio.Writer
	stdout io.Writer
	bar    *terminal.Bar
	name   string
	// file is made by the first write, so that it is not there when a package around it is listed, and so that
	// a usage error leaves an earlier report alone.
	file *os.File
	// held takes the place of a file that is there already, until the command has ended well. The file may yet
	// turn out to be an input, in a later package of a catalogue.
	held *spill
	err  error
}

func newOutput(stdout io.Writer, name string, bar *terminal.Bar) *output {
	if name == "-" {
		name = ""
	}
	o := &output{stdout: stdout, name: name, bar: bar}
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		o.held = &spill{}
	}
	o.Writer = bufio.NewWriterSize(writerFunc(o.deliver), 64<<10)
	return o
}

type writerFunc func([]byte)

func (f writerFunc) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// destination is what decides on colour.
func (o *output) destination() io.Writer {
	if o.name != "" {
		return io.Discard
	}
	return o.stdout
}

func (o *output) deliver(p []byte) {
	if o.held != nil {
		o.err = cmp.Or(o.err, o.held.add(p))
		return
	}
	if o.name != "" && o.file == nil && o.err == nil {
		o.file, o.err = os.Create(o.name)
	}
	switch {
	case o.err != nil || len(p) == 0:
	case o.file != nil:
		_, o.err = o.file.Write(p)
	default:
		o.bar.Aside(func() { _, o.err = o.stdout.Write(p) })
	}
}

// flush hands on what is written so far, and reports whether anything still takes it.
func (o *output) flush() bool {
	_ = o.Flush() // deliver keeps the error
	return o.err == nil
}

// close also makes the file of an empty result, if the command ran to its end. A reader that left, as head does,
// is no error.
func (o *output) close(complete bool) error {
	o.flush()
	if held := o.held; held != nil {
		if o.held = nil; complete && o.err == nil {
			err := held.writeTo(writerFunc(o.deliver))
			o.err = cmp.Or(o.err, err)
		}
		held.discard()
	}
	if complete {
		o.deliver(nil)
	}
	if o.file != nil {
		o.err = cmp.Or(o.err, o.file.Close())
	}
	if o.err == nil || terminal.IsClosedPipe(o.err) {
		return nil
	}
	return usagef("cannot write %s: %s", cmp.Or(o.name, "standard output"), rule.Cause(o.err))
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
