package work

import (
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsShareOneBudget(t *testing.T) {
	for _, jobs := range []int{1, 3, 16} {
		pool := NewPool(jobs)
		var busy, calls atomic.Int64
		err := pool.Each(t.Context(), 20, func(int) {
			_ = pool.Each(t.Context(), 50, func(int) {
				if now := busy.Add(1); now > int64(jobs) {
					t.Errorf("%d jobs run at once, of %d", now, jobs)
				}
				runtime.Gosched()
				calls.Add(1)
				busy.Add(-1)
			})
		})
		if err != nil || calls.Load() != 1000 {
			t.Errorf("%d calls with %d jobs, %v", calls.Load(), jobs, err)
		}
	}
}

func TestOrderedKeepsOrderAndFewResults(t *testing.T) {
	const jobs = 4
	var emitted atomic.Int64
	err := Ordered(t.Context(), NewPool(jobs), 2000, func(i int) int {
		if ahead := i - int(emitted.Load()); ahead > lookahead*jobs {
			t.Errorf("result %d is %d ahead", i, ahead)
		}
		for range 100 * min(1, i%100) { // every hundredth is quick
			runtime.Gosched()
		}
		return i
	}, func(i int) error {
		if want := emitted.Add(1) - 1; int64(i) != want {
			t.Errorf("got result %d, want %d", i, want)
		}
		return nil
	})
	if err != nil || emitted.Load() != 2000 {
		t.Errorf("%d results, %v", emitted.Load(), err)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause, _ := recover().(string); !strings.Contains(cause, "broken") {
			t.Errorf("recovered %q", cause)
		}
	}()
	_ = Ordered(t.Context(), NewPool(4), 1000, func(i int) int {
		if i == 1 {
			panic("broken")
		}
		return i
	}, func(int) error { return nil })
}
