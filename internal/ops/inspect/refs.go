// Package inspect answers questions about single files: which paths they hold, and which file a name means.
package inspect

import (
	"cmp"
	"context"
	"errors"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Listed is the paths that one file holds. After an error, they are those that came before the fault.
type Listed struct {
	Refs []Ref
	Err  error
}

// Ref is one path. For a usdz, Entry names the entry that holds it.
type Ref struct {
	asset.Ref
	Entry string
}

// Refs lists the paths in each of some files, as authored.
func Refs(ctx context.Context, r *examine.Run, paths []string) ([]Listed, error) {
	if len(paths) == 0 {
		return nil, usage.Errorf("no file given")
	}
	if len(r.Roots) > 0 {
		return nil, usage.Errorf("refs reads single files, so it takes no root; `usdreach deps` follows paths from one")
	}
	files := make([]*store.File, len(paths))
	for i, name := range paths {
		var err error
		switch files[i], _, err = r.Stat(ctx, name); {
		case err != nil:
			return nil, err
		case files[i].Mode.IsDir():
			return nil, usage.Errorf("%s is a folder; `usdreach deps` lists what a folder needs", store.WithoutSecrets(name))
		}
	}
	listed := make([]Listed, len(files))
	return listed, r.Pool.Each(ctx, len(files), func(i int) {
		defer store.CloseReader(files[i].Tree)
		listed[i].Refs, listed[i].Err = appendRefs(ctx, &r.Pool.Meter, nil, files[i])
	})
}

func appendRefs(ctx context.Context, meter *work.Meter, refs []Ref, file *store.File) ([]Ref, error) {
	as, entry := format.Of(file.Name), file.Path[len(file.Outermost().Name):]
	if entry != "" {
		entry = entry[1 : len(entry)-1]
	}
	if as == format.Opaque {
		return refs, errors.New("usdreach does not read the format ." + format.Extension(file.Name))
	}
	// Under any other extension, the content may still be USD.
	content, err := format.Read(ctx, meter, file, max(as, format.USD), format.Options{})
	for _, ref := range content.Refs {
		refs = append(refs, Ref{ref, entry})
	}
	var entries *store.Tree
	switch {
	case content.Pointer:
		err = errors.New("it is a Git LFS pointer; run `git lfs pull`")
	case content.Archive:
		entries, err = file.Entries()
	}
	switch {
	case err != nil && entry != "":
		return refs, errors.New(entry + ": " + rule.Cause(err))
	case err != nil:
		return refs, errors.New(rule.Cause(err))
	case entries == nil:
		return refs, nil
	}
	for _, inner := range entries.Files {
		if format.Of(inner.Name).Readable() {
			var innerErr error
			refs, innerErr = appendRefs(ctx, meter, refs, inner)
			err = cmp.Or(err, innerErr)
		}
	}
	return refs, err
}
