package examine

import (
	"context"
	"errors"

	"github.com/usdreach/usdreach/internal/store"
)

// A page in a browser leaves the network code out, which would double its size.
type network struct{}

var errNoNetwork = errors.New("this build of usdreach reads no URLs")

func (*Run) findURL(context.Context, string) (*store.File, Place, error) {
	return nil, Place{}, errNoNetwork
}

// Fetcher fails.
func (*Run) Fetcher(context.Context, []string) (Fetcher, error) { return nil, errNoNetwork }
