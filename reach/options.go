package reach

import (
	"cmp"
	"context"
	"io/fs"
	"sync/atomic"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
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
	// Profiles adds the checks of gates that a package must pass: "simready" or "usdz".
	Profiles []string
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
	// ReadAll takes no digest from a server's listing, and unpacks every needed entry of a remote zip or of a usdz
	// against its CRC.
	ReadAll bool
	// Jobs bounds the parallel work of the whole call. Zero means one job for each core, or 48 with a URL.
	Jobs int

	// Engine is a Luma Engine version that packages must fit.
	Engine string
	// SHA256 is the digest, in hexadecimal, that the one zip being checked must have.
	SHA256 string
	// Registry is a Luma registry folder to compare packages with and to resolve their dependencies in.
	Registry string

	// FS, if set, is where the paths given are looked up, in place of the disk. They are then slash-separated and
	// relative, with "." for its top. Nothing is ever written to it.
	FS fs.FS

	// Output names the file that the caller will write the result to. The call returns a *UsageError as soon as it
	// finds that file to be one of its inputs, by any name.
	Output string

	// Edges fills Package.Edges, and Quote fills Finding.Excerpt.
	Edges, Quote bool
	// Progress, if set, can be polled while the call runs.
	Progress *Progress
}

// UsageError says that an argument is wrong, or that a path given does not exist. Its one field is Message.
type UsageError = usage.Error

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

// Validate returns a *UsageError for an unknown rule, a malformed glob or the like. Every function calls it.
func (o *Options) Validate() error {
	opts := o.internal()
	return opts.Validate()
}

func (o *Options) internal() examine.Options {
	severity := map[string]rule.Severity{}
	for id, s := range o.Severity {
		severity[id] = rule.Severity(s)
	}
	return examine.Options{
		Settings: audit.Settings{
			Options: resolve.Options{Variables: o.Variables, RuntimeModules: o.RuntimeModules},
			Roots:   o.Roots, Keep: o.Keep, Strict: o.Strict, Profiles: o.Profiles,
		},
		Ignore: o.Ignore, Severity: severity, FollowSymlinks: o.FollowSymlinks, NoHash: o.NoHash, ReadAll: o.ReadAll, Jobs: o.Jobs,
		Engine: o.Engine, SHA256: o.SHA256, Registry: o.Registry, FS: o.FS, Output: o.Output, Edges: o.Edges, Quote: o.Quote,
	}
}

// run does one command's job. If ctx ends meanwhile, that is the error, since reads that it cut short say nothing.
func run[T any](ctx context.Context, opts Options, job func(*examine.Run) (*T, error)) (*T, error) {
	r, err := examine.Start(ctx, opts.internal())
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	defer r.Close()
	if opts.Progress != nil {
		opts.Progress.meter.Store(&r.Pool.Meter)
	}
	result, err := job(r)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return result, nil
}
