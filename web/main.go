//go:build js && wasm

// Command web is usdreach in a browser's worker. It does the one job that page/worker.js hands it, and ends.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"runtime/debug"
	"syscall/js"
	"time"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/web/internal/engine"
)

const (
	progressEvery = 100 * time.Millisecond
	chunkSize     = 4 << 20
	// The collector shares the one thread with the work, so it runs rarely until the heap is large.
	collectAt, softMemoryLimit = 400, 512 << 20
)

func main() {
	debug.SetGCPercent(collectAt)
	debug.SetMemoryLimit(softMemoryLimit)
	host := js.Global().Get("host")
	answer, err := run(host)
	if err != nil {
		host.Call("fail", words.Printable(err.Error()))
		return
	}
	host.Call("finish", string(answer))
}

func run(host js.Value) ([]byte, error) {
	var request engine.Request
	if err := json.Unmarshal([]byte(host.Get("request").String()), &request); err != nil {
		return nil, err
	}
	job, err := engine.NewJob(listFiles(host), request)
	if err != nil {
		return nil, err
	}
	go func() {
		for range time.Tick(progressEvery) {
			stage, done, total := job.Progress()
			host.Call("progress", stage, done, total)
		}
	}()
	saved := bufio.NewWriterSize(download{host}, chunkSize)
	answer, err := job.Do(context.Background(), saved)
	if err == nil {
		err = saved.Flush()
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(answer)
}
