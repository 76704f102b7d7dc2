package terminal

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/usdreach/usdreach/internal/base/words"
)

const (
	// A run that ends sooner than barDelay shows nothing.
	barDelay    = 500 * time.Millisecond
	barInterval = 100 * time.Millisecond
	barCells    = 20
)

// Progress is how far a run is.
type Progress interface {
	Bytes() (done, total int64)
	Packages() (done, total int)
}

// Bar draws progress on one line of a terminal. Its methods do nothing on a nil Bar.
type Bar struct {
	mu             sync.Mutex
	w              io.Writer
	timer          *time.Timer
	drawn, stopped bool
}

// StartBar draws on w until Stop.
func StartBar(w io.Writer, progress Progress) *Bar {
	b, started := &Bar{w: w}, time.Now()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.timer = time.AfterFunc(barDelay, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		if !b.stopped {
			line := barLine(progress, time.Since(started))
			b.write(line[:min(len(line), columns(w)-1)])
			b.drawn = true
			b.timer.Reset(barInterval)
		}
	})
	return b
}

// write ignores errors, since the result does not depend on the bar.
func (b *Bar) write(line string) { _, _ = io.WriteString(b.w, "\r"+line+"\x1b[K") }

// Aside erases the bar while print writes to the same terminal.
func (b *Bar) Aside(print func()) {
	if b != nil {
		b.mu.Lock()
		defer b.mu.Unlock()
		if b.drawn {
			b.write("")
			b.drawn = false
		}
	}
	print()
}

// Stop erases the bar for good.
func (b *Bar) Stop() {
	if b != nil {
		b.Aside(func() { b.stopped = true })
	}
}

func barLine(progress Progress, elapsed time.Duration) string {
	done, total := progress.Bytes()
	finished, packages := progress.Packages()
	share := 0.0
	if total > 0 {
		share = float64(done) / float64(total)
	} else if packages > 0 {
		share = float64(finished) / float64(packages)
	}
	filled := int(share * barCells)
	line := fmt.Sprintf("[%s%s] %s of %s", strings.Repeat("#", filled), strings.Repeat("-", barCells-filled), words.Bytes(done), words.Bytes(total))
	if share > 0 {
		left := time.Duration(float64(elapsed) * (1 - share) / share)
		line += ", " + (left + time.Second).Truncate(time.Second).String() + " left"
	}
	if packages > 1 {
		line += ", " + words.Number(int64(finished)) + " of " + words.Count(packages, "package")
	}
	return line
}
