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
	waiting map[int]slice
}

// slice is a read under way.
type slice struct {
	into []byte
	done chan error
}

var errUnreadable = errors.New("the browser may not read it, or it has changed since it was chosen")

// newReader takes every slice from the host's one inbox. A handle on each would keep its bytes alive until Go next
// collects, which it never needs to while it hashes.
func newReader(host js.Value) *reader {
	r, inbox := &reader{host: host, waiting: map[int]slice{}}, host.Get("inbox")
	r.arrived = js.FuncOf(func(_ js.Value, args []js.Value) any {
		ticket, length := args[0].Int(), args[1].Int()
		s := r.waiting[ticket]
		if delete(r.waiting, ticket); length == len(s.into) && js.CopyBytesToGo(s.into, inbox) == length {
			s.done <- nil
		} else {
			s.done <- errUnreadable
		}
		return nil
	})
	return r
}

func (r *reader) fetch(file int, p []byte, offset int64) error {
	r.tickets++
	s := slice{p, make(chan error, 1)}
	r.waiting[r.tickets] = s
	r.host.Call("read", file, offset, len(p), r.tickets, r.arrived)
	return <-s.done
}

// download hands the page the bytes of a file to save.
type download struct{ host js.Value }

func (d download) Write(p []byte) (int, error) {
	chunk := js.Global().Get("Uint8Array").New(len(p))
	js.CopyBytesToJS(chunk, p)
	d.host.Call("write", chunk)
	return len(p), nil
}
