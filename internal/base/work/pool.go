// Package work shares one budget of parallel jobs, and one progress meter, among everything that a run does.
package work

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Pool bounds how many goroutines work at once. The goroutine that made it holds the first job, so nested
// loops never wait for each other: they run on their caller and recruit whatever is idle.
type Pool struct {
	idle chan struct{}
	jobs atomic.Int64
	Meter
}

// maxJobs keeps a mistyped count from exhausting threads and open files.
const maxJobs = 256

// NewPool returns a pool of the given size, or of one job a core when jobs is not positive.
func NewPool(jobs int) *Pool {
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	p := &Pool{idle: make(chan struct{}, maxJobs)}
	p.jobs.Store(1)
	p.Grow(jobs)
	return p
}

// Grow makes the pool at least this large, for work that mostly waits.
func (p *Pool) Grow(jobs int) {
	for size := p.jobs.Load(); size < int64(min(jobs, maxJobs)); size = p.jobs.Load() {
		if p.jobs.CompareAndSwap(size, size+1) {
			p.idle <- struct{}{}
		}
	}
}

// Jobs returns the size of the pool.
func (p *Pool) Jobs() int { return int(p.jobs.Load()) }

// Each calls do for 0 to n-1, starting them in order, and returns once all have ended or ctx has.
// A panic in any of them is raised again on the caller.
func (p *Pool) Each(ctx context.Context, n int, do func(i int)) error {
	l := &loop{pool: p, ctx: ctx, n: int64(n), do: do}
	l.run()
	if l.helpers.Load() > 0 {
		p.Idle(l.running.Wait)
	}
	if fault := l.fault.Load(); fault != nil {
		panic(*fault)
	}
	return ctx.Err()
}

// Idle lends the caller's job to others while wait blocks.
func (p *Pool) Idle(wait func()) {
	p.idle <- struct{}{}
	wait()
	<-p.idle
}

type loop struct {
	pool          *Pool
	ctx           context.Context
	n             int64
	do            func(int)
	next, helpers atomic.Int64
	running       sync.WaitGroup
	fault         atomic.Pointer[string]
}

func (l *loop) run() {
	defer func() {
		if cause := recover(); cause != nil {
			fault := fmt.Sprintf("%v\n%s", cause, debug.Stack())
			l.fault.CompareAndSwap(nil, &fault)
		}
	}()
	for l.ctx.Err() == nil && l.fault.Load() == nil {
		i := l.next.Add(1) - 1
		if i >= l.n {
			return
		}
		if i+1 < l.n {
			l.recruit()
		}
		l.do(int(i))
	}
}

func (l *loop) recruit() {
	if l.helpers.Load() >= int64(l.pool.Jobs()-1) {
		return
	}
	select {
	case <-l.pool.idle:
		l.helpers.Add(1)
		l.running.Go(func() {
			l.run()
			l.pool.idle <- struct{}{}
		})
	default:
	}
}
