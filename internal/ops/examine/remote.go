//go:build !js

package examine

import (
	"context"
	"sync"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/remote"
)

// network is made when a run meets its first URL.
type network struct {
	once   sync.Once
	client *remote.Client
}

// findURL is find for a URL.
func (r *Run) findURL(ctx context.Context, address string) (*store.File, Place, error) {
	n := &r.held.network
	n.once.Do(func() { n.client = r.connect(ctx, nil) })
	at, err := n.client.Open(address)
	if err != nil {
		return nil, Place{}, err
	}
	place := Place{Backend: at.Folder, Name: ".", Base: at.Base}
	if site, ok := at.Folder.(remote.Unlisted); ok && (at.Name == "." || kind.IsManifestName(at.Name) || format.Of(at.Name).Readable()) {
		place.unlisted = true
		if err := r.explore(ctx, site, place, at.Name); err == errNoListing {
			return nil, place, err
		} else if err != nil {
			place.Backend, place.unlisted = remote.Unreachable(err), false
		}
	}
	file, err := store.FileAt(place.Backend, at.Name)
	if err == nil {
		r.Hold(file.Tree)
	}
	return file, place, err
}

// Fetcher returns the way to the files under some prefixes, or a *usage.Error.
func (r *Run) Fetcher(ctx context.Context, prefixes []string) (Fetcher, error) {
	only, err := remote.ParsePrefixes(prefixes)
	if err != nil {
		return nil, usage.Errorf("--download: %v", err)
	}
	return r.connect(ctx, only), nil
}

// connect returns a client that lasts as long as the run. With prefixes, it opens nothing outside them.
func (r *Run) connect(ctx context.Context, only remote.Prefixes) *remote.Client {
	if r.Jobs == 0 {
		r.Pool.Grow(remote.InFlight)
	}
	client := remote.NewClient(ctx, remote.Options{Distrust: r.ReadAll, Only: only})
	r.Hold(client)
	return client
}
