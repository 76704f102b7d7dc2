package examine

import (
	"context"

	"github.com/usdreach/usdreach/internal/store"
)

// Focused opens a source for a job that may be run again. Around one layer in a vast folder, it lists only what the
// job's look-ups ask for, and repeats the job until those are all answered. The last listing stays open with the run.
func (r *Run) Focused(ctx context.Context, s Source, job func(*Opened) error) error {
	var focus *store.Focus
	if s.Layer != "" {
		focus = &store.Focus{}
	}
	for {
		o, err := r.open(ctx, s, focus)
		if err != nil {
			return err
		}
		r.Hold(o)
		if err := job(o); err != nil || !focus.Widen() {
			return err
		}
		store.CloseReader(o)
	}
}
