package work

import (
	"context"
	"sync"
)

// lookahead is how many results, for each job, may wait behind a slow one.
const lookahead = 8

// Ordered computes n results in parallel and hands them to emit in order, one at a time. Only a few are held
// at once, so memory does not grow with n. It stops at the first error of emit.
func Ordered[T any](ctx context.Context, p *Pool, n int, compute func(i int) T, emit func(T) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		mu      sync.Mutex
		moved   = sync.NewCond(&mu)
		next    int
		waiting = map[int]T{}
	)
	defer context.AfterFunc(ctx, func() {
		mu.Lock()
		defer mu.Unlock()
		moved.Broadcast()
	})()
	tooFarAhead := func(i int) bool { return i >= next+lookahead*p.Jobs() && ctx.Err() == nil }
	awaitTurn := func(i int) {
		mu.Lock()
		defer mu.Unlock()
		for tooFarAhead(i) {
			moved.Wait()
		}
	}
	err := p.Each(ctx, n, func(i int) {
		mu.Lock()
		mustWait := tooFarAhead(i)
		mu.Unlock()
		if mustWait {
			p.Idle(func() { awaitTurn(i) })
		}
		computed := false
		defer func() {
			if !computed { // a panic: those waiting for this result must not wait for ever
				stop(nil)
			}
		}()
		result := compute(i)
		computed = true

		mu.Lock()
		defer mu.Unlock()
		waiting[i] = result
		for ready, ok := waiting[next]; ok && ctx.Err() == nil; ready, ok = waiting[next] {
			delete(waiting, next)
			next++
			if err := emit(ready); err != nil {
				stop(err)
			}
		}
		moved.Broadcast()
	})
	if err != nil {
		return context.Cause(ctx)
	}
	return nil
}
