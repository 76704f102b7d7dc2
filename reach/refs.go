package reach

import (
	"context"
	"path/filepath"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/inspect"
	"github.com/usdreach/usdreach/internal/store"
)

// RefsReport is the outcome of Refs.
type RefsReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Incomplete if any file could not be read, and otherwise Pass.
	Verdict Verdict    `json:"verdict"`
	Files   []FileRefs `json:"files"`
}

// FileRefs is the paths that one file holds.
type FileRefs struct {
	Path string    `json:"path"`
	Refs []FileRef `json:"refs"`
	// Error says why the file could not be read to its end. Refs then holds what came before the fault.
	Error string `json:"error,omitempty"`
}

// FileRef is one path. For a usdz, Entry names the entry that holds it.
type FileRef struct {
	asset.Ref
	Entry string `json:"entry,omitempty"`
}

// Refs lists the paths that single files hold, as authored and unresolved. Of the options, it uses FS, Output,
// Jobs and Progress, and refuses Roots.
func Refs(ctx context.Context, opts Options, paths ...string) (*RefsReport, error) {
	return run(ctx, Options{Roots: opts.Roots, FS: opts.FS, Output: opts.Output, Jobs: opts.Jobs, Progress: opts.Progress}, func(r *examine.Run) (*RefsReport, error) {
		listed, err := inspect.Refs(ctx, r, paths)
		report := &RefsReport{SchemaVersion: SchemaVersion, Verdict: Pass}
		for i, l := range listed {
			file := FileRefs{Path: filepath.ToSlash(store.WithoutSecrets(paths[i])), Refs: make([]FileRef, len(l.Refs))}
			for j, ref := range l.Refs {
				file.Refs[j] = FileRef(ref)
			}
			if l.Err != nil {
				file.Error, report.Verdict = l.Err.Error(), Incomplete
			}
			report.Files = append(report.Files, file)
		}
		return report, err
	})
}
