package work

import (
	"context"
	"io"
	"sync/atomic"
)

// Meter counts the work known so far and the work done.
type Meter struct {
	Bytes, BytesDone                        atomic.Int64
	Packages, PackagesStarted, PackagesDone atomic.Int64
}

// Reader counts what is read from r as done, and fails once ctx has ended.
func (m *Meter) Reader(ctx context.Context, r io.Reader) io.Reader {
	return &meteredReader{ctx, r, m}
}

type meteredReader struct {
	ctx   context.Context
	r     io.Reader
	meter *Meter
}

func (m *meteredReader) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p)
	m.meter.BytesDone.Add(int64(n))
	return n, err
}
