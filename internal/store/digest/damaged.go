package digest

import (
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Damaged unpacks those of the files that lie in an archive and that nothing has yet read to the end, where the CRC
// is compared. It returns the jobs that failed, and fails itself only when ctx ends.
func Damaged(ctx context.Context, pool *work.Pool, files []*store.File) ([]*Job, error) {
	var jobs []*Job
	for _, file := range files {
		if file.Unverified() {
			jobs = append(jobs, &Job{File: file})
		}
	}
	err := Run(ctx, pool, jobs)
	return slices.DeleteFunc(jobs, func(job *Job) bool { return job.Err == nil }), err
}
