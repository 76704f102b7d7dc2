// Package examine is what every job on a package starts with: it finds what a path stands for, opens it, audits or
// checks it, and weighs the findings.
package examine

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/gate"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Options are the user's choices. reach.Options describes each.
type Options struct {
	audit.Settings
	Ignore                   []string
	Severity                 map[string]rule.Severity
	FollowSymlinks, NoHash   bool
	ReadAll                  bool
	Jobs                     int
	Engine, SHA256, Registry string
	Output                   string
	Edges, Quote             bool
	FS                       fs.FS
}

// Validate returns a *usage.Error for an unknown rule, a malformed glob or the like.
func (o *Options) Validate() error {
	for _, id := range slices.Concat(o.Ignore, slices.Sorted(maps.Keys(o.Severity))) {
		if _, err := FindRule(id); err != nil {
			return err
		}
		if s, set := o.Severity[id]; set && s != rule.Error && s != rule.Warning && s != rule.Note {
			return usage.Errorf("the severity of %s must be error, warning or note, not %q", id, s)
		}
	}
	for _, glob := range slices.Concat(o.Keep, o.RuntimeModules) {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return usage.Errorf("%q is not a valid glob", glob)
		}
	}
	if o.NoHash && o.ReadAll {
		return usage.Errorf("--no-hash and --read-all exclude each other")
	}
	if o.Jobs < 0 {
		return usage.Errorf("the number of jobs must not be negative")
	}
	if o.SHA256 != "" && luma.ParseSHA256(o.SHA256) == "" {
		return usage.Errorf("a SHA-256 is 64 hexadecimal digits, not %q", o.SHA256)
	}
	return gate.Validate(o.Profiles)
}

// FindRule returns the rule that the user named, or a *usage.Error that suggests the nearest.
func FindRule(id string) (*rule.Rule, error) {
	if r := rule.Lookup(id); r != nil {
		return r, nil
	}
	var ids []string
	for _, r := range rule.All() {
		ids = append(ids, r.ID)
	}
	if likely := words.Closest(id, ids); likely != "" {
		return nil, usage.Errorf("there is no rule %q; did you mean %s?", id, likely)
	}
	return nil, usage.Errorf("there is no rule %q; `usdreach explain` lists them", id)
}

// Run is one call's checked options, and what its packages share. A copy may be given other options.
type Run struct {
	Options
	Pool *work.Pool
	// Against is what the options tell the kinds.
	Against kind.Options
	held    *held
	// output is the file that Options.Output would overwrite, or nil.
	output fs.FileInfo
}

// held is what stays open for the whole run.
type held struct {
	sync.Mutex
	closers []io.Closer
	network network
}

// Start checks the options, and reads the registry that they name. The run must be closed.
func Start(ctx context.Context, opts Options) (*Run, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	r := &Run{Options: opts, Pool: work.NewPool(opts.Jobs), Against: kind.Options{NoHash: opts.NoHash}, held: &held{}}
	if info, err := os.Stat(opts.Output); err == nil && info.Mode().IsRegular() {
		r.output = info
	}
	var err error
	if opts.Engine != "" {
		if r.Against.Engine, err = luma.ParseVersion(opts.Engine); err != nil {
			return nil, usage.Errorf("the engine version %q %v", opts.Engine, err)
		}
	}
	if opts.Registry != "" {
		if r.Against.Registry, err = r.readRegistry(ctx); err != nil {
			r.Close()
			return nil, err
		}
	}
	return r, nil
}

func (r *Run) readRegistry(ctx context.Context) (*luma.Registry, error) {
	s, err := r.LocateFolder(ctx, r.Registry)
	if err != nil {
		return nil, usage.Errorf("the registry %v", err)
	}
	p, err := r.Open(ctx, s)
	if err != nil {
		return nil, usage.Errorf("the registry %s cannot be read: %s", s.Path, rule.Cause(err))
	}
	if r.Hold(p); p.Tree.File(luma.IndexName) == nil {
		return nil, usage.Errorf("%s is no Luma registry: it has no %s", s.Path, luma.IndexName)
	}
	return luma.ReadRegistry(p.Tree), nil
}

// Hold keeps something open until the run is closed.
func (r *Run) Hold(c io.Closer) {
	r.held.Lock()
	defer r.held.Unlock()
	r.held.closers = append(r.held.closers, c)
}

// Close releases all that the run holds.
func (r *Run) Close() {
	for _, c := range r.held.closers {
		store.CloseReader(c)
	}
}
