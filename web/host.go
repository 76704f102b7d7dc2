//go:build js && wasm

package main

import (
	"errors"
	"syscall/js"

	"github.com/usdreach/usdreach/web/internal/filelist"
)

const smallFilesKept = 64 << 20

// listFiles returns the files that the user chose.
func listFiles(host js.Value) []filelist.File {
	names, sizes, r := host.Get("names"), host.Get("sizes"), newReader(host)
	files := make([]filelist.File, names.Length())
	memory := filelist.Memory{Room: smallFilesKept}
	for i := range files {
		size := int64(sizes.Index(i).Float())
		fetch := func(p []byte, offset int64) error { return r.fetch(i, p, offset) }
		files[i] = filelist.File{Name: names.Index(i).String(), Size: size, Content: memory.Keep(filelist.Sliced{Size: size, Fetch: fetch})}
	}
	return files
}

// reader asks the browser for slices, many at once. There is one thread, so it needs no lock.
type reader struct {
	host    js.Value
	arrived js.Func
	tickets int
	waiting map[int]chan js.Value
}

func newReader(host js.Value) *reader {
	r := &reader{host: host, waiting: map[int]chan js.Value{}}
	r.arrived = js.FuncOf(func(_ js.Value, args []js.Value) any {
		ticket := args[0].Int()
		r.waiting[ticket] <- args[1]
		delete(r.waiting, ticket)
		return nil
	})
	return r
}

var errUnreadable = errors.New("the browser may not read it, or it has changed since it was chosen")

func (r *reader) fetch(file int, p []byte, offset int64) error {
	r.tickets++
	answer := make(chan js.Value, 1)
	r.waiting[r.tickets] = answer
	r.host.Call("read", file, offset, len(p), r.tickets, r.arrived)
	data := <-answer
	if data.IsNull() {
		return errUnreadable
	}
	// Go's collector cannot see how much a handle holds on to, so the bytes are let go at once.
	copied := js.CopyBytesToGo(p, data)
	r.host.Call("release", data)
	if copied != len(p) {
		return errUnreadable
	}
	return nil
}

// download hands the page the bytes of a file to save.
type download struct{ host js.Value }

func (d download) Write(p []byte) (int, error) {
	chunk := js.Global().Get("Uint8Array").New(len(p))
	js.CopyBytesToJS(chunk, p)
	d.host.Call("write", chunk)
	return len(p), nil
}
