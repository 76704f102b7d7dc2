package catalogue

import (
	"cmp"
	"context"
	"path"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// zip is an archive that may hold packages. It is listed once.
type zip struct {
	examine.Source
	// name counts from the catalogue's top. It is "." if the user named the zip.
	name string

	isListed bool
	err      error
	// opened is nil if the zip holds no package. folders is set if they are SimReady ones.
	opened  *examine.Opened
	kind    kind.Kind
	folders []string
	strays  []rule.Finding
}

func (z *zip) list(ctx context.Context, r *examine.Run) {
	if z.isListed {
		return
	}
	z.isListed = true
	o, err := r.Open(ctx, z.Source)
	if z.err = err; err != nil {
		return
	}
	if z.folders = kind.FoldersInZip(o.Whole); len(z.folders) > 0 {
		z.opened, z.kind, z.strays = o, kind.SimReady, strayLayers(z.looseLayers(o.Whole))
		return
	}
	evidence := o.Evidence()
	if evidence.Named = z.name == "."; evidence.Named {
		z.kind = kind.Guess(evidence)
	} else if z.kind = kind.Of(evidence); z.kind == nil {
		z.strays = strayLayers(z.looseLayers(o.Whole))
		store.CloseReader(o)
		return
	}
	z.opened = o
}

// holdsPackage takes a zip that cannot be listed for a package, so that it is reported.
func (z *zip) holdsPackage(ctx context.Context, r *examine.Run) bool {
	if z.list(ctx, r); z.opened != nil {
		r.Hold(z.opened)
	}
	return z.opened != nil || z.err != nil
}

func (z *zip) looseLayers(tree *store.Tree) (names []string) {
	packaged := map[*store.File]bool{}
	for _, folder := range z.folders {
		for _, file := range tree.Below(folder) {
			packaged[file] = true
		}
	}
	for _, file := range tree.Files {
		if !packaged[file] && format.Of(file.Name) == format.USD && !isResourceFork(file.Name) {
			names = append(names, path.Join(z.name, file.Name))
		}
	}
	return names
}

func zipTask(r *examine.Run, z *zip) task {
	return task{z.Source, kind.Guess(kind.UnlistedZip(z.Archive)), func(ctx context.Context) (outcome, error) {
		z.list(ctx, r)
		o := z.opened
		if z.opened = nil; o == nil { // the listing must not outlive the task
			return outcome{strays: z.strays}, z.err
		}
		defer store.CloseReader(o)
		reports, errs := make([]*examine.Report, max(1, len(z.folders))), make([]error, max(1, len(z.folders)))
		err := r.Pool.Each(ctx, len(reports), func(i int) { reports[i], errs[i] = r.Check(ctx, z.part(o, i), z.kind) })
		return outcome{reports: reports, strays: z.strays}, cmp.Or(err, cmp.Or(errs...))
	}}
}

// part returns one of the zip's packages.
func (z *zip) part(o *examine.Opened, i int) *examine.Opened {
	if len(z.folders) == 0 || z.folders[i] == "." || z.folders[i] == o.Inside {
		return o
	}
	shown := o.Path
	if len(z.folders) > 1 {
		shown += "/" + z.folders[i]
	}
	return o.Part(shown, kind.NewPackage(o.Whole, o.Zip, z.folders[i]))
}
