package reach

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Options adjusts an analysis. The zero value is ready to use.
type Options struct {
	// Roots, relative to the package, replace its declared or inferred roots.
	Roots []string
	// Variables set expression variables, over those that layers set.
	Variables map[string]string
	// Keep holds globs for files that are wanted although no root needs them. A folder keeps all below it.
	Keep []string
	// RuntimeModules holds globs for further search paths that the runtime supplies.
	RuntimeModules []string
	// Ignore holds rules whose findings are counted but not reported. A Fixed rule is reported all the same.
	Ignore []string
	// Severity overrides the severity of rules, except Fixed ones.
	Severity map[string]Severity
	// Strict makes errors of warnings, and unreachable files of companions that Keep does not name.
	Strict bool
	// FollowSymlinks takes each link to a file as that file, wherever it lies.
	FollowSymlinks bool
	// NoHash makes Check compare sizes only.
	NoHash bool
	// Jobs bounds the parallel work of the whole call. Zero means one job for each core.
	Jobs int

	// Engine is a Luma Engine version that packages must fit.
	Engine string
	// SHA256 is the digest, in hexadecimal, that the one zip being checked must have.
	SHA256 string
	// Registry is a Luma registry folder to compare packages with and to resolve their dependencies in.
	Registry string

	// Edges fills Package.Edges, and Quote fills Finding.Excerpt.
	Edges, Quote bool
	// Progress, if set, can be polled while the call runs.
	Progress *Progress
}

// UsageError says that an argument is wrong, or that a path given does not exist.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }

func usage(format string, args ...any) error { return &UsageError{fmt.Sprintf(format, args...)} }

// Progress shows how far a call is. It is safe for concurrent use.
type Progress struct{ meter atomic.Pointer[work.Meter] }

// Bytes returns the bytes read so far, and an estimate of all that will be.
func (p *Progress) Bytes() (done, total int64) {
	m := p.meter.Load()
	if m == nil {
		return 0, 0
	}
	done, total = m.BytesDone.Load(), m.Bytes.Load()
	if started := m.PackagesStarted.Load(); started > 0 {
		total = int64(float64(total) * float64(m.Packages.Load()) / float64(started))
	}
	return done, max(done, total)
}

// Packages returns the packages that are finished, and how many there are. Both are 0 while they are being found.
func (p *Progress) Packages() (done, total int) {
	m := p.meter.Load()
	if m == nil {
		return 0, 0
	}
	return int(m.PackagesDone.Load()), int(m.Packages.Load())
}

// run is one call's checked options, and what its packages share.
type run struct {
	opts     Options
	pool     *work.Pool
	engine   *luma.Version
	registry *luma.Registry
	closers  []io.Closer
}

func newRun(ctx context.Context, opts Options) (*run, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	r := &run{opts: opts, pool: work.NewPool(opts.Jobs)}
	if opts.Progress != nil {
		opts.Progress.meter.Store(&r.pool.Meter)
	}
	if opts.Engine != "" {
		var err error
		if r.engine, err = luma.ParseVersion(opts.Engine); err != nil {
			return nil, usage("the engine version %q %v", opts.Engine, err)
		}
	}
	if opts.Registry != "" {
		tree, err := r.openRegistry(ctx, opts.Registry)
		if err != nil {
			return nil, usage("the registry %s cannot be read: %s", opts.Registry, rule.Cause(err))
		}
		if tree.File(luma.IndexName) == nil {
			r.close()
			return nil, usage("%s is no Luma registry: it has no %s", opts.Registry, luma.IndexName)
		}
		r.registry = luma.ReadRegistry(tree)
	}
	return r, nil
}

// openRegistry lists a registry, which stays open for the whole run.
func (r *run) openRegistry(ctx context.Context, dir string) (*store.Tree, error) {
	tree, err := store.OpenFolder(ctx, r.pool, dir, r.opts.FollowSymlinks)
	if err == nil {
		r.closers = append(r.closers, tree)
	}
	return tree, err
}

func (r *run) close() {
	for _, c := range r.closers {
		store.CloseReader(c)
	}
}

// Validate returns a *UsageError for an unknown rule, a malformed glob or the like. Every function calls it.
func (o *Options) Validate() error {
	for _, id := range slices.Concat(o.Ignore, slices.Sorted(maps.Keys(o.Severity))) {
		if _, err := Explain(id); err != nil {
			return err
		}
		if s, set := o.Severity[id]; set && s != Error && s != Warning && s != Note {
			return usage("the severity of %s must be error, warning or note, not %q", id, s)
		}
	}
	for _, glob := range slices.Concat(o.Keep, o.RuntimeModules) {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return usage("%q is not a valid glob", glob)
		}
	}
	if o.Jobs < 0 {
		return usage("the number of jobs must not be negative")
	}
	if o.SHA256 != "" && luma.ParseSHA256(o.SHA256) == "" {
		return usage("a SHA-256 is 64 hexadecimal digits, not %q", o.SHA256)
	}
	return nil
}

// Explain returns the rule with this id, or a *UsageError that suggests the nearest.
func Explain(id string) (Rule, error) {
	if r := rule.Lookup(id); r != nil {
		return publicRule(r), nil
	}
	var ids []string
	for _, r := range rule.All() {
		ids = append(ids, r.ID)
	}
	if likely := words.Closest(id, ids); likely != "" {
		return Rule{}, usage("there is no rule %q; did you mean %s?", id, likely)
	}
	return Rule{}, usage("there is no rule %q; `usdreach explain` lists them", id)
}
