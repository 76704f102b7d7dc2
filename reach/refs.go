package reach

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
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

// Refs lists the paths that single files hold, as authored and unresolved. Of the options, it uses Jobs and Progress.
func Refs(ctx context.Context, opts Options, paths ...string) (*RefsReport, error) {
	r, err := newRun(ctx, Options{Jobs: opts.Jobs, Progress: opts.Progress})
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, usage("no file given")
	}
	files := make([]*store.File, len(paths))
	for i, name := range paths {
		switch files[i], err = openGiven(name); {
		case err != nil:
			return nil, err
		case files[i].Mode.IsDir():
			return nil, usage("%s is a folder; `usdreach deps` lists what a folder needs", name)
		}
	}
	report := &RefsReport{SchemaVersion: SchemaVersion, Verdict: Pass, Files: make([]FileRefs, len(paths))}
	err = r.pool.Each(ctx, len(files), func(i int) {
		defer store.CloseReader(files[i].Tree)
		listed := &report.Files[i]
		*listed = FileRefs{Path: filepath.ToSlash(paths[i]), Refs: []FileRef{}}
		if err := r.listRefs(ctx, files[i], listed); err != nil {
			listed.Error = err.Error()
		}
	})
	for _, file := range report.Files {
		if file.Error != "" {
			report.Verdict = Incomplete
		}
	}
	return report, err
}

func (r *run) listRefs(ctx context.Context, file *store.File, into *FileRefs) error {
	as, entry := format.Of(file.Name), file.Path[len(file.Outermost().Name):]
	if entry != "" {
		entry = entry[1 : len(entry)-1]
	}
	if as == format.Opaque {
		return errors.New("usdreach does not read the format ." + format.Extension(file.Name))
	}
	// Under any other extension, the content may still be USD.
	content, err := format.Read(ctx, &r.pool.Meter, file, max(as, format.USD), format.Options{})
	for _, ref := range content.Refs {
		into.Refs = append(into.Refs, FileRef{ref, entry})
	}
	var entries *store.Tree
	switch {
	case content.Pointer:
		err = errors.New("it is a Git LFS pointer; run `git lfs pull`")
	case content.Archive:
		entries, err = file.Entries()
	}
	if err != nil && entry != "" {
		return errors.New(entry + ": " + rule.Cause(err))
	}
	if err != nil {
		return errors.New(rule.Cause(err))
	}
	if entries != nil {
		for _, inner := range entries.Files {
			if format.Of(inner.Name).Readable() {
				if innerErr := r.listRefs(ctx, inner, into); err == nil {
					err = innerErr
				}
			}
		}
	}
	return err
}
