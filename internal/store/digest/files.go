package digest

import (
	"cmp"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// Job is a file to digest, and afterwards the outcome.
type Job struct {
	File *store.File
	Set  Set
	Sums Sums
	Err  error
}

// chunkSize is small enough to stay in the processor's caches, and takes longer to hash than a core takes to wake.
const chunkSize = 512 << 10

// Below largeFile, touching the pages of whole chunks for the first time costs more than their size gains.
const largeFile = 4 << 20

var chunkPairs = sync.Pool{New: func() any { return new([2][chunkSize]byte) }}

// Run digests the files on all free cores, largest first so that the cores finish together.
// It fails only when ctx ends.
func Run(ctx context.Context, pool *work.Pool, jobs []*Job) error {
	jobs = slices.Clone(jobs)
	slices.SortStableFunc(jobs, func(a, b *Job) int { return cmp.Compare(b.File.Size/chunkSize, a.File.Size/chunkSize) })
	jobs = slices.DeleteFunc(jobs, (*Job).takeListed)
	for _, job := range jobs {
		pool.Bytes.Add(job.File.Size)
	}
	return pool.Each(ctx, len(jobs), func(i int) { jobs[i].Sums, jobs[i].Err = jobs[i].run(ctx, pool) })
}

// takeListed spares the download of a file whose SHA-256 its server lists. The other digests stay unknown.
func (j *Job) takeListed() bool {
	if !j.Set[SHA256] {
		return false
	}
	j.Sums = Sums{SHA256: j.File.Vouch()}
	return j.Sums[SHA256] != ""
}

func (j *Job) run(ctx context.Context, pool *work.Pool) (Sums, error) {
	file, err := j.File.Open()
	if err != nil {
		return Sums{}, err
	}
	defer store.CloseReader(file)
	h := newHasher(j.Set)
	defer h.release()
	if j.File.Tree.Remote {
		err = h.trickleFrom(pool.Reader(ctx, file))
	} else {
		err = h.readFrom(ctx, pool, pool.Reader(ctx, file), j.File.Size)
	}
	if err != nil {
		return Sums{}, err
	}
	return h.sums(), nil
}

var smallChunks = sync.Pool{New: func() any { return new([64 << 10]byte) }}

// trickleFrom hashes all of r in little memory, for the many jobs that mostly wait for a server.
func (h *hasher) trickleFrom(r io.Reader) error {
	buffer := smallChunks.Get().(*[64 << 10]byte)
	defer smallChunks.Put(buffer)
	for {
		chunk, err := fill(r, buffer[:])
		if h.write(chunk); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// readFrom hashes all of r. SHA-256 is the slowest part and cannot be split, so a free core, if there is one, takes
// the rest: the other algorithms, and reading ahead.
func (h *hasher) readFrom(ctx context.Context, pool *work.Pool, r io.Reader, size int64) error {
	buffers := chunkPairs.Get().(*[2][chunkSize]byte)
	defer chunkPairs.Put(buffers)
	length := chunkSize
	if size < largeFile {
		length /= 4
	}
	chunk, err := fill(r, buffers[0][:length])
	next := buffers[1][:length]
	for err == nil {
		if ended := pool.Each(ctx, 2, func(half int) {
			if half == 0 {
				h.writeSHA256(chunk)
				return
			}
			h.writeBLAKE(chunk)
			next, err = fill(r, next)
		}); ended != nil {
			return ended
		}
		chunk, next = next, chunk
	}
	if err != io.EOF {
		return err
	}
	h.write(chunk)
	return nil
}

// fill reads until buffer is full or r fails. Unlike io.ReadFull it keeps r's own error, so that a zip entry which is
// cut off does not pass for one that has ended.
func fill(r io.Reader, buffer []byte) (filled []byte, err error) {
	size := 0
	for size < len(buffer) && err == nil {
		var n int
		n, err = r.Read(buffer[size:])
		size += n
	}
	return buffer[:size], err
}
