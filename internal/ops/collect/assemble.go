package collect

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/format/rewrite"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// assembled is the new package as a back end, whose files are read from their sources.
type assembled struct {
	folders map[string][]store.Entry
	sources map[string]*store.File
	patches map[*store.File]asset.Patch
}

func (a *assembled) List(folder string) ([]store.Entry, error) {
	return slices.Clone(a.folders[folder]), nil
}

func (a *assembled) OpenAt(name string) (store.ReaderAtCloser, error) {
	if source := a.sources[name]; a.patches[source] != nil {
		return rewrite.Patched(source, a.patches[source]).OpenAt()
	}
	return a.sources[name].OpenAt()
}

func (a *assembled) Open(name string) (io.ReadCloser, error) {
	source := a.sources[name]
	if a.patches[source] == nil {
		return source.Open()
	}
	r, err := a.OpenAt(name)
	if err != nil {
		return nil, err
	}
	size := a.patches[source].Size(source.Size)
	return &patchedReader{io.NewSectionReader(r, 0, size), r, source, size}, nil
}

// patchedReader fails at its end if the source has changed, since the patch would then not fit it.
type patchedReader struct {
	r io.Reader
	io.Closer
	source *store.File
	left   int64
}

func (r *patchedReader) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	if r.left -= int64(n); r.left == 0 || err != nil {
		err = cmp.Or(r.source.Unchanged(), err)
	}
	return n, err
}

func (a *assembled) addFolder(name string) {
	if _, known := a.folders[name]; !known {
		if a.folders[name] = nil; name != "." {
			a.add(name, store.Entry{Mode: fs.ModeDir})
		}
	}
}

func (a *assembled) add(name string, e store.Entry) {
	a.addFolder(path.Dir(name))
	e.Name = path.Base(name)
	a.folders[path.Dir(name)] = append(a.folders[path.Dir(name)], e)
}

// assemble lays the package out in memory, and audits it.
func (p *planner) assemble(ctx context.Context, out string) error {
	a := &assembled{folders: map[string][]store.Entry{}, sources: map[string]*store.File{}, patches: p.patches}
	for file := range p.taken {
		name := p.newPath(file)
		a.sources[name] = file
		// A library's files are often read-only, which the copy has no reason to be.
		a.add(name, store.Entry{Size: p.patches[file].Size(file.Size), Mode: file.Mode.Perm() | 0o600})
	}
	for i := range p.walk.Uses {
		if folder := p.folderOf(&p.walk.Uses[i]); folder != "" {
			if place, ok := p.layout.folder(folder); ok {
				a.addFolder(place)
				p.Folders = append(p.Folders, place)
			}
		}
	}
	tree, err := store.Open(ctx, p.run.Pool, a, ".", store.Options{})
	if err != nil {
		return err
	}
	run := *p.run
	run.Roots, run.Strict = nil, false
	for _, root := range p.starts() {
		run.Roots = append(run.Roots, p.newPath(p.tree.File(root)))
	}
	o := &examine.Opened{Source: examine.Source{Path: examine.Display(out)}, Package: kind.NewPackage(tree, nil, "")}
	result, err := run.Walk(ctx, o, kind.PlainTerms())
	if err != nil {
		return err
	}
	p.compare(result)
	// The walk opens no picture, so only now does one show to be a pointer or unreadable.
	for _, f := range result.Findings {
		if source := a.sources[outerOf(f.File)]; source != nil && f.Rule.Has(rule.LeavesIncomplete) {
			f.File = source.Name + f.File[len(outerOf(f.File)):]
			p.refuse(f, f.Rule, f.Message, f.Hint)
		}
	}
	first := tree.File(p.newPath(p.tree.File(p.roots[0])))
	for _, file := range slices.Concat([]*store.File{first}, tree.Files[:first.Index], tree.Files[first.Index+1:]) {
		p.Files = append(p.Files, Placed{file, p.sourceOf(a.sources[file.Name].Name)})
	}
	p.Findings = slices.DeleteFunc(result.Findings, func(f rule.Finding) bool { return f.Rule.Has(rule.AboutSpareFile) })
	return nil
}

// compare holds the package's edges against those on disk. It is the proof that every path still loads its own file.
func (p *planner) compare(result *audit.Result) {
	type pair struct {
		from, to string
		kind     asset.Kind
	}
	if len(p.patches) == 0 && len(p.layout.groups) == 0 {
		return
	}
	now := map[pair]bool{}
	for _, e := range result.Edges() {
		now[pair{e.From, e.To, e.Kind}] = !e.Missing
	}
	for _, e := range p.walk.Edges {
		if !e.Maybe && !now[pair{p.newPath(e.From), p.newPath(e.To), e.Ref.Kind}] {
			p.refuse(placeOf(e.From, e.Ref), rule.PathEscapes, e.Ref.Path+" cannot be made to name its files in their new place",
				"Its folder comes from a variable, or depends on how this file is reached. Write the folder in the path itself.")
		}
	}
}
